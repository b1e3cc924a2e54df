"""What becomes of Markdown, on a tiny book in a temporary folder."""

import os
import subprocess
import sys
from pathlib import Path

from lxml import html

import editions
import site_pages
import volume
import website
from contents import Contents
from scratch_book import BookTest


class MarkupTest(BookTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("README.md", "# Book\n\n| Page |\n|---|\n| [Z](docs/z.md) |\n")
        self.write("LICENSE", "Free.\n")
        self.write("docs/z.md", "# Z\n")
        self.write("01-one/server.c", "int x;\n")

    def on_site(self, markdown: str) -> html.HtmlElement:
        self.write("docs/a.md", "# A\n\n" + markdown)
        page = site_pages.from_markdown(Contents(self.root), Path("docs/a.md"), {})
        return html.fromstring(page.html)

    def copied(self, language: str, *lines: str) -> list[str]:
        page = self.on_site("\n".join([f"```{language}", *lines, "```"]))
        return list(page.xpath("//@data-clipboard-text"))

    def failure(self, *command: str | Path, **environment: str) -> str:
        result = subprocess.run(command, cwd=self.root, env=os.environ | environment,
                                capture_output=True, text=True)
        self.assertEqual(result.returncode, 1)
        self.assertEqual(list(self.root.glob("build/*.*")), [])
        return result.stderr

    def test_a_new_page_finds_its_place_wherever_it_is(self) -> None:
        order = ["README.md", "01-one/README.md", "01-one/part-2.md", "02-two/README.md",
                 "docs/where-next.md", "docs/diffs/00-to-01.md", "01-one/exercises/1-a/task.md",
                 "docs/z.md", "docs/a.md", "docs/zz.md", "docs/maintaining.md",
                 "01-one/demo/notes.md", "scripts/new/hints.md"]
        for name in order[1:]:
            self.write(name, "# Title\n")
        self.write("01-one/exercises/1-a/hints.md", "## Hint 1\n")
        self.assertEqual([str(page) for page in Contents(self.root).pages()], order)

    def test_anchors_are_a_code_hosts(self) -> None:
        page = self.on_site("## 16. `a_b` & Redis's `--edge`\n## Same\n## Same\n")
        self.assertEqual(page.xpath("//h2/@id"), ["16-a_b--rediss---edge", "same", "same-1"])

    def test_a_transcript_copies_each_typed_line_without_its_prompt(self) -> None:
        self.assertEqual(
            self.copied("console", "─── Terminal 1: a <server> ───", '$ echo "a" >b', "out",
                        "> hello", "127.0.0.1:6380> GET a", "(gdb) bt", "[Ctrl-C]", "...", "$"),
            ['echo "a" >b', "hello", "GET a", "bt"])

    def test_a_diff_copies_each_run_of_added_lines_without_signs(self) -> None:
        self.assertEqual(
            self.copied("diff", "@@ in main @@", " kept", "-gone", "+    a++;", "+", "+++b;",
                        " kept", "+c", "@@ in other @@", "+"),
            ["    a++;\n\n++b;\n", "c\n"])

    def test_shell_commands_are_copied_without_comments(self) -> None:
        self.assertEqual(self.copied("sh", "make  # all", "# note", "echo '# a' $#"),
                         ["make", "echo '# a' $#"])

    def test_a_hunk_that_starts_in_a_comment_is_coloured_as_one(self) -> None:
        page = self.on_site("```diff\n+ * if it's so */\n+int x;\n```")
        self.assertEqual(page.xpath("//*[@class='keyword']/text()"), ["int"])

    def test_a_link_to_the_source_gives_the_path_in_print(self) -> None:
        self.write("docs/a.md", "[server.c](../01-one/server.c) and [the stage](../01-one)")
        page = html.fromstring(volume.page(Contents(self.root), Path("docs/a.md"), str))
        self.assertEqual(page.find("p").text_content(), "server.c and the stage (01-one)")

    def test_the_sites_address_if_given_is_in_a_site_map_and_in_print(self) -> None:
        self.write("README.md", "# Book\n\nAbout loops.\n")
        self.write("01-one/README.md", "# One\n")
        contents, site = Contents(self.root), self.root / "build/site"
        contents.site_url = "https://example.org/book"
        website.write(contents, site, self.root / "docs", [])
        self.assertIn("<loc>https://example.org/book/docs/z.html</loc>",
                      (site / "sitemap.xml").read_text("utf-8"))
        self.assertIn('href="https://example.org/book"', volume.colophon(contents))
        contents.site_url = ""
        website.write(contents, site, self.root / "docs", [])
        self.assertEqual(list(site.glob("sitemap*")), [])

    def test_a_dead_link_or_anchor_stops_the_build(self) -> None:
        for address, message in [("gone.md", "docs/z.md: gone.md is not one of the book's files"),
                                 ("#gone", "No anchor #p-docs-z-md--gone")]:
            self.write("docs/z.md", f"# Z\n\n[gone]({address})\n")
            self.assertIn(message, self.failure(sys.executable, editions.__file__, "pdf"))

    def test_a_missing_tool_gets_one_line_with_the_cure(self) -> None:
        needs = Path(editions.__file__).parents[1] / "needs.sh"
        self.assertEqual(self.failure("/bin/sh", needs, "epub", sys.executable, PATH="/nowhere"),
                         "make epub lacks a tool: apt install librsvg2-bin pandoc\n")
