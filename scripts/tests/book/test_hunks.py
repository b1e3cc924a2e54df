import unittest

from hunks import as_diff, changes
from weave import ADDED, KEPT, REMOVED, Row

BODY = [f"    use({n});" for n in range(14)]


def rows(sign, name, *texts):
    return [Row(sign, text, name, moment=1) for text in texts]


def function(sign, name, body):
    return rows(sign, name, f"void {name}(void) {{", *body, "}")


class LongDeletions(unittest.TestCase):
    def test_ends_on_the_closing_brace_of_a_function_that_it_names(self):
        diff = as_diff(changes(function(REMOVED, "first", BODY) + function(REMOVED, "last", BODY)
                               + function(ADDED, "last", []), 1))
        self.assertEqual(diff[0], "@@ delete first, last; add last @@")
        self.assertEqual(diff[5:], [
            "-    ... 12 more lines ...", "-void last(void) {", "-    ... 11 more lines ...",
            "-    use(11);", "-    use(12);", "-    use(13);", "-}", "+void last(void) {", "+}"])

    def test_inside_a_function_that_stays_is_printed_in_full(self):
        diff = as_diff(changes(rows(KEPT, "f", "void f(void) {") + rows(REMOVED, "f", *BODY)
                               + rows(KEPT, "f", "}"), 1))
        self.assertEqual(diff[2:-1], ["-" + text for text in BODY])
