"""`make grades` on work as it arrives. class.sh runs this in a book whose exercise 1.2 is quick."""

import csv
import os
import random
import shlex
import shutil
import signal
import struct
import subprocess
import tarfile
import tempfile
import time
import unittest
import zipfile
from pathlib import Path

from handins import PARTLY, RIGHT, SERVER, STAGE, UNTOUCHED
from handins import as_bytes, copy, flat, repository, tarred, zipped, zipped64

MAKE = shlex.split(os.environ["TOY_MAKE"])


class ClassTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def write(self, tree):
        for name, content in flat(tree):
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / name).write_bytes(content)

    def command(self, *settings):
        return MAKE + [
            "grades",
            f"FROM={self.folder}/class",
            f"CSV={self.folder}/out.csv",
            "SANITIZE=0",
            *settings,
        ]

    def grade(self, tree, *settings):
        """Returns {student: (verdict, score)}. Any exercise but 1.2 follows the name."""
        self.write({"class": tree})
        result = subprocess.run(self.command(*settings), capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        self.assertEqual(result.stderr, "")
        self.output = result.stdout
        self.ignored = (self.folder / "out-ignored.txt").read_text()
        with open(self.folder / "out.csv", encoding="utf-8-sig", newline="") as file:
            rows = {
                row["Student"] + row["Exercise"][8:].replace(" 1.2", ""): row
                for row in csv.DictReader(file)
            }
        self.details = {name: row["Detail"] for name, row in rows.items()}
        for name, row in rows.items():
            self.assertTrue(row["Detail"] or row["Verdict"] == "passed", name)
        for line in self.ignored.splitlines():
            self.assertIn(line, self.output.split("Ignored")[1])
        return {name: (row["Verdict"], row["Score"]) for name, row in rows.items()}

    def all_pass(self, tree, students, *settings):
        self.assertEqual(
            self.grade(tree, *settings), dict.fromkeys(students, ("passed", "100")), self.details
        )

    def test_course_websites(self):
        self.all_pass(
            {
                "Ann Li_101_assignsubmission_file": {"1.2.zip": zipped64({"1.2": RIGHT})},
                "Ann Li_101_assignsubmission_onlinetext": {"onlinetext.html": b"Sorry"},
                "Bo_102_assignsubmission_file_1.2.zip": zipped(RIGHT),
                "cy_12345_678901_1.2.zip": zipped(
                    {"1.2": RIGHT, "__MACOSX": {"1.2": {"._server.c": b"\0"}}}
                ),
                "di_LATE_12346_678902_1.2.tar-1.gz": tarred({"1.2": RIGHT}),
                "ed_12347_678903_server-2.c": SERVER,
                "ed_12347_678904_net.c": STAGE["net.c"],
                "Lab_flo_attempt_2026-01-02-03-04-05_ex1_2.zip": zipped(RIGHT),
                "Lab_flo_attempt_2026-01-02-03-04-05.txt": b"Name: Flo",
                "__MACOSX": {"._x": b""},
            },
            [
                "Ann Li_101_assignsubmission_file",
                "Bo_102_assignsubmission_file",
                "cy_12345",
                "di_12346",
                "ed_12347",
                "Lab_flo",
            ],
        )
        self.assertIn("__MACOSX: ", self.ignored)
        self.assertIn("onlinetext.html: ", self.ignored)

    def test_names_that_only_look_like_a_websites(self):
        students = {"cs_101_2026_ann": {"1.2": RIGHT}, "team_1_1": {"1.2": RIGHT}}
        archives = {f"cs_102_2026_{name}.zip": zipped({"1.2": RIGHT}) for name in ("bo", "cy")}
        self.all_pass(students | archives, [*students, "cs_102_2026_bo", "cs_102_2026_cy"])

    def test_folders_and_archives(self):
        book = {
            "01-blocking": UNTOUCHED | {"exercises": {"2-words": {"starter": UNTOUCHED}}},
            "scripts": {"a.c": b""},
            "work": {"1.2": RIGHT, "mine": UNTOUCHED},
            ".git": {"HEAD": b""},
        }
        long = {"d" * 90: {"e" * 60: {"1.2": RIGHT}}}
        students = {
            "book": {"build-the-redis-event-loop-handout": book},
            "named": {"Ex1.2 final": RIGHT},
            "by task": {"homework": copy("alpha beta gamma promise", "1.2")},
            "nested": {"a.zip": zipped({"b.tar.xz": tarred({"1.2": RIGHT}, "w:xz")})},
            "stored": {"1.2.ZIP": zipped(RIGHT, zipfile.ZIP_STORED)},
            "renamed": {"1.2.zip": tarred(RIGHT, "w:bz2")},
            "windows": {"w.zip": zipped({"work\\1.2\\server.c": SERVER.decode().encode("utf-16")})},
            "pax": {"a.tar": tarred(long, "w")},
            "gnu": {"a.tgz": tarred(long, form=tarfile.GNU_FORMAT)},
            "ustar": {"a.tgz": tarred(long, form=tarfile.USTAR_FORMAT)},
        }
        self.all_pass(
            students | {"loose_ex1.2.zip": zipped(RIGHT)}, [*students, "loose"], "ONLY=1.2"
        )
        self.assertEqual(self.details["book"] + self.details["nested"] + self.details["named"], "")
        self.assertIn("handout: the book's own files", self.ignored)

    def test_whole_downloads(self):
        two = {"Ann": {"1.2": RIGHT}, "Bo.zip": zipped({"1.2": RIGHT})}
        for name, tree in {"plain.zip": two, "wrapped.zip": {"week 1": two}}.items():
            self.write({name: zipped(tree)})
            self.all_pass({}, ["Ann", "Bo"], f"FROM={self.folder}/{name}")
        self.all_pass({"download.zip": zipped({"week 1": two})}, ["Ann", "Bo"])
        shutil.rmtree(self.folder / "class")
        self.all_pass({"ex1.2": {"Ann": RIGHT, "Bo": RIGHT}}, ["Ann", "Bo"])

    def test_stray_and_missing_files(self):
        students = {
            "alone": {"server.c": SERVER},
            "numbered": {"server (1).c": SERVER},
            "twin": RIGHT | {"server (1).c": STAGE["server.c"]},
            "old": RIGHT
            | {"old.c": STAGE["server.c"], "notes.c": b"not C", "server": b"\0", "a.pdf": b""},
        }
        self.all_pass({name: {"1.2": tree} for name, tree in students.items()}, students)
        self.assertRegex(self.details["alone"], "taken from the starter: .*net.c")
        self.assertEqual(self.details["twin"], "files left out: server (1).c")
        self.assertEqual(self.details["old"], "files left out: notes.c, old.c")
        self.assertIn("old/1.2/a.pdf: ", self.ignored)

    def test_answer_under_another_name(self):
        names = {"numbered": "server (1).c", "fixed": "server_fixed.c", "below": "new/server.c"}
        students = {
            name: {"server.c": STAGE["server.c"], file: SERVER} for name, file in names.items()
        }
        students["capitals"] = {"Server.C": SERVER}
        self.all_pass(students, students, "ONLY=1.2")
        for name, file in names.items():
            self.assertIn(f"in place of the starter's: {file}", self.details[name])

    def test_loose_file_goes_to_the_home_that_it_resembles(self):
        starter = Path("01-blocking/exercises/2-words/starter")
        self.addCleanup(shutil.rmtree, starter)
        for folder, text in ("a", "/* first */\n"), ("b", "/* second */\n"):
            (starter / folder).mkdir(parents=True)
            (starter / folder / "table.h").write_text(text)
        needs = b'#include "a/table.h"\n#ifndef MINE\n#error\n#endif\n'
        work = {"server.c": needs + SERVER, "table.h": b"/* first */\r\n#define MINE\r\n"}
        self.all_pass({"Ann": {"1.2": work}}, ["Ann"])

    def test_sections_are_not_taken_for_students(self):
        tree = {
            "A": {"amy": {"1.2": RIGHT}, "bob": {"1.2": UNTOUCHED}},
            "B": {"cat": {"1.2": RIGHT}},
        }
        self.assertEqual(self.grade(tree), {"A": ("not graded", ""), "B": ("passed", "100")})
        self.assertEqual(self.details["B"], "found in B/cat/1.2")
        self.assertRegex(self.ignored, "(?s)A/amy/1.2: .*A/bob/1.2: ")

    def test_one_students_archive(self):
        self.write({"Amy.zip": zipped({"1.2": RIGHT})})
        self.all_pass({}, ["Amy"], f"FROM={self.folder}/Amy.zip")

    def test_absence_says_what_there_is(self):
        self.grade({"binary": {"server": b"\0"}, "reused": {"hw": copy("", "1.1")}}, "ONLY=1.2")
        self.assertEqual(self.details["binary"], "there is only binary/server")
        self.assertIn("reused/hw (exercise 1.1 by its TASK.md)", self.details["reused"])

    def test_starters_objects_never_stand_in_for_changed_files(self):
        broken = {"net.h": STAGE["net.h"] + b"#ifndef MAIN\n#error\n#endif\n"}
        work = RIGHT | broken | {"server.c": b"#define MAIN\n" + SERVER}
        rows = self.grade({"first": {"1.2": RIGHT}, "header": {"1.2": work}}, "JOBS=1")
        self.assertEqual(rows, {"first": ("passed", "100"), "header": ("does not build", "0")})

    def test_scores(self):
        self.assertEqual(
            self.grade(
                {
                    "partly": {"1.2": PARTLY},
                    "untouched": {"1.2": UNTOUCHED},
                    "broke": {"1.2": copy("alpha beta gamma")},
                    "last only": {"1.2": copy("gamma")},
                    "typo": {"1.2": RIGHT | {"net.c": b"int \xff;"}},
                    "typo in own": {
                        "1.2": RIGHT
                        | {"server.c": b"int f(void); int main(void) { f(); }", "f.c": b"oops"}
                    },
                }
            ),
            {
                "partly": ("failed", "66"),
                "untouched": ("failed", "0"),
                "broke": ("failed", "50"),
                "last only": ("failed", "33"),
                "typo": ("does not build", "0"),
                "typo in own": ("does not build", "0"),
            },
        )
        self.assertEqual(self.details["partly"], "the check beta; it passed 2 of 3 own checks")
        self.assertIn("it also fails promise, so 50 is the most", self.details["broke"])
        self.assertRegex(self.details["typo"], "^net.c:1.*error")
        self.assertRegex(self.details["typo in own"], "^f.c:1.*error")
        self.assertIn("and not: beta", (self.folder / "out-reports/partly/1.2.txt").read_text())

    def test_several_copies(self):
        self.assertEqual(
            self.grade(
                {
                    "beside": {"1.2": UNTOUCHED, "work": {"1.2": RIGHT}},
                    "twice": {"1.2": RIGHT, "1.2.zip": zipped(RIGHT)},
                    "differ": {"1.2": RIGHT, "1.2 old": PARTLY},
                    "section": {name: {"1.2": RIGHT} for name in "abcde"},
                }
            ),
            {
                "beside": ("passed", "100"),
                "twice": ("passed", "100"),
                "differ": ("not graded", ""),
                "section": ("not graded", ""),
            },
        )
        self.assertEqual(self.details["beside"], "this is beside/work/1.2, and beside/1.2 scores 0")
        self.assertIn("differ/1.2 scores 100; differ/1.2 old scores 66", self.details["differ"])
        self.assertIn("5 copies", self.details["section"])

    def test_which_exercise(self):
        self.assertEqual(
            self.grade(
                {
                    "swapped": {"1.1": copy("alpha beta gamma promise", "1.2")},
                    "unnamed": {"homework": RIGHT},
                    "essay": {"answer.pdf": b""},
                    "notes.txt": b"",
                    "stray.c": SERVER,
                },
                "ONLY=1",
            ),
            {
                "swapped 1.1": ("wrong exercise", "0"),
                "swapped": ("passed", "100"),
                "unnamed 1.1": ("not graded", ""),
                "unnamed": ("not graded", ""),
                "essay 1.1": ("not handed in", "0"),
                "essay": ("not handed in", "0"),
            },
        )
        self.assertIn("unnamed/homework", self.details["unnamed"])
        self.assertIn("essay/answer.pdf", self.details["essay"])
        for name in "notes.txt", "stray.c", "unnamed/homework", "essay/answer.pdf":
            self.assertIn(f"{name}: ", self.ignored)

    def test_names_in_any_encoding(self):
        work = {"1.2": {"server.c": SERVER}}
        self.all_pass(
            {
                as_bytes("Zoë", "latin-1"): work,
                "Zoë": work,
                "李\tLi\n": work,
                "-rf $(x) `y` \\": work,
            },
            ["Zoë", "another Zoë", "李?Li?", "'-rf $(x) `y` \\"],
        )
        self.assertIn("read as ISO-8859-1", self.output)
        for name, encoding, settings in ("Müller", "cp850", []), ("表太郎", "cp932", ["NAMES=CP932"]):
            raw = name.encode(encoding)
            self.write({"old.zip": zipped({"Q" * len(raw): work}).replace(b"Q" * len(raw), raw)})
            self.all_pass({}, [name], f"FROM={self.folder}/old.zip", *settings)
            self.assertEqual("NAMES=" in self.output, not settings)

    def test_archives_that_are_refused(self):
        good, large = zipped(RIGHT), {"1.2": RIGHT | {"core": bytes(3 << 20)}}
        at = good.rindex(b"PK\1\2", 0, good.rindex(b"server.c"))
        deep = good
        for _ in range(4):
            deep = zipped({"in.zip": deep})
        refused = {
            "large": (zipped(large), "more than 2 MB"),
            "large tar": (tarred(large), "more than 2 MB"),
            "many": (zipped({str(n): b"" for n in range(600)}), "more than 2 MB"),
            "lying": (good[:at + 24] + struct.pack("<I", 10) + good[at + 28:], "damaged"),
            "cut": (good[:-30], "damaged"),
            "cut tar": (tarred(RIGHT, "w")[:3000], "damaged"),
            "locked": (good[:at + 8] + b"\1" + good[at + 9:], "password"),
            "deep": (deep, "deep"),
            "rare": (zipped(RIGHT, zipfile.ZIP_LZMA), "by hand"),
            "rar": (b"Rar!", "by hand"),
            "empty": (b"", "empty"),
        }
        self.assertEqual(
            self.grade(
                {name: {"1.2.zip": data} for name, (data, _) in refused.items()}, "MAX_MB=2"
            ),
            dict.fromkeys(refused, ("not graded", "")),
        )
        for name, (_, reason) in refused.items():
            self.assertIn(reason, self.details[name])
            self.assertRegex(self.ignored, f"(?m)^{name}/1.2.zip.*{reason}")

    def test_archives_inside_share_the_limit(self):
        part = zipped({"core": bytes(1 << 20)})
        self.grade({"Ann": {"1.2.zip": zipped({"a.zip": part, "b.zip": part})}}, "MAX_MB=2")
        self.assertIn("b.zip: it unpacks to more than 2 MB", self.ignored)

    def test_unpacking_stays_inside(self):
        self.write({"outside/server.c": SERVER})
        outside = self.folder / "outside"
        escapes = {"../" * 20 + f"{outside}/a.c": b"", f"{outside}/b.c": b"", "..\\..\\c.c": b""}
        self.write({"class/disk/1.2/net.c": STAGE["net.c"]})
        (self.folder / "class/disk/1.2/server.c").symlink_to(outside / "server.c")
        self.assertEqual(
            self.grade(
                {
                    "zip": {"x.zip": zipped({"1.2": RIGHT} | escapes)},
                    "tar": {
                        "x.tar": tarred(
                            {"1.2/net.c": STAGE["net.c"], "door/d.c": b""} | escapes,
                            "w",
                            [("door", str(outside)), ("1.2/server.c", f"{outside}/server.c")],
                        )
                    },
                }
            ),
            {"zip": ("passed", "100"), "tar": ("failed", "0"), "disk": ("failed", "0")},
        )
        self.assertEqual(os.listdir(outside), ["server.c"])
        self.assertEqual(self.ignored.count("leads out of its archive"), 4)
        self.assertIn("it is a link", self.details["tar"])

    def test_damage_anywhere_is_survived(self):
        chance = random.Random(1)
        small = {"1.2": {"server.c": b"int main(void) {}", "n" * 120 + ".h": bytes(range(33, 99))}}
        for number in range(300):
            data = bytearray(
                chance.choice([zipped, zipped64, lambda tree: tarred(tree, "w")[:4096]])(small)
            )
            for _ in range(3):
                data[chance.randrange(len(data))] = chance.choice([0, 255, chance.randrange(256)])
            self.write({f"class/{number}.zip": bytes(data)})
        rows = self.grade({}, "ONLY=1.1")
        self.assertEqual(set(rows), {f"'{number} 1.1" for number in range(300)})

    def test_carries_on_after_an_interruption(self):
        tree = {
            "a": {"1.2": RIGHT},
            "b": {"1.2": PARTLY},
            "c": {"1.2": copy("alpha beta gamma promise held")},
        }
        self.write({"class": tree})
        for stop in signal.SIGINT, signal.SIGKILL:
            Path("hold").touch()
            Path("holding").unlink(missing_ok=True)
            run = subprocess.Popen(
                self.command("JOBS=1"),
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                start_new_session=True,
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            )
            while not Path("holding").exists():
                self.assertIsNone(run.poll())
                time.sleep(0.02)
            os.killpg(run.pid, stop)
            self.assertNotIn(b"job.sh", run.communicate()[0])
            Path("hold").unlink()
            self.assertFalse((self.folder / "out.csv").exists())
        self.assertEqual(self.grade({"b": {"1.2": RIGHT}}), dict.fromkeys("abc", ("passed", "100")))
        self.assertRegex(self.output, r"of 3 +1.2 +passed +a \(graded before\)")
        self.assertEqual(self.output.count("graded before"), 1)
        self.grade({}, "PATIENCE=11")
        self.assertNotIn("graded before", self.output)

    def gradebook(self, name="gradebook", encoding="utf-8-sig", delimiter=","):
        with open(self.folder / f"out-{name}.csv", encoding=encoding, newline="") as file:
            return list(csv.reader(file, delimiter=delimiter))

    def test_folder_of_repositories(self):
        repositories = {"lab1-ann-li": repository(RIGHT), "lab1-bo": repository(PARTLY)}
        rows = {"lab1-ann-li": ("passed", "100"), "lab1-bo": ("failed", "66")}
        self.write({"all.zip": zipped({"lab1-submissions": repositories})})
        for settings in [], [f"FROM={self.folder}/all.zip"]:
            self.assertEqual(self.grade(repositories, *settings), rows)
            self.assertRegex(self.output, "(?s)Found 2 students.* 1 of 2 ")
            self.assertEqual(self.gradebook(), [["Name", "ID", "Late", "1.2"],
                                                ["lab1-ann-li", "ann-li", "", "100"],
                                                ["lab1-bo", "bo", "", "66"]])
        self.all_pass({}, ["lab1-ann-li"], f"FROM={self.folder}/class/lab1-ann-li")

    def test_two_students_are_never_one(self):
        right, untouched = {"1.2": RIGHT}, {"1.2": UNTOUCHED}
        tree = {"repositories": {"amy": repository(RIGHT), "bob": repository(UNTOUCHED)},
                "deep": {"week": {"amy": right, "bob": untouched}},
                "zips": {"amy.zip": zipped(right), "bob_1.2.zip": zipped(UNTOUCHED)},
                "bare": {"amy": RIGHT, "bob": UNTOUCHED},
                "files": {"amy_server.c": SERVER, "bob_server.c": STAGE["server.c"]}}
        self.assertEqual(self.grade(tree), dict.fromkeys(tree, ("not graded", "")))

    def test_latest_attempt_counts(self):
        def attempts(user, first, second):
            return {f"Lab_1_{user}_attempt_2026-01-0{day}-03-04-05_{name}": content
                    for day, (name, content) in enumerate([first, second], 1)}

        partly = PARTLY["server.c"]
        rows = self.grade(
            attempts("zips", ("a.zip", zipped(RIGHT)), ("a.zip", zipped(PARTLY)))
            | attempts("loose", ("server.c", SERVER), ("server.c", partly))
            | attempts("new_name", ("server.c", SERVER), ("server(1).c", partly))
            | attempts("cut", ("a.zip", zipped(RIGHT)), ("a.zip", b"PK"))
            | attempts("words", ("server.c", partly), ("sorry.txt", b""))
            | {"li_12_999_server.c": SERVER, "li_12_1000_server-1.c": partly,
               "li_12_1001_net.c": STAGE["net.c"]}, "ONLY=1.2")
        self.assertEqual(rows.pop("Lab_1_cut"), ("not graded", ""))
        self.assertEqual(list(rows.values()), [("failed", "66")] * 5)
        self.assertIn("attempt of file 1001, and not file 999", self.details.pop("li_12"))
        self.assertIn("and not 2026-01-02-03-04-05", self.details.pop("Lab_1_words"))
        for detail in self.details.values():
            self.assertIn("attempt of 2026-01-02-03-04-05, and not 2026-01-01-03-04-05", detail)
        self.assertEqual([row[1] for row in self.gradebook()[1:]],
                         ["cut", "loose", "new_name", "words", "zips", "12"])

    def test_gradebook_of_each_website(self):
        metadata = ("---\nsubmission_7:\n  :submitters:\n  - :name: 'Di O''Neil'\n    :sid: '007'\n"
                    "    :email: di@example.edu\n  - :name: Ed\n    :sid: 8\n  :score: 0.0\n")
        self.grade({"张伟_501_assignsubmission_file": {"1.2": RIGHT},
                    "smithbob_LATE_1003_70001_1.2.zip": zipped(PARTLY),
                    "assignment_9_export": {"submission_metadata.yml": metadata.encode(),
                                            "submission_7": {"1.2": RIGHT}}})
        self.assertEqual(self.gradebook()[1:], [
            ["Di O'Neil", "007", "", "100"], ["Ed", "8", "", "100"],
            ["smithbob", "1003", "yes", "66"], ["张伟", "501", "", "100"]])

    def test_roster_as_people_save_it(self):
        tree = {"张伟_501_assignsubmission_file": {"1.2": RIGHT},
                "smithbob_1003_70001_1.2.zip": zipped(PARTLY), "cy": {"1.2": RIGHT}}
        lines = [["A title"], [], ["Student", "ID", "SIS Login ID"],
                 ["    Points Possible", "", ""], ["张伟", "00501", "zw"], ["", "", ""],
                 ["Smith, Bob", "1003", "bob"], ["Cy", "7", "CY@example.edu"], ["=1+1", "9", "x"]]
        added = [[], [], ["1.2"], ["100"], ["100"], [], ["66"], ["100"], ["0"]]
        expected = [line + more for line, more in zip(lines, added)]
        expected[-1][0] = "'=1+1"
        for encoding, delimiter in ("utf-8-sig", ","), ("utf-16", "\t"), ("gbk", ";"):
            with open(self.folder / "roster.csv", "w", encoding=encoding, newline="") as file:
                csv.writer(file, delimiter=delimiter).writerows(lines)
            self.grade(tree, f"ROSTER={self.folder}/roster.csv")
            self.assertEqual(self.gradebook("gradebook-import", encoding, delimiter), expected)
            self.assertIn("had no score:\n  row 9 ('=1+1, 9, x)", self.output)

    def test_roster_is_never_guessed(self):
        roster = "Name,ID\nAnn Li,11\nBo,22\nCy,33\nCy,33\nDi,44\nEd,55\n"
        self.write({"roster.csv": roster.encode()})
        names = "Ann Li_99", "Di_22", "Cy_33", "Ed_55"
        self.grade({f"{name}_assignsubmission_file": {"1.2": RIGHT} for name in names},
                   f"ROSTER={self.folder}/roster.csv")
        self.assertEqual([row[2] for row in self.gradebook("gradebook-import")[1:]],
                         ["", "", "", "", "", "100"])
        self.assertRegex(self.output, "(?s)Ann Li_.*: fits no row.*Cy_.*: fits row 4 .* and row 5 "
                                      ".*Di_.*: fits row 3 .* and row 6 ")

    def scores_in(self, roster, tree):
        self.write({"roster.csv": roster.encode()})
        self.grade(tree, "ONLY=1.2", f"ROSTER={self.folder}/roster.csv")
        return [row[-1] for row in self.gradebook("gradebook-import")]

    def test_entries_in_the_roster_are_kept_or_listed(self):
        roster = "Student,ID,1.2 (881)\nAnn,11,95\nBo,22,100.00\nCy,33,EX\nDi,44,\n"
        scores = self.scores_in(roster, {"ann_11_701_server.c": PARTLY["server.c"],
                                         "_22_702_server.c": SERVER})
        self.assertEqual(scores, ["1.2 (881)", "66", "100.00", "EX", "0"])
        self.assertIn("replaced:\n  row 2 (Ann, 11), 1.2: 95 is now 66\nNothing", self.output)

    def test_id_that_fits_by_chance(self):
        roster = "Student,SIS User ID,ID\nAnn,1,11\nBo,2,22\nZed,0033,99\n"
        tree = {f"{name}_700_server.c": SERVER for name in ("ann_11", "eve_22", "cy_33")}
        self.assertEqual(self.scores_in(roster, tree), ["1.2", "100", "100", ""])
        self.assertIn("so check these:\n  eve_22: row 3 (Bo, 2, 22)\nNo work", self.output)

    def test_user_names_that_all_begin_alike(self):
        tree = {f"Lab_j_{name}_attempt_2026-01-02-03-04-05_server.c": SERVER
                for name in ("doe", "smith")}
        scores = self.scores_in("Username\nj_doe\nj_smith\nsmith\n", tree)
        self.assertEqual(scores, ["1.2", "100", "", ""])

    def test_bomb_in_a_header_is_refused(self):
        header = tarfile.TarInfo("x")
        header.type, header.size = tarfile.XHDTYPE, 1 << 32
        rows = self.grade({"Ann": {"1.2.tar": header.tobuf(tarfile.GNU_FORMAT) + bytes(1024)}})
        self.assertEqual(rows, {"Ann": ("not graded", "")})

    def test_nothing_to_grade_is_an_error(self):
        self.write({"class/Ann/homework": RIGHT})
        result = subprocess.run(self.command(), capture_output=True, text=True)
        self.assertNotEqual(result.returncode, 0)
        self.assertIn("ONLY=", result.stderr)
        self.assertIn("Ann/homework", result.stdout)


if __name__ == "__main__":
    unittest.main()
