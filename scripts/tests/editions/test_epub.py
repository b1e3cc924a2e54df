"""The built EPUB."""

import subprocess
import tempfile
import unittest
import zipfile
from pathlib import Path

from PIL import Image

import built
import hypertext


class EpubTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        with zipfile.ZipFile(built.EPUB) as archive:
            archive.extractall(self.folder)
        self.texts = [hypertext.parse(path) for path in sorted(self.folder.glob("EPUB/text/ch*"))]

    def test_epubcheck_is_clean(self) -> None:
        result = subprocess.run(["java", "-jar", "/usr/share/java/epubcheck.jar", built.EPUB],
                                capture_output=True, text=True)
        self.assertIn("0 fatals / 0 errors / 0 warnings", result.stdout, result.stderr[:4000])

    def test_no_link_is_dead_or_lost(self) -> None:
        self.assertEqual(hypertext.dead_references(self.folder), [])
        inner = [href for text in self.texts for href in text.xpath("//a/@href") if "#" in href]
        self.assertGreaterEqual(len(inner), sum(map(built.links_to_pages, built.PAGES.values())))

    def test_every_page_is_whole_and_in_the_contents(self) -> None:
        text = built.squeezed("".join(each.text_content() for each in self.texts))
        contents = built.squeezed(hypertext.parse(self.folder / "EPUB/nav.xhtml").text_content())
        for name, page in built.PAGES.items():
            with self.subTest(name):
                self.assertIn(built.headings(page)[0], contents)
                self.assertEqual(built.missing_code(page, text), [])

    def test_each_chapter_is_followed_by_its_steps(self) -> None:
        titles = [title.text_content() for text in self.texts for title in text.xpath("//h2")]
        listed = hypertext.parse(self.folder / "EPUB/nav.xhtml").xpath("//nav/ol/li/ol/li/a")
        for each in (titles, [link.text_content() for link in listed]):
            self.assertIn(built.reading_order(), built.squeezed("".join(each)))

    def test_every_figure_is_drawn(self) -> None:
        sources = [source for text in self.texts for source in text.xpath("//img/@src")]
        self.assertEqual(len(sources), sum(len(built.figures(p)) for p in built.PAGES.values()))
        for source in sources:
            with Image.open(self.folder / "EPUB/text" / source) as image:
                self.assertGreater(image.width, 700, source)
                self.assertIsNone(image.getcolors(100), f"{source} is all but blank")
