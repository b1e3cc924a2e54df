import subprocess
import unittest

from matching import ends
from scratch_book import BookTest

CHAT = """\
─── Terminal 1 ───
$ nc -l 127.0.0.1 8081
[nothing yet]
─── Terminal 2 ───
$ nc 127.0.0.1 8081
> hello
─── Terminal 1 ───
hello
"""


class Replay(BookTest):
    def transcript(self, text, comment=""):
        self.write("a.md", f"{comment}\n```console\n{text}```\n")

    def test_wrong_output_shows_the_real_one(self):
        self.transcript("$ expr 6 + 7\n42\n")
        self.fails("replay", "13\n$\na.md:4: missing output in Terminal 1: 42")

    def test_missing_output(self):
        self.transcript("$ cat\nhello\n")
        self.fails("replay", "missing output", patience=2)

    def test_unexpected_output(self):
        for text in ["$ seq 2\n1\n", "$ seq 2\n1\n$ true\n", CHAT.removesuffix("hello\n")]:
            self.transcript(text)
            self.fails("replay", "unexpected output in Terminal 1")

    def test_broken_silence(self):
        self.transcript("$ cat\n> a\n[nothing yet]\na\n")
        self.fails("replay", "a.md:5: unexpected output")

    def test_typing_to_a_program_that_has_ended(self):
        self.transcript("$ true\n> true\n")
        self.fails("replay", "no program is running")

    def test_program_that_should_have_ended(self):
        self.transcript("$ cat\n$\n")
        self.fails("replay", "still running", patience=2)

    def test_nothing_is_left_behind(self):
        self.transcript("$ touch made; setsid -f sleep 86399\n")
        self.passes("replay")
        self.assertFalse((self.root / "made").exists())
        self.assertNotIn("sleep 86399", subprocess.check_output(["ps", "-eo", "args"], text=True))

    def test_figures_may_differ_while_the_claim_holds(self):
        figures = "<!-- figures\nuses {small} and {}\nuses {big} in\nclaim small < big / 10\n-->\n"
        self.transcript("$ echo uses 900 KiB and 7; echo uses 1.5 GiB in all\n"
                        "uses 2.0 MiB and 8\nuses 1,000 MiB in all\n")
        self.write("a.md", self.read("a.md") + figures)
        self.passes("check", "replay")
        self.edit("a.md", "1.5 GiB", "1.5 MiB")
        self.fails("replay", "a.md:10: the claim `small < big / 10` is false")
        self.edit("a.md", "1,000 MiB", "10 MiB")
        self.fails("check", "is false of {'small': '2.0 MiB', 'big': '10 MiB'}")
        self.edit("a.md", "{big} in", "{big} at")
        self.fails("check", "no line of the block above")

    def test_no_replay_needs_a_reason(self):
        self.transcript("$ true\nfalse\n", "<!-- no-replay -->")
        self.fails("check", "give a reason")

    def test_transcript_that_would_not_be_replayed(self):
        self.write("a.md", "```text\n$ true\n```\n")
        self.fails("check", "must be ```console")
        self.transcript("only output\n")
        self.fails("check", "starts with `$ `")


class Masks(unittest.TestCase):
    def test_only_what_varies_is_masked(self):
        for book, real in [("on 127.0.0.1:8081", "on 127.0.0.1:8082"),
                           ("client 5 left (1 connected)", "client 5 left (2 connected)"),
                           ('read(4, "a", 16) = 1', 'read(4, "a", 16) = 0'),
                           ("(integer) 1", "(integer) 2"), ("a ... z", "a b c")]:
            self.assertEqual(ends([book], [real]), set(), book)
