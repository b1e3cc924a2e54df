"""Usage: record.py make|check|update [NAME...].

Makes the recordings, checks them against the code, or makes those that fail the check."""

import difflib
import re
import sys
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

import scenes

RECORDINGS = Path(__file__).parents[2] / "reader/viewer/recordings"
TAKES = 5
VARYING = re.compile(r"\d+(?= ms| bytes to go| bytes a second)|(?<=turn )\d+|\b\d{4,}\b"
                     r"|(?<=writeToClient: )\d+|(?<=for timer )\d+")
VARYING_IN_SAMPLE = re.compile(r" (pid|port|peer|fd)=\d+")
# These come when the clock says, so on a busy machine they fall in other turns.
BY_THE_CLOCK = re.compile(r"timer 0 is|serverCron|REPLCONF ACK")
# The kernel decides how many turns only send one more piece of a long reply.
ROUTINE = re.compile(r"\| +(turn|beforesleep|aftersleep|sleep|no sleep"
                     r"|fd \d+ is writable|writeToClient: N bytes)")


class BadTake(Exception):
    """The server did not do what the scene expects, perhaps only because the machine is busy."""


@dataclass
class Recording:
    name: str
    title: str
    notes: list[tuple[list[str], str]]  # the lines to look for in turn, and the last one's note

    @property
    def path(self) -> Path:
        return RECORDINGS / f"{self.name}.trace"

    def take(self) -> list[str]:
        with ExitStack() as studio:
            rest = iter(getattr(scenes, self.name.replace("-", "_"))(studio))
        lines = [f"## {self.title}"]
        for patterns, note in self.notes:
            for pattern in patterns:
                for line in rest:
                    lines.append(line)
                    if re.search(pattern, line):
                        break
                else:
                    raise BadTake(f"no line matches /{pattern}/, for the note '{note}'")
            lines.append(f"# {note}")
        return lines + list(rest)


def read_notes() -> list[Recording]:
    recordings = []
    for paragraph in (RECORDINGS / "notes.txt").read_text().strip().split("\n\n"):
        if heading := re.fullmatch(r"# (\S+): (.*)", paragraph):
            recordings.append(Recording(heading[1], heading[2], []))
        else:
            patterns, note = paragraph.split("\n")
            recordings[-1].notes.append((re.findall(r"/(.+?)/", patterns), note))
    return recordings


def essence(lines: list[str]) -> list[str]:
    """What all takes of a scene share, however busy the machine and however large its buffers."""
    if not any(line.startswith("|") for line in lines):
        return ["; ".join(sorted(VARYING_IN_SAMPLE.sub("", line).split("; "))) for line in lines]
    printed = [VARYING.sub("N", line) for line in lines if not line.startswith(("#", "~"))]
    wakings: list[list[str]] = [[]]
    for line in printed:
        if not BY_THE_CLOCK.search(line):
            wakings[-1].append(line)
        if "sleep " in line or "no sleep" in line:
            wakings.append([])
    busy = [waking for waking in wakings if not all(map(ROUTINE.match, waking))]
    ticks = {re.sub(r"\d+", "N", line) for line in printed if BY_THE_CLOCK.search(line)}
    notes = [line for line in lines if line.startswith("#")]
    return [line for waking, _ in groupby(busy) for line in waking] + sorted(ticks) + notes


def make(recording: Recording) -> None:
    recording.path.write_text("\n".join(recording.take()) + "\n")


def check(recording: Recording) -> None:
    kept, fresh = essence(recording.path.read_text().splitlines()), essence(recording.take())
    if kept != fresh:
        raise BadTake("it is stale: run `make recordings`\n" + "\n".join(
            difflib.unified_diff(kept, fresh, "recorded", "now", lineterm="")))


def problem_with(action: Callable[[Recording], None], recording: Recording) -> str:
    """A take can be spoilt by chance, so only the last failure counts."""
    for _ in range(TAKES):
        try:
            action(recording)
            return ""
        except (BadTake, OSError) as problem:
            last = str(problem)
    return last


def main(action: str, *names: str) -> int:
    recordings = [found for found in read_notes() if not names or found.name in names]
    failed = 0
    for recording in recordings:
        problem = problem_with(make if action == "make" else check, recording)
        if problem and action == "update":
            print(f"{recording.name}: it is stale, and is made again")
            problem = problem_with(make, recording)
        if problem:
            print(f"{recording.name}: {problem}")
            failed += 1
    print(f"recordings: {len(recordings) - failed} passed, {failed} failed")
    return 1 if failed or not recordings else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
