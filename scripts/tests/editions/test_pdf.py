"""The built PDF."""

import io
import re
import subprocess
import unittest

import fitz
from PIL import Image, ImageChops, ImageFilter

import built
import paper


def blurred(png: bytes) -> Image.Image:
    """Coarse enough for two programs' drawings of one figure to agree."""
    image = Image.open(io.BytesIO(png)).convert("L")
    return image.resize((190, 80), Image.Resampling.BOX).filter(ImageFilter.GaussianBlur(1))


class PdfTest(unittest.TestCase):
    document: fitz.Document
    texts: list[str]

    @classmethod
    def setUpClass(cls) -> None:
        cls.document = fitz.open(built.PDF)
        cls.texts = [built.squeezed(paper.body_text(page)) for page in cls.document]

    def test_nothing_runs_off_the_page(self) -> None:
        self.assertEqual(paper.words_in_the_margin(self.document), [])

    def test_every_line_of_every_listing_is_on_a_page(self) -> None:
        text = "".join(self.texts)
        for name, page in built.PAGES.items():
            with self.subTest(name):
                self.assertEqual(built.missing_code(page, text), [])

    def test_it_opens_on_the_title_and_numbers_its_pages(self) -> None:
        self.assertIn(built.headings(built.PAGES["README.md"])[0], self.texts[0])
        for page, text in zip(self.document.pages(2), self.texts[2:]):
            if len(text) > 100:  # not a part's title page
                foot = fitz.Rect(0, page.rect.height - paper.MARGIN, *page.rect.br)
                self.assertEqual(page.get_text(clip=foot).split(), [str(page.number + 1)])

    def test_every_heading_has_a_bookmark_at_its_page(self) -> None:
        bookmarks = [(built.squeezed(title), page) for _, title, page in self.document.get_toc()]
        for title, number in bookmarks:
            self.assertIn(title, self.texts[number - 1])
        wanted = {heading for name, page in built.PAGES.items()
                  for heading in built.headings(page)[name == "README.md":]
                  if not name.endswith("/hints.md")}
        self.assertEqual(wanted - {title for title, _ in bookmarks}, set())

    def test_the_contents_give_the_right_pages(self) -> None:
        entries = re.findall(r"^(.+?)\s*\.{5,}\s*(\d+)$", paper.body_text(self.document[2]), re.M)
        self.assertGreater(len(entries), 20)
        for title, number in entries:
            self.assertIn(built.squeezed(title), self.texts[int(number) - 1])
        self.assertIn(built.reading_order(), built.squeezed("".join(each for each, _ in entries)))

    def test_chapters_and_steps_give_each_others_pages(self) -> None:
        text = "".join(self.texts)
        for start, pattern in [("**Build it:**", r"Buildit:steps?(\d+)\w*\(page(\d+)\)"),
                               ("**Explained in**", r"Explainedin(.{1,80}?)\(page(\d+)\)")]:
            found = re.findall(pattern, text)
            self.assertEqual(len(found), sum(
                line.startswith(start) for pair in built.CHAPTERS_AND_STEPS for name in pair
                for line in built.PAGES[name].lines))
            headings = {(built.squeezed(title.partition(". ")[0]), page)
                        for _, title, page in self.document.get_toc()}
            self.assertEqual({(title, int(page)) for title, page in found} - headings, set())

    def test_every_link_leads_to_a_page_or_to_the_web(self) -> None:
        found = [link for page in self.document for link in page.get_links()]
        inner = [link for link in found if not link.get("uri", "").startswith("https://")]
        self.assertEqual([link for link in inner
                          if link["kind"] != fitz.LINK_GOTO or link["page"] < 0], [])
        self.assertGreaterEqual(len(inner), sum(map(built.links_to_pages, built.PAGES.values())))

    def test_every_figure_looks_as_it_should(self) -> None:
        figures = [figure for page in built.PAGES.values() for figure in built.figures(page)]
        drawn = [blurred(page.get_pixmap(clip=card, dpi=200).tobytes())
                 for page, card in paper.cards(self.document)]
        for figure in {figure for figure in figures if figure.suffix == ".svg"}:
            wanted = blurred(subprocess.check_output(["rsvg-convert", "-z2", "-bwhite", figure]))
            closest = min(ImageChops.difference(wanted, each).getextrema()[1] for each in drawn)
            self.assertLess(closest, 20, figure.name)
        self.assertEqual(len({image[0] for page in self.document for image in page.get_images()}),
                         len({figure for figure in figures if figure.suffix != ".svg"}))
