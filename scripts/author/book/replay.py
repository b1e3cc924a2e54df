"""Replays a page's experiments in a scratch copy of the tree, each on a network of its own."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import asdict
from pathlib import Path

from experiments import Experiment, experiments, saved_files
from figures import Figures
from history import write_code
from page import Page
from steps import BuildPath

NOT_COPIED = shutil.ignore_patterns(".git", ".mypy_cache", "work", "node_modules", "*.aof",
                                    "snapshot.rdb")


def build_stages(root: Path) -> None:
    """Copies keep their timestamps, so `make stage 3` in a copy finds nothing to compile."""
    for makefile in sorted(root.glob("0[1-9]-*/Makefile")):
        # A stage that does not build fails the experiments that use it, and only those.
        subprocess.run(["make", "-C", makefile.parent], capture_output=True)


def play(experiment: Experiment, folder: Path, known: Figures) -> tuple[int, str, str]:
    """Adds the figures that it sees to those that are known."""
    # The kernel ends every process in a PID namespace with its first, so none is left over.
    unshare = ["unshare", "--net", "--pid", "--mount-proc", "--kill-child"]
    if os.geteuid() != 0:
        unshare.append("--map-root-user")
    player = [sys.executable, str(Path(__file__).with_name("player.py"))]
    result = subprocess.run([*unshare, "sh", "-c", 'ip link set lo up && exec "$@"', "sh", *player],
                            input=json.dumps([asdict(event) for event in experiment.events]),
                            cwd=folder, stdout=subprocess.PIPE, text=True)
    if result.returncode != 0:
        return experiment.line, "the replay could not run: see the error above", ""
    line, problem, screens, seen = json.loads(result.stdout)
    known |= seen
    if not problem:
        line, problem = experiment.refute(known)
    return line, problem, screens


def skip_to(line: int, page: Page, folder: Path) -> None:
    """Points ./run where the experiments before this line would have left it."""
    typed = [event.text for each in experiments(page) for event in each.events if event.line < line]
    for stage in re.findall(r"make stage (\d)", " ".join(typed))[-1:]:
        subprocess.run(["make", "stage", stage], cwd=folder, capture_output=True)


def build_step(line: int, page: Page, path: BuildPath, folder: Path) -> None:
    """An experiment under a step is made in the reader's copy, as it stands after that step."""
    step = [step for step in path.steps_on(page) if step.directive.line < line][-1]
    write_code(path.code_after(step), folder)
    for data in ("appendonly.aof", "snapshot.rdb"):
        (folder / data).unlink(missing_ok=True)
    subprocess.run(["make", "-j2", "DEBUG=1"], cwd=folder, capture_output=True)


def replay(page: Page, path: BuildPath, only_line: int | None, show: bool) -> None:
    chosen = experiments(page)
    known = {name: figure for each in chosen for name, figure in each.printed.items()}
    if only_line:
        chosen = [each for each in chosen if each.line - 2 <= only_line][-1:]
        if not chosen:
            page.report(only_line, "there is no experiment here")
    if not chosen:
        return
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "book")
        if page.path not in path.pages:
            build_stages(page.root)
            shutil.copytree(page.root, folder, symlinks=True, ignore=NOT_COPIED)
            (folder / "run").unlink(missing_ok=True)
            skip_to(chosen[0].line, page, folder)
        write_code(saved_files(page), folder)
        for experiment in chosen:
            if page.path in path.pages:
                build_step(experiment.line, page, path, folder)
            line, problem, screens = play(experiment, folder, known)
            if problem:  # a stale transcript fails twice; one that met a timer by chance does not
                print("again", page.where(line))
                line, problem, screens = play(experiment, folder, known)
            print("FAIL" if problem else "ok  ", page.where(experiment.line),
                  experiment.events[0].text)
            print(screens if problem or show else "", end="", flush=True)
            if problem:
                page.report(line, problem)
