"""Lets the theme's search work from disk, where a page may neither fetch nor load a worker.

It may load a script, though, and start a worker from text that it holds. So the index and the
theme's own worker each go into a script, which offers it through the theme's `__search`.
"""

import json
import re
from pathlib import Path

from contents import Contents
from site_pages import IN_CHAPTER, address_of

Entry = dict[str, str]


def with_steps_in_chapters(contents: Contents, entries: list[Entry]) -> list[Entry]:
    """A step that is found opens in its chapter, as it does from any link."""
    chapters = {str(address_of(contents, steps)): address_of(contents, chapter)
                for steps, chapter in contents.chapter_of.items()}
    for entry in entries:
        page, _, anchor = entry["location"].partition("#")
        if page in chapters and anchor:
            entry["location"] = f"{chapters[page]}#{IN_CHAPTER}{anchor}"
    return [entry for entry in entries if entry["location"] not in chapters]


def hyphenated(entries: list[Entry]) -> list[tuple[str, str]]:
    """The words that the book writes only with a hyphen: each without it, and as two words."""
    text = " ".join(entry["text"] for entry in entries).lower()
    words = set(re.findall(r"\w+", text))
    return sorted({(first + second, f"{first} {second}")
                   for first, second in re.findall(r"\b([a-z]+)-([a-z]+)", text)
                   if first + second not in words})


def write_scripts(contents: Contents, site: Path) -> None:
    index_file = site / "search/search_index.json"
    index = json.loads(index_file.read_text(encoding="utf-8"))
    # Each stage repeats the source, which would bury the prose. Its pages come with no text.
    index["docs"] = [entry for entry in index["docs"] if entry["text"] or "#" in entry["location"]]
    index["docs"] = with_steps_in_chapters(contents, index["docs"])
    index_file.unlink()
    (site / "search/offline.js").write_text(
        f"__search.hyphenated = new Map({json.dumps(hyphenated(index['docs']))});\n"
        f"provideSearchIndex({json.dumps(index)});\n", encoding="utf-8")
    worker, = (site / "assets/javascripts/workers").glob("search.*.js")
    (site / "search/worker.js").write_text(
        f"__search.worker = URL.createObjectURL(new Blob([{json.dumps(worker.read_text('utf-8'))}],"
        ' {type: "text/javascript"}));\n', encoding="utf-8")
