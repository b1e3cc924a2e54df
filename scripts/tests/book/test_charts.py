import contextlib
import io
import shutil
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

import charts
from plot import Axis, linear_ticks, log_ticks
from results import fill_tables, parse_tables, summarise

TABLES = parse_tables("# speed\tSpeed\nClients\t01\n1\t2,500\n10\tserves 1\n\n")


class Results(unittest.TestCase):
    def test_words_are_not_plotted(self):
        self.assertEqual(TABLES["speed"].points("01"), [(1, 2500)])

    def test_filling_replaces_the_old_table_and_keeps_the_prose(self):
        marker = "<!-- results speed -->\n"
        page = fill_tables(f"{marker}first\n{marker}old\n<!-- /results -->\nlast\n", TABLES)
        self.assertEqual(page.count("| 10 | serves 1 |"), 2)
        self.assertEqual([word in page for word in ("first", "old", "last")], [True, False, True])
        self.assertEqual(fill_tables(page, TABLES), page)

    def test_the_summary_has_every_server_but_ours(self):
        start = "\tT\nServer\t06 over it\n06\t-\nRedis\t"
        tables = parse_tables(f"# cpu{start}0.7\nFloor\t1.5\n\n# keys{start}1.1\n")
        rows = summarise("All", tables).rows
        self.assertEqual(rows, [["Redis", "0.7", "1.1"], ["Floor", "1.5", "-"]])

    def test_an_unknown_table_lists_the_known_ones(self):
        with self.assertRaisesRegex(SystemExit, "There are: speed"):
            fill_tables("<!-- results sped -->\n", TABLES)


class Axes(unittest.TestCase):
    def test_a_linear_axis_runs_from_zero_past_the_greatest_value(self):
        axis = Axis(linear_ticks([7, 23]), 300, 50, log=False)
        self.assertEqual(axis.ticks, [0, 5, 10, 15, 20, 25])
        self.assertEqual(axis.place(5), 250)

    def test_a_log_axis_gives_each_decade_the_same_room(self):
        axis = Axis(log_ticks([0.3, 70]), 0, 300, log=True)
        self.assertEqual([axis.place(value) for value in (0.1, 1, 10, 100)], [0, 100, 200, 300])


class Staleness(unittest.TestCase):
    def test_a_new_recording_is_stale_until_the_page_is_remade(self):
        scratch = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for path in (charts.RECORDED, charts.PAGE, charts.README):
            (scratch / path).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, scratch / path)
        self.enterContext(contextlib.chdir(scratch))
        self.enterContext(contextlib.redirect_stderr(io.StringIO()))
        charts.main(check=False)
        self.assertEqual(charts.main(check=True), 0)
        ElementTree.parse("docs/figures/bench-active.svg")

        charts.RECORDED.write_text(charts.RECORDED.read_text().replace("\n10\t", "\n20\t"))
        self.assertEqual(charts.main(check=True), 1)
        charts.main(check=False)
        self.assertEqual(charts.main(check=True), 0)
