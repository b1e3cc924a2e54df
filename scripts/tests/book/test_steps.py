import subprocess
import tempfile
from pathlib import Path

from scratch_book import BookTest

APPLY = Path(__file__).resolve().parents[2] / "reader/steps/apply.awk"
PAGE = "docs/diffs/00-to-01.md"
NEXT_PAGE = "docs/diffs/01-to-02.md"
MAIN = """\
#include "greet.h"

static int twice(int n) {
    return 2 * n;
}

int main(void) {
    /* First, so that it is seen. */
    greet();
    return twice(0);
}
"""
GREET = "void greet(void);\nvoid part(void);\n"


def step(name, *lines):
    return "\n".join([f"### {name}", "", "A goal.", "", f"<!-- step {name}", *lines, "-->", "", ""])


class Steps(BookTest):
    def setUp(self):
        super().setUp()
        self.write("01-one/main.c", MAIN)
        self.write("01-one/greet.h", GREET)
        self.write(PAGE, step("bare", "main.c preamble main", "crude main.c main `twice(`",
                              "|     return 0;")
                   + step("greet", "checks greets", "give greet.h greet : hello",
                          "main.c main `greet(`")
                   + step("twice", "give greet.h : goodbye", "main.c twice main `twice(`"))

    def printed_code(self, last, file="main.c"):
        into = Path(tempfile.mkdtemp(dir=self.root))
        subprocess.run(["awk", "-v", "stage=01-one", "-v", f"last={last}", "-f", APPLY, PAGE],
                       cwd=self.root, env={"into": into, "PATH": "/usr/bin:/bin"}, check=True)
        return (into / file).read_text()

    def test_each_step_has_only_its_own_lines(self):
        self.passes("fill", "check")
        self.assertEqual(self.printed_code("bare"), "int main(void) {\n    return 0;\n}\n")
        self.assertIn('#include "greet.h"\n\nint main(void) {\n    /* First, so that it is seen.',
                      self.printed_code("greet"))
        self.assertEqual(self.printed_code("greet", "greet.h"), "void greet(void);\n")
        self.assertEqual(self.printed_code("twice"), MAIN)
        self.assertEqual(self.printed_code("twice", "greet.h"), GREET)

    def test_page_numbers_steps_and_says_where_changes_go(self):
        self.passes("fill")
        self.assertIn("### 3. twice", self.read(PAGE))
        self.assertIn("@@ add twice after the includes @@", self.read(PAGE))
        self.assertIn("-    return 0;\n+    return twice(0);", self.read(PAGE))

    def test_a_fix_to_the_stage_needs_only_make_docs(self):
        self.passes("fill")
        self.edit("01-one/main.c", "2 * n", "n + n")
        self.fails("check", "stale step")
        self.passes("fill", "check")
        self.assertIn("n + n", self.printed_code("twice"))

    def test_stale_numbers(self):
        self.passes("fill")
        self.edit(PAGE, "### 2. ", "### 7. ")
        self.fails("check", "stale step numbers")

    def test_line_that_no_step_takes(self):
        self.write("01-one/main.c", MAIN + "\nint stray;\n")
        self.fails("fill", "unexplained: main.c stray")

    def test_text_that_has_gone(self):
        self.edit("01-one/main.c", "greet();", "hail();")
        self.fails("fill", "greet: no line here holds 'greet('")

    def test_crude_line_that_stays(self):
        self.edit(PAGE, "crude main.c main `twice(`", "crude main.c main `int main`")
        self.fails("fill", "no later step of this chapter replaces")

    def test_long_step(self):
        self.edit("01-one/main.c", "    return 2 * n;", "    n++;\n" * 40 + "    return n;")
        self.fails("fill", "44 lines to type is over 40")

    def test_long_median(self):
        for line in ("    return 2 * n;", "    return twice(0);"):
            self.edit("01-one/main.c", line, "    (void)0;\n" * 20 + line)
        self.fails("fill", "the median step has over 15")

    def test_four_steps_without_a_check(self):
        self.edit(PAGE, "checks greets\n", "")
        self.write(PAGE, self.read(PAGE) + step("idle"))
        self.fails("fill", "over 3 steps in a row have no check")

    def test_gift_over_the_readers_typing(self):
        self.write("02-two/main.c", MAIN + "\nint more;\n")
        self.write("02-two/greet.h", GREET)
        self.write(NEXT_PAGE, step("more", "give main.c : more"))
        self.fails("fill", "main.c cannot be given")

    def test_change_among_twins_gets_enough_context(self):
        twins = "    a();\n    b();\n    c();\n    d();\n"
        self.edit("01-one/main.c", "    /* First", twins * 2 + "    /* First")
        self.edit("01-one/main.c", "    b();\n    c();\n    d();\n    /*",
                  "    b();\n    late();\n    c();\n    d();\n    /*")
        self.edit(PAGE, "main.c twice main", "main.c twice main `late(`")
        self.passes("fill")
        self.assertEqual(self.printed_code("twice"), self.read("01-one/main.c"))

    def test_authors_words_are_never_overwritten(self):
        self.passes("fill")
        self.edit(PAGE, "**Checked by**", "My own words.\n\n**Checked by**")
        self.fails("fill", "must follow a directive")
        self.assertIn("My own words.", self.read(PAGE))

    def test_listing_of_the_code_before_a_step(self):
        self.write("a.md", "<!-- listing 01-one/main.c main before=twice -->\n")
        self.passes("fill")
        self.assertIn("    greet();\n    return 0;\n", self.read("a.md"))
        self.edit("a.md", "before=twice", "before=thrice")
        self.fails("fill", "no step `thrice`")
