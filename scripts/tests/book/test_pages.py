from scratch_book import BookTest


class Pages(BookTest):
    def setUp(self):
        super().setUp()
        self.write("a.c", "int add(int a, int b) {\n    return a + b;\n}\n")

    def test_dead_links(self):
        for link in ["[a](b.md)", "![a](b.svg)", '<img src="b.svg">', "[a]\n\n[a]: b.md",
                     "[a](../..)", "| a |\n|---|\n| [a](b.md) |"]:
            self.write("a.md", link)
            self.fails("check", "dead link")

    def test_dead_anchors(self):
        self.write("docs/README.md", "## Traps\n## Traps\n```sh\n# comment\n```\n")
        for target in ["#top", "docs#traps-2", "docs/README.md#comment", "a.c#L1"]:
            self.write("a.md", f"See\n[a]({target})")
            self.fails("check", "a.md:2: dead anchor")

    def test_stale_listing_fails_until_filled_again(self):
        self.write("a.md", "Before.\n\n<!-- listing a.c add -->\n\nAfter.\n")
        self.passes("fill")
        self.edit("a.c", "a + b", "b + a")
        self.fails("check", "a.md:4: stale listing")
        self.passes("fill", "check")
        self.assertTrue(self.read("a.md").endswith("b + a;\n}\n```\n<!-- end -->\n\nAfter.\n"))

    def test_bad_listings(self):
        self.write("long.c", "int a;\n" * 31)
        for arguments, message in [("a.c sub", "does not define sub"), ("no.c", "no file"),
                                   ("a.c add to=while", "no line here holds"),
                                   ("a.c before=never", "no step `never`"),
                                   ('a.c to="x', "every quote closed"), ("long.c", "is over 30")]:
            self.write("a.md", f"<!-- listing {arguments} -->\n")
            self.fails("fill", message)

    def test_the_authors_words_are_never_overwritten(self):
        for directive in ("listing a.c add", "exercises"):
            self.write("a.md", f"<!-- {directive} -->\nMy words.\n<!-- end -->\n")
            self.fails("fill", "must follow a directive")
            self.assertIn("My words.", self.read("a.md"))

    def test_an_exercise_fails_until_its_chapter_lists_it(self):
        self.write("01-one/exercises/1-toy/task.md", "# 1.1 Toy\n\nWrite it, 5 minutes.\n")
        self.fails("check", "should have <!-- exercises -->")
        self.write("01-one/README.md", "<!-- exercises -->\n")
        self.fails("check", "stale exercises")
        self.passes("fill", "check")
