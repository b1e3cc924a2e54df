"""The files of the built site. site.mjs tests it in a browser."""

import re
import unittest
from pathlib import Path

import built
import hypertext


def page_for(name: str) -> Path:
    name = re.sub(r"(exercises/[^/]+)/(hints|solution)\.md", r"\1/task.md", name)
    return built.SITE / re.sub(r"\.md$", ".html", name.replace("README.md", "index.md"))


class SiteTest(unittest.TestCase):
    def test_no_link_anchor_or_image_is_dead_and_nothing_comes_from_the_web(self) -> None:
        self.assertTrue((built.SITE / "index.html").exists())
        self.assertEqual(hypertext.dead_references(built.SITE), [])

    def test_every_page_is_whole_and_has_a_code_hosts_anchors(self) -> None:
        for name, page in built.PAGES.items():
            with self.subTest(name):
                article, = hypertext.parse(page_for(name)).xpath("//article")
                self.assertLessEqual(page.anchors(), set(article.xpath(".//@id")))
                text = built.squeezed(article.text_content())
                self.assertEqual(built.missing_code(page, text), [])
                self.assertGreaterEqual(len(article.xpath(".//img")), len(built.figures(page)))
                self.assertEqual(len(article.xpath(".//iframe")),
                                 len(article.xpath(".//p/strong[.='Watch it:']")))

    def test_no_answer_for_marks_is_on_it(self) -> None:
        self.assertTrue(built.FOR_MARKS)
        for folder in built.FOR_MARKS:
            self.assertNotIn("Solution to", page_for(folder + "task.md").read_text("utf-8"))
            self.assertTrue((built.SITE / f"source/{folder}check.sh.html").exists())
            self.assertFalse((built.SITE / f"source/{folder}solution.edits.html").exists())

    def test_next_leads_through_every_page(self) -> None:
        visited = [built.SITE / "index.html"]
        while following := hypertext.parse(visited[-1]).xpath("//a[@rel='next']/@href"):
            visited.append((visited[-1].parent / following[0]).resolve())
            self.assertNotIn(visited[-1], visited[:-1])
        self.assertLessEqual({page_for(name) for name in built.PAGES}, set(visited))

    def test_every_c_file_is_shown_exactly(self) -> None:
        for name in (name for name in built.FILES if name.endswith((".c", ".h"))):
            with self.subTest(name):
                shown, = hypertext.parse(built.SITE / f"source/{name}.html").xpath("//pre")
                self.assertEqual(shown.text_content(), (built.ROOT / name).read_text("utf-8"))
