"""Plays one experiment, read as JSON from stdin. replay.py runs this in namespaces of its own."""

import json
import os
import select
import sys
import time
from collections.abc import Callable
from pathlib import Path

from matching import MARK, SKIP, ends, figures_in
from mistake import Mistake
from terminal import Terminal
from transcript import Event

PATIENCE = float(os.environ.get("PATIENCE", 30))  # seconds for expected output to come
SILENCE = 0.5  # seconds without output that count as "nothing yet"


class Player:
    def __init__(self) -> None:
        self.terminals: dict[str, Terminal] = {}
        self.last_lines: dict[str, int] = {}
        self.line = 0
        self.figures: dict[str, str] = {}

    def wait(self, seconds: float, done: Callable[[], object] = lambda: False) -> bool:
        deadline = time.monotonic() + seconds
        while not done():
            if time.monotonic() > deadline:
                return False
            for terminal in select.select(list(self.terminals.values()), [], [], 0.01)[0]:
                terminal.read()
        return True

    def settle(self) -> None:
        """Lets programs finish reacting, as they have by the time a person types again."""
        for _ in range(3):
            self.wait(0.01)
            if not self.wait(3, all_asleep):
                return

    def play(self, events: list[Event]) -> None:
        for event in events:
            self.line = self.last_lines[event.terminal] = event.line
            if event.terminal not in self.terminals:
                self.terminals[event.terminal] = Terminal()
            self.perform(event, self.terminals[event.terminal])
        self.settle()
        for name, terminal in self.terminals.items():
            self.line = self.last_lines[name]
            expect_no_more(name, terminal)

    def perform(self, event: Event, terminal: Terminal) -> None:
        if event.kind == "output":
            self.expect(event, terminal)
        elif event.kind == "ended":
            self.expect_shell(event.terminal, terminal)
        elif event.kind == "wait":
            self.wait(float(event.text))
        elif event.kind == "silence":
            self.settle()
            if terminal.expected[-1:] == [SKIP]:
                terminal.expected, terminal.recent = [], ""
            self.wait(SILENCE)
            expect_no_more(event.terminal, terminal)
            if terminal.at_shell:
                raise Mistake(f"nothing is waiting in {event.terminal}: the program has ended")
        else:
            self.type(event, terminal)

    def expect(self, event: Event, terminal: Terminal) -> None:
        before = terminal.expected
        terminal.expected = before + [event.text]

        def has_come() -> bool:
            return bool(ends(terminal.expected, terminal.lines()))

        def cannot_come() -> bool:
            return SKIP not in before and len(terminal.lines()) > len(before) and all_asleep()

        self.wait(PATIENCE, lambda: has_come() or cannot_come())
        if not has_come():
            self.settle()  # the line may have been half written
        if not has_come():
            raise Mistake(f"missing output in {event.terminal}: {event.text}")
        if MARK.search(event.text):
            lines = terminal.lines()
            self.figures |= figures_in(event.text, lines[min(ends(terminal.expected, lines)) - 1])

    def expect_shell(self, name: str, terminal: Terminal) -> None:
        if not self.wait(PATIENCE, lambda: terminal.at_shell):
            raise Mistake(f"{name} is still running a program")

    def type(self, event: Event, terminal: Terminal) -> None:
        if event.kind == "command":
            self.expect_shell(event.terminal, terminal)
        if event.kind == "prompted" and not self.wait(PATIENCE, terminal.at_program_prompt):
            raise Mistake(f"that prompt did not appear in {event.terminal}")
        self.settle()
        expect_no_more(event.terminal, terminal)
        if event.kind == "input" and terminal.at_shell:
            raise Mistake(f"no program is running in {event.terminal} to read this")
        terminal.type(chr(ord(event.text) - 64) if event.kind == "key" else event.text + "\n")
        self.wait(PATIENCE, lambda: ends(terminal.expected, terminal.lines()))


def expect_no_more(name: str, terminal: Terminal) -> None:
    lines = terminal.lines()
    matched = max(ends(terminal.expected, lines), default=0)
    if matched < len(lines):
        raise Mistake(f"unexpected output in {name}: {lines[matched]}")


def all_asleep() -> bool:
    """This process is number 1, and /proc shows only those of the experiment."""
    try:
        return not any(stat.read_text().rpartition(") ")[2][:1] in "RD"
                       for stat in Path("/proc").glob("[0-9]*/task/*/stat") if stat.parts[2] != "1")
    except OSError:  # one has just ended
        return False


def main() -> None:
    player, problem = Player(), ""
    try:
        player.play([Event(**event) for event in json.load(sys.stdin)])
    except Mistake as mistake:
        problem = str(mistake)
    screens = "".join(f"─── {name} ───\n{terminal.screen()[-5000:].rstrip()}\n"
                      for name, terminal in player.terminals.items())
    json.dump([player.line, problem, screens, player.figures], sys.stdout)


if __name__ == "__main__":
    main()
