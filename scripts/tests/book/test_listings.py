import source
from scratch_book import BookTest

SOURCE = """\
/* What the file is for. */

#ifndef DEMO_H
#define DEMO_H

#include <stdio.h>

#define TWICE(x) \\
    ((x) * 2)
typedef void handler(int fd);
typedef struct {
    int fd;
} client;
enum { FIRST, SECOND };
static int (*hook)(void);
static const char *names[] = {"}", ";"};
PRINTF_LIKE(1) void say(const char *format, ...);
static int add(int a, int b);

#ifdef __linux__
int limit = 1;
#else
int limit = 2;
#endif

/* Adds up. { */
static int add(int a, int b) {
    if (a) {
        b += a;
    }
    return b;
}

#endif
"""


class Listings(BookTest):
    def setUp(self):
        super().setUp()
        self.write("demo.c", SOURCE)

    def listing(self, arguments):
        self.write("docs/a.md", f"Before.\n\n<!-- listing {arguments} -->\n\nAfter.\n")

    def code(self, arguments):
        self.listing(arguments)
        self.passes("fill", "check")
        return self.read("docs/a.md").split("```")[1].removeprefix("c\n")

    def test_every_kind_of_definition_is_named_and_no_line_lost(self):
        parts = source.definitions(self.root / "demo.c")
        self.assertEqual(" ".join(part.name for part in parts),
                         "preamble TWICE handler client FIRST hook names say add limit add "
                         "preamble")
        self.assertEqual(source.join(parts), SOURCE.splitlines())

    def test_function_comes_with_its_comment_and_without_its_prototype(self):
        self.assertEqual(self.code("demo.c add"), SOURCE[SOURCE.index("/* Adds"):-8])
        self.assertIn("[demo.c](../demo.c)", self.read("docs/a.md"))

    def test_part_of_a_function(self):
        self.assertEqual(self.code('demo.c add from="if (a" to="}"'), "if (a) {\n    b += a;\n}\n")

    def test_stale_listing_fails_until_filled_again(self):
        self.code("demo.c add")
        self.edit("demo.c", "b += a", "b -= a")
        self.fails("check", "docs/a.md:3: stale listing")
        self.passes("fill", "check")
        self.assertNotIn("b += a", self.read("docs/a.md"))

    def test_long_listing_fails_unless_marked(self):
        self.listing("demo.c")
        self.fails("fill", "is over 30")
        self.assertEqual(self.code("demo.c long"), SOURCE)

    def test_bad_directives(self):
        for arguments, message in [("demo.c sub", "does not define sub"), ("no.c", "no file"),
                                   ("demo.c add to=while", "no line here holds"),
                                   ('demo.c to="x', "every quote closed")]:
            self.listing(arguments)
            self.fails("check", message)

    def test_prose_is_never_overwritten(self):
        self.write("a.md", "<!-- listing demo.c add -->\nMy words.\n<!-- end -->\n")
        self.fails("fill", "must follow a directive")
        self.assertIn("My words.", self.read("a.md"))
