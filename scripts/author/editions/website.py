"""Has MkDocs make the site: it brings the theme, the contents, previous and next, and search."""

import logging
import re
import shutil
from html import escape
from itertools import groupby
from pathlib import Path
from typing import Any

from markdown.extensions.toc import nest_toc_tokens
from mkdocs.commands.build import build
from mkdocs.config import load_config
from mkdocs.config.base import LegacyConfig
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.plugins import BasePlugin
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page
from mkdocs.structure.toc import get_toc

import home_page
import offline_search
import site_steps
import source_pages
from contents import TASK, Contents, Part
from site_pages import FRONT_DOOR, SOURCE, VIEWER, SitePage, address_of, from_markdown
from volume import SUBTITLE

HERE = Path(__file__).resolve().parent
Navigation = list[dict[str, Any]]
# Code, terminals and the names of files, which a browser's translation must leave alone.
VERBATIM = re.compile(r'<(?:pre|code|h1 class="trail"|ul class="files")(?=[ >])')


def name_for_mkdocs(address: Path) -> str:
    return str(address.with_suffix(".md"))


def navigation(contents: Contents) -> Navigation:
    def entries(paths: list[Path]) -> Navigation:
        return [{contents.label(path): name_for_mkdocs(address_of(contents, path))}
                for path in paths]

    def section(part: Part) -> Navigation:
        if part.pages[0].name != TASK:
            return entries(part.pages)
        return [{contents.label(Path(stage, "README.md")): entries(list(tasks))}
                for stage, tasks in groupby(part.pages, lambda task: task.parts[0])]

    return [{"Home": name_for_mkdocs(FRONT_DOOR)},
            *({part.title: section(part)} for part in contents.parts),
            {source_pages.TOP: name_for_mkdocs(SOURCE / "index.html")}]


def all_pages(contents: Contents) -> dict[Path, SitePage]:
    pages = {path: from_markdown(contents, path, site_steps.by_line(contents, path))
             for path in contents.pages()}
    pages |= {path: source_pages.for_folder(contents, path) for path in contents.folders}
    pages |= {path: source_pages.for_file(contents, path)
              for path in contents.files if path.suffix != ".md"}
    return {address_of(contents, path): page for path, page in pages.items()}


class Pages(BasePlugin[LegacyConfig]):  # type: ignore[no-untyped-call]
    """Hands MkDocs pages that are HTML already, since its Markdown is not a code host's."""

    def __init__(self, pages: dict[Path, SitePage]):
        self.pages = pages

    def on_files(self, files: Files, *, config: MkDocsConfig) -> Files:
        for address in self.pages:
            file = File(name_for_mkdocs(address), config.docs_dir, config.site_dir, False)
            # MkDocs would give README.html, the page of a file with no suffix, the folder's place.
            file.dest_uri = file.url = str(address)
            file.abs_dest_path = str(config.site_dir / address)
            files.append(file)
        return files

    def on_page_read_source(self, *, page: Page, config: MkDocsConfig) -> str:
        return ""

    def on_page_content(self, html: str, *, page: Page, config: MkDocsConfig, files: Files) -> str:
        ours = self.pages[Path(page.file.dest_uri)]
        page.title = ours.title
        page.meta = {"html": VERBATIM.sub(r'\g<0> translate="no"', ours.html),
                     "hide": [] if ours.searchable else ["toc"]}
        flat = [{"level": each.level, "id": each.anchor, "name": escape(each.text, quote=False)}
                for each in ours.headings]
        page.toc = get_toc(nest_toc_tokens(flat))  # type: ignore[no-untyped-call]
        return ours.searchable


def write(contents: Contents, site: Path, viewer: Path, downloads: list[Path]) -> None:
    logging.basicConfig(level=logging.WARNING, format="%(message)s")
    config = load_config(str(HERE / "site/mkdocs.yml"), site_name=contents.title,
                         site_description=SUBTITLE, site_url=contents.site_url,
                         site_dir=str(site.resolve()), nav=navigation(contents))
    home = home_page.make(contents, downloads)
    config.plugins["pages"] = Pages({FRONT_DOOR: home} | all_pages(contents))
    config.theme.static_templates.remove("404.html")  # ours works in any folder of a host
    build(config)
    if not contents.site_url:  # a site map holds whole addresses
        for site_map in site.glob("sitemap.xml*"):
            site_map.unlink()
    offline_search.write_scripts(contents, site)
    for file in (HERE / "blocks.css", HERE / "logo.svg", *downloads):
        shutil.copy(file, site)
    for image in (file for file in contents.files if file.suffix in source_pages.IMAGES):
        (site / image).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(contents.root / image, site / image)
    shutil.copytree(viewer, site / VIEWER.parent)
