"""Usage: charts.py [--check], from the top folder.

Makes the charts and tables of docs/performance.md, and the README's tables, from the recorded
results. With --check it writes nothing, and fails if any of them is out of date.
"""

import sys
from pathlib import Path

from plot import Chart, Panel
from results import Table, fill_tables, parse_tables, summarise

RECORDED = Path("scripts/author/bench/recorded.tsv")
PAGE = Path("docs/performance.md")
README = Path("README.md")
GREY, RED, GREEN, PURPLE = "#57606a", "#cf222e", "#1a7f37", "#8250df"
BROWN, BLUE = "#9a6700", "#0969da"


def whole_table(table: Table, title: str, log_y: bool = False) -> Panel:
    lines = {column: table.points(column) for column in table.header[1:]}
    return Panel(title, table.header[0], lines, log_y)


def echo_chart(cpu: Table, throughput: Table, colours: list[str], log_cpu: bool) -> str:
    return Chart(dict(zip(cpu.header[1:], colours))).draw([
        whole_table(cpu, "Server CPU per request, µs", log_cpu),
        whole_table(throughput, "Requests a second"),
    ])


def timers_chart(turn: Table, rearm: Table) -> str:
    return Chart(dict(zip(turn.header[1:], [BROWN, BLUE, GREY]))).draw([
        whole_table(turn, "An idle turn, µs", log_y=True),
        whole_table(rearm, "Cancel and re-arm, µs", log_y=True),
    ])


def group_commit_chart(table: Table) -> str:
    rates = {name: table.points(f"{name} SETs/s") for name in ("06", "redis-server")}
    return Chart({"06": BLUE, "redis-server": GREY}).draw([
        Panel("Durable SETs a second", "Clients", rates, log_y=True),
        Panel("SETs per fsync", "Clients", {"06": table.points("06 SETs per fsync")}, log_y=True),
    ])


def generate(tables: dict[str, Table]) -> dict[Path, str]:
    charts = {
        "active": echo_chart(
            tables["active-cpu"], tables["active-throughput"],
            [GREY, RED, PURPLE, GREEN, BROWN, BLUE], log_cpu=False,
        ),
        "idle": echo_chart(
            tables["idle-cpu"], tables["idle-throughput"],
            [RED, GREY, PURPLE, GREEN], log_cpu=True,
        ),
        "timers": timers_chart(tables["timers-turn"], tables["timers-rearm"]),
        "group-commit": group_commit_chart(tables["group-commit"]),
    }
    files = {Path(f"docs/figures/bench-{name}.svg"): svg for name, svg in charts.items()}
    tables["summary"] = summarise("Stage 06's cost over each server's", {
        "CPU for SET and GET": tables["unpipelined"],
        "The same, pipelined": tables["pipelined"],
        "Memory for a small key": tables["keys"],
    })
    return files | {page: fill_tables(page.read_text("utf-8"), tables) for page in (PAGE, README)}


def main(check: bool) -> int:
    files = generate(parse_tables(RECORDED.read_text("utf-8")))
    stale = [path for path in files if not path.exists() or path.read_text("utf-8") != files[path]]
    for path in stale:
        if check:
            print(f"{path} does not match {RECORDED}: run make docs", file=sys.stderr)
        else:
            path.parent.mkdir(exist_ok=True)
            path.write_text(files[path], "utf-8")
    return 1 if check and stale else 0


if __name__ == "__main__":
    if sys.argv[1:] not in ([], ["--check"]):
        sys.exit(__doc__)
    sys.exit(main(check=len(sys.argv) > 1))
