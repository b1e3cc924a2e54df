"""The files of the built site. site.mjs tests it in a browser."""

import json
import re
import tarfile
import unittest
from pathlib import Path

import built
import hypertext


def page_for(name: str) -> Path:
    name = re.sub(r"^README", "introduction", name)
    name = re.sub(r"(exercises/[^/]+)/(hints|solution)\.md", r"\1/task.md", name)
    return built.SITE / re.sub(r"\.md$", ".html", name.replace("README.md", "index.md"))


class SiteTest(unittest.TestCase):
    def test_no_link_anchor_or_image_is_dead_and_nothing_comes_from_the_web(self) -> None:
        self.assertTrue((built.SITE / "index.html").exists())
        self.assertEqual(hypertext.dead_references(built.SITE), [])
        self.assertEqual(list(built.SITE.rglob(".*")), [], "many hosts leave hidden files out")

    def test_the_home_page_offers_the_whole_source_and_both_volumes(self) -> None:
        _, source, pdf, epub = (built.SITE / each for each in hypertext.parse(
            built.SITE / "index.html").xpath("//*[@class='offers']/a/@href"))
        self.assertEqual(pdf.read_bytes(), built.PDF.read_bytes())
        self.assertEqual(epub.read_bytes(), built.EPUB.read_bytes())
        with tarfile.open(source) as archive:
            self.assertCountEqual([each.name for each in archive if each.isfile()],
                                  [f"{built.PDF.stem}/{name}" for name in built.ALL])

    def test_every_page_is_whole_and_has_a_code_hosts_anchors(self) -> None:
        for name, page in built.PAGES.items():
            with self.subTest(name):
                article, = hypertext.parse(page_for(name)).xpath("//article")
                ids = article.xpath(".//@id")
                self.assertLessEqual(page.anchors(), set(ids))
                self.assertEqual(len(ids), len(set(ids)))
                self.assertEqual(article.xpath("(.//pre | .//code)[not(@translate='no')]"), [])
                text = built.squeezed(article.text_content())
                self.assertEqual(built.missing_code(page, text), [])
                self.assertGreaterEqual(len(article.xpath(".//img")), len(built.figures(page)))
                self.assertEqual(len(article.xpath(".//iframe")),
                                 len(article.xpath(".//p/strong[.='Watch it:']")))

    def test_each_step_is_folded_below_its_section_and_found_there(self) -> None:
        index = (built.SITE / "search/offline.js").read_text("utf-8")
        entries = json.JSONDecoder().raw_decode(index, index.index('{"'))[0]["docs"]
        found = {built.SITE / each["location"].partition("#")[0]
                 for each in entries if "Checked by" in each["text"]}
        for chapter, steps in built.CHAPTERS_AND_STEPS:
            with self.subTest(chapter):
                self.assertEqual(found & {page_for(chapter), page_for(steps)}, {page_for(chapter)})
                article, = hypertext.parse(page_for(chapter)).xpath("//article")
                self.assertEqual(article.xpath(".//@open | .//@href[contains(., 'diffs/')]"
                                               "[contains(., '#')]"), [])
                self.assertEqual(built.missing_code(built.PAGES[steps],
                                                    built.squeezed(article.text_content())), [])
                for line in article.xpath("p[strong='Build it:']"):
                    named = [int(each) for each in re.findall(r"\d+", line.text_content())]
                    titles = " ".join(line.getnext().xpath("details/summary/text()[1]"))
                    self.assertEqual([int(each) for each in re.findall(r"(\d+)\. ", titles)],
                                     list(range(named[0], named[-1] + 1)))

    def test_no_page_has_an_answer_for_marks(self) -> None:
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
