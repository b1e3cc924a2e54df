from scratch_book import BookTest

PAGE = "docs/diffs/00-to-01.md"
NEXT_PAGE = "docs/diffs/01-to-02.md"
CHAPTER = "01-one/README.md"
MAIN = """\
#include "greet.h"

static int twice(int n) {
    return 2 * n;
}

int main(void) {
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

    def test_stale_step_and_number(self):
        self.passes("fill")
        self.edit("01-one/main.c", "2 * n", "n + n")
        self.edit(PAGE, "### 2. ", "### 7. ")
        self.fails("check", "stale step:")
        self.fails("check", "stale step number")
        self.passes("fill", "check")

    def test_sections_name_every_step_in_order(self):
        def chapter(*anchors):
            self.write(CHAPTER, "".join(f"## {each}\n\n**Build it:** [](../{PAGE}#{each}).\n\n"
                                        for each in anchors))
        chapter("bare", "twice")
        self.fails("check", "README.md:3: stale step number")
        self.passes("fill", "check")
        self.assertIn(f"[steps 1 and 2](../{PAGE}#1-bare).", self.read(CHAPTER))
        self.assertEqual(self.read(PAGE).count(f"**Explained in** [bare](../../{CHAPTER}#bare)"), 2)
        self.write(CHAPTER, self.read(CHAPTER) + "More words.\n")
        self.fails("check", "the last of its section")
        chapter("bare", "twice", "greet")
        self.fails("fill", "#greet is no later step")
        chapter("greet")
        self.fails("fill", "no section has **Build it:** for step 1")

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
