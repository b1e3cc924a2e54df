from scratch_book import BookTest

PAGE = "docs/diffs/01-to-02.md"
OLD = """\
int keep(void) {
    return 0;
}

int main(void) {
    one();
    two();
    three();
}
"""
NEW = "#include <a.h>\n\n" + OLD.replace("one", "first").replace("three", "third")


class Diffs(BookTest):
    def setUp(self):
        super().setUp()
        self.write("01-old/server.c", OLD)
        self.write("02-new/server.c", NEW)

    def steps(self, *steps):
        self.write(PAGE, "".join(f"<!-- diff {step} -->\n\n" for step in steps))

    def test_each_changed_line_is_shown_once(self):
        self.steps("server.c", "server.c main from=one to=first", "server.c main")
        self.passes("fill", "check")
        changed = [line for line in self.read(PAGE).splitlines() if line[:1] in ("+", "-", "#")]
        self.assertEqual(changed, ["#include <a.h>", "-    one();", "+    first();",
                                   "-    three();", "+    third();"])

    def test_unexplained_hunk(self):
        self.steps("server.c preamble main")
        self.passes("fill", "check")
        self.edit("02-new/server.c", "return 0", "return 1")
        self.fails("check", "unexplained: <!-- diff server.c keep -->")

    def test_unexplained_remainder_of_a_function(self):
        self.steps("server.c preamble", "server.c main to=first")
        self.fails("check", "unexplained: <!-- diff server.c main -->")

    def test_stale_step(self):
        self.steps("server.c")
        self.passes("fill")
        self.edit("02-new/server.c", "third", "last")
        self.fails("check", "stale diff")

    def test_step_with_no_hunk(self):
        for extra in ["server.c keep", "server.c main keep", "server.c gone", "server.c", "no.c"]:
            self.steps("server.c", extra)
            self.fails("check", ":3: step with no hunk")

    def test_hunk_in_two_steps(self):
        self.steps("server.c preamble main", "server.c main")
        self.fails("check", ":3: step with no hunk")
        self.steps("server.c main to=first", "server.c main from=one")
        self.fails("check", ":3: this step overlaps")

    def test_moved_function_is_compared_with_its_old_self(self):
        self.write("02-new/server.c", OLD[OLD.index("int main"):])
        self.write("02-new/ae/ae.c", "int kept(void) {\n    return 0;\n}\n")
        self.steps("ae/ae.c kept=server.c:keep")
        self.passes("fill", "check")
        self.assertIn("-int keep(void) {\n+int kept(void) {\n     return 0;", self.read(PAGE))

    def test_redis_files_and_deleted_files_need_a_link(self):
        self.write("01-old/gone.c", OLD)
        self.write("02-new/redis/db.c", OLD)
        mentions = ["[gone.c](../../01-old/gone.c)", "[redis/db.c](../../02-new/redis/db.c)"]
        self.steps("server.c")
        for mention in mentions:
            self.fails("check", "unexplained: " + mention)
            self.write(PAGE, self.read(PAGE) + mention)
        self.passes("fill", "check")
