from scratch_book import BookTest


class Links(BookTest):
    def setUp(self):
        super().setUp()
        self.write("a.c", "int a;\n")
        self.write("docs/README.md", "# Why `AE_BARRIER`, & [when](../a.c)?\n## Traps\n## Traps\n"
                                     "```sh\n# comment\n```\n")

    def test_live_links(self):
        self.write("a.md", "# Top\n[a](docs#why-ae_barrier--when) [b](docs/README.md#traps-1)\n"
                           "[c](#top) [d](a.c#L1) [e](https://example.org/) `f[0](x)`\n"
                           "```c\ng[0](x);\n```\n")
        self.passes("check")

    def test_dead_links(self):
        for link in ["[a](b.md)", "![a](b.svg)", '<img src="b.svg">', "[a]: b.md", "[a](../..)",
                     "[two\nlines](b.md)", "[`code`](b.md)"]:
            self.write("a.md", link)
            self.fails("check", "dead link")

    def test_dead_anchors(self):
        for target in ["#top", "docs#traps-2", "docs/README.md#comment", "a.c#L2"]:
            self.write("a.md", f"[a]({target})")
            self.fails("check", "a.md:1: dead anchor")
