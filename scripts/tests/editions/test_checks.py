"""Plants faults, to show that the other tests would see them."""

import subprocess
import tempfile
import unittest
from pathlib import Path

import fitz

import hypertext
import paper


class ChecksTest(unittest.TestCase):
    def test_each_kind_of_dead_reference_is_found(self) -> None:
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (folder / "sub").mkdir()
        (folder / "sub/index.html").write_text('<p id="here">')
        (folder / "a.html").write_text(
            '<a href="sub/index.html#here"></a><a href="https://example.org/"></a>'
            '<a href="sub/index.html#gone"></a><a href="sub/"></a><a href="gone.html"></a>'
            '<img src="gone.svg"><script src="https://example.org/a.js"></script>')
        self.assertEqual([each.split()[1] for each in hypertext.dead_references(folder)],
                         ["gone.html", "gone.svg", "https://example.org/a.js", "sub/",
                          "sub/index.html#gone"])

    def test_words_in_the_margin_and_off_the_page_are_found(self) -> None:
        html = (f"<style>@page {{ margin: {paper.MARGIN}pt }}</style><pre style='font-size: 10pt'>"
                f"fits\n{' ' * 75}margin\n{' ' * 120}gone</pre>")
        pdf = subprocess.check_output(["weasyprint", "-", "-"], input=html.encode())
        self.assertEqual(paper.words_in_the_margin(fitz.open("pdf", pdf)),
                         ["page 1: margin", "page 1: gone"])
