"""Makes copies with the released book's own commands, and goes on with them in today's.

Usage: upgrade.py [all | STEP:FORM...]. The step in hand is "untyped", "half" or "typed", or it is
"own": typed, with the reader's comments and a helper. Places that are named are tried thoroughly:
each later step is built, and the last is judged.
"""

import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from difflib import SequenceMatcher
from functools import partial
from pathlib import Path

from launch import Process, wait_until
from prove import STRICT, read_code
from recipe import Step
from steps import BuildPath

RELEASE = "31cea33"
# Each side of every boundary in upgrade.sh.
PLACES = """heap-pop:typed timer-table:untyped heap-finalizers:half shrink:untyped open-log:untyped
    open-log:own snapshot:typed stop-child:own wait:untyped
    reconnect:half reconnect:typed""".split()
REPLACED = {
    ("timer-table", "heap-finalizers"): r"ae/(timers|table)\.",
    ("snapshot", "reconnect"): r"redis/replication/(?!wait\.c)",
}
DEADLINE = 4102444800123
OWN_COMMENT = "/* A note of my own. */\n"
OWN_DECLARATION = "bool isLogging(void);\n"
OWN_ROW = '    {"knock", pingCommand, -1, .flags = 0},\n'

Code = dict[str, str]
path = BuildPath(Path.cwd())
step_named = {step.name: step for step in path.steps}
proved: set[tuple[str, int, int]] = set()


def expect(condition: object, problem: str) -> None:
    if not condition:
        raise AssertionError(problem)


def run(*command: object, cwd: Path | None = None, may_fail: bool = False, **settings: str) -> str:
    # A session of its own keeps the signal in survives_signal away from all other processes.
    result = subprocess.run(list(map(str, command)), cwd=cwd, env=os.environ | settings, text=True,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                            start_new_session=True)
    expect(may_fail or result.returncode == 0, f"{command} failed\n{result.stdout}")
    return result.stdout


def build(folder: Path) -> None:
    run("make", "-s", "-j2", "-C", folder, f"CFLAGS=-O0 {STRICT}")


def retype(text: str, before: str, after: str) -> str:
    """Makes a change as a reader does, in a text that need only be like `before`."""
    lines, old, new = (each.splitlines(keepends=True) for each in (text, before, after))
    blocks = SequenceMatcher(None, old, lines, autojunk=False).get_matching_blocks()
    place = {start + i: own + i for start, own, size in blocks for i in range(size)}
    changes = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    for kind, start, end, first, last in reversed(changes):
        if kind == "equal":
            continue
        for line in reversed(range(start, end)):
            expect(line in place, f"the page deletes a line that the copy lacks: {old[line]}")
            del lines[place[line]]
        above = max((place[line] for line in range(start) if line in place), default=-1)
        at = place.get(start, above + 1) if start < end or start - 1 not in place else above + 1
        lines[at:at] = new[first:last]
    return "".join(lines)


def with_own_ways(code: Code) -> Code:
    """Comments, a command, a helper that a given header declares, and syncFolder below its use."""
    own = {file: OWN_COMMENT + text for file, text in code.items() if file != "Makefile"}
    log, header, table = "redis/log/aof.c", "redis/log/aof.h", "redis/table.c"
    if "void syncFolder" in own.get(log, ""):
        own[log] = re.sub(r"(?s)(void syncFolder.*?\n}\n)(.*)", r"\2\1", own[log])
        own[log] += "bool isLogging(void) { return aof.fd != -1; }\n"
        own[header] = own[header].replace("#endif", OWN_DECLARATION + "#endif")
        own[table] = own[table].replace("    {0},\n", OWN_ROW + "    {0},\n")
        own["server.c"] = own["server.c"].replace("initRedis();", "initRedis();\n    isLogging();")
    return code | own


class Copy:
    def __init__(self, release: Path):
        self.release = release
        self.work = Path(tempfile.mkdtemp(dir=release.parent))
        self.folder = self.work / "mine"

    def command(self, *words: str, cwd: Path | None = None, may_fail: bool = False,
                **settings: str) -> str:
        tools = "scripts/steps" if cwd == self.release else "scripts/reader/steps"
        return run("sh", f"{tools}/commands.sh", *words, cwd=cwd, may_fail=may_fail,
                   WORK=str(self.work), TMPDIR=str(self.work), STEP_CFLAGS=f"-O0 {STRICT}",
                   CHECK_FLAGS="--patience 20", **settings)

    def code(self) -> Code:
        return read_code(self.folder)

    def write(self, code: Code) -> None:
        for file, text in code.items():
            (self.folder / file).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / file).write_text(text)

    def stand_at(self, number: int) -> None:
        (self.folder / ".book/passed").write_text(path.steps[number - 2].name if number > 1 else "")

    def make_as_released(self, step: Step, form: str) -> set[str]:
        """Returns the files in which the step in hand has been typed."""
        self.command("start", cwd=self.release)
        if step.number > 1:
            self.stand_at(step.number - 1)
            self.command("catch-up", cwd=self.release)
            shutil.rmtree(self.work / f"mine-at-step-{step.number - 1}")
            self.stand_at(step.number)
            self.command("start", cwd=self.release)
        printed = self.work / "printed"
        run("sh", "-c", '. scripts/steps/shared.sh && writeCode "$0" "$1"', step.number, printed,
            cwd=self.release)
        changes = sorted(read_code(printed).items() - self.code().items())
        typed = dict(changes[:{"untyped": 0, "half": len(changes) // 2}.get(form)])
        self.write(typed)
        if form == "half" and len(changes) == 1 and is_replaced(changes[0][0], step):
            self.write({file: text[:len(text) // 2] for file, text in changes})
        if form == "own":
            self.write(with_own_ways(self.code()))
        return set(typed)

    def type_step(self, step: Step, but: set[str]) -> None:
        given, code = path.history(step).code_at(step.given_at), self.code()
        for file, text in path.code_after(step).items():
            if file not in but and text not in (given.get(file), code.get(file)):
                self.write({file: retype(code.get(file, ""), given.get(file, ""), text)})

    def take_gifts(self, step: Step, has_own_ways: bool) -> None:
        script = (". scripts/reader/steps/shared.sh; . $tools/copy.sh; "
                  "makeScratch; findStep $0; giveFiles")
        run("sh", "-c", script, step.number, WORK=str(self.work))
        for beside in list(self.folder.rglob("*.new")):
            expect(has_own_ways, f"step {step.number} takes {beside.stem} for the reader's own")
            mine = beside.with_suffix("")
            declaration = OWN_DECLARATION if OWN_DECLARATION in mine.read_text() else ""
            mine.write_text(beside.read_text() + declaration)
            beside.unlink()

    def is_new(self, purpose: str, step: Step) -> bool:
        """`make test-steps` proves the book's own code, and any other needs proving only once."""
        code = self.code()
        key = (purpose, step.number, hash(frozenset(code.items())))
        is_known = key in proved or code == path.code_after(step)
        proved.add(key)
        return not is_known


def is_replaced(file: str, step: Step) -> bool:
    return any(step_named[first].number <= step.number <= step_named[last].number
               for (first, last), files in REPLACED.items() if re.match(files, file))


def check_nothing_is_lost(copy: Copy, step: Step, before: Code, output: str) -> None:
    kept, after = list(copy.work.glob("mine-at-*")), copy.code()
    if "tendLink" in before["server.c"] or not any(is_replaced(file, step) for file in before):
        expect(not kept, "it has replaced code that could have stayed")
    else:
        expect(len(kept) == 1, f"kept aside: {kept}")
    for folder in kept:
        expect(read_code(folder) == before, "the kept code differs")
        expect(str(folder) in output, "it does not say where the code is kept")
    for file, text in before.items():
        is_gift = after.get(file) == path.code_after(step).get(file) and OWN_COMMENT not in text
        if is_gift or (kept and is_replaced(file, step)):
            continue
        lost = set(text.splitlines()) - set(after[file].splitlines())
        lost.discard("    finishSnapshots(loop);")
        if f"Your {file} is now the book's" in output:
            lost &= set((OWN_COMMENT + OWN_DECLARATION + OWN_ROW).splitlines())
        expect(not lost, f"{file} has lost {lost}")
    if "finishSnapshots" in before["server.c"] and kept:
        expect("if (stopReason()) return" in after["redis/request.c"], "requests outlast the save")


def goes_on(name: str, form: str, thorough: bool, copy: Copy) -> None:
    step = step_named[name]
    typed = copy.make_as_released(step, form)
    before = copy.code()
    output = copy.command("start")
    expect(f"Step {step.number} of" in output, f"it has lost its place\n{output}")
    check_nothing_is_lost(copy, step, before, output)
    upgraded = copy.code()
    again = copy.command("start")
    expect(copy.code() == upgraded, "the code is changed twice")
    expect(again.startswith(("Step", "Chapter")), f"the reader is told twice\n{again}")
    if form != "typed" and form != "own" and "Type none of it" not in output:
        copy.type_step(step, but=typed)
    if copy.is_new("next", step) or not thorough:
        copy.command("next")
    for later in path.steps[step.number:]:
        if not copy.is_new("walk", path.steps[later.number - 2]):
            return
        copy.take_gifts(later, has_own_ways=form == "own")
        copy.type_step(later, but=set())
        if thorough or later is path.steps[-1]:
            build(copy.folder)
    if thorough and copy.is_new("next", path.steps[-1]):
        copy.stand_at(len(path.steps))
        copy.command("next")


def other_commands_behave(copy: Copy) -> None:
    step = step_named["pieces"]
    copy.make_as_released(step, "typed")
    before = copy.code()
    expect(f"{step.number}  next" in copy.command("steps"), "`make steps` has lost its place")
    copy.command("start", SERVER="./mine")
    expect(copy.code() == before, "`make steps` or SERVER= has changed the code")
    differences = copy.command("compare", ONLY="all")
    expect("replication/master.c" not in differences, "`make compare` sees old code")
    copy.command("catch-up")
    expect(copy.code() == path.code_after(step), "`make catch-up` has not taken the book's code")
    expect(read_code(copy.work / f"mine-at-step-{step.number}") == before, "the kept code differs")


def leaves_a_finished_copy(copy: Copy) -> None:
    copy.make_as_released(path.steps[-1], "typed")
    copy.stand_at(len(path.steps) + 1)
    before = copy.code()
    expect(copy.command("next").startswith("All "), "it is not finished")
    expect(copy.code() == before, "it is not left alone")


def marks_a_new_copy(copy: Copy) -> None:
    copy.command("start", "6.6", SERVER="./mine")
    expect((copy.folder / ".book/edition").read_text() == "2\n", "it has no mark")


def excuses_steps_that_were_left_out(copy: Copy) -> None:
    """The server has all of part 6.2 but --requirepass, whose step the release left out."""
    step = step_named["input-limit"]
    copy.command("start", cwd=copy.release, SERVER="./mine")
    copy.stand_at(step.number)
    copy.write(path.code_after(step))
    build(copy.folder)
    launcher = copy.work / "launch"
    launcher.write_text('case $* in *--requirepass*) exit 2 ;; esac\n'
                        f'exec {copy.folder}/server "$@"\n')
    expect("make back" in copy.command("next", SERVER=f"sh {launcher}"), "the reader is not told")
    copy.command("back", str(step_named["auth"].number), SERVER=f"sh {launcher}")
    output = copy.command("next", may_fail=True, SERVER=f"sh {launcher}")
    expect("FAIL  redis-auth" in output, f"the step is not judged when it is done\n{output}")


def survives_signal(name: str, copy: Copy) -> None:
    """A stand-in for cp sends it, when the old files have gone and few of the new have come."""
    step = step_named["stop-child"]
    copy.make_as_released(step, "own")
    before, twin = copy.code(), Copy(copy.release)
    shutil.copytree(copy.folder, twin.folder)
    (copy.work / "cp").write_text('#!/bin/sh\n'
                                  f'case $2 in */mine/*/draft.c) kill -s {name} 0 ;; esac\n'
                                  f'exec {shutil.which("cp")} "$@"\n')
    (copy.work / "cp").chmod(0o755)
    output = copy.command("start", may_fail=True, PATH=f"{copy.work}:{os.environ['PATH']}")
    expect(f"Step {step.number} of" not in output, "it was not interrupted")
    copy.command("start")
    twin.command("start")
    expect(copy.code() == twin.code(), "it ends otherwise than without the signal")
    expect(read_code(copy.work / f"mine-at-step-{step.number}") == before, "the kept code differs")
    expect(name == "KILL" or len(list(copy.work.glob("mine-at-*"))) == 1, "it was begun again")


@contextmanager
def serving(stage: Path, data: Path, *flags: str) -> Iterator[Callable[[str], str]]:
    command = [f"{stage}/server", "--port", "0", "--redis-port", "0", "--dir", str(data), *flags]
    with ExitStack() as cleanup:
        server = Process(cleanup.callback, command)
        client = ["redis-cli", "--no-raw", "-p", str(server.announced_port("Redis"))]

        def ask(commands: str) -> str:
            return subprocess.run(client, input=commands, text=True, capture_output=True).stdout

        wait_until(lambda: "loading:0" in ask("INFO persistence"), "the load")
        yield ask


def has_deadline(ask: Callable[[str], str], key: str) -> bool:
    asked_at = time.time()
    counted_from = (DEADLINE - int(ask(f"PTTL {key}").split()[1])) / 1000
    return asked_at - 1 < counted_from < time.time() + 1


def data_loads_whole(copy: Copy) -> None:
    writes = f"""SET text "a\\x00\\r\\n\\xff"
        SET empty ""
        SET number -12345
        SET long {"ab" * 40000}
        RPUSH list {" ".join(map(str, range(1000)))} ""
        LPOP list
        PEXPIREAT list {DEADLINE}
        SET brief 1 PXAT {DEADLINE}
        SET gone 1
        DEL gone
        MULTI
        INCR number
        RPUSH queue a b
        EXEC
        BGSAVE"""
    reads = """DBSIZE
        MGET text empty number long gone brief
        LRANGE list 0 -1
        LRANGE queue 0 -1
        TTL text"""
    released, todays = copy.release / "06-redis-loop", copy.folder
    copy.write(path.code_after(path.steps[-1]))
    build(released)
    build(todays)
    with serving(released, copy.work, "--appendonly", "yes") as ask:
        ask(writes)
        wait_until((copy.work / "snapshot.rdb").exists, "the snapshot")
        stored = ask(reads)
    expect(stored.startswith("(integer) 7\n") and "(error)" not in stored, "it was not stored")
    for file, has_log in ("appendonly.aof", "yes"), ("snapshot.rdb", "no"), ("snapshot.rdb", "yes"):
        data = Path(tempfile.mkdtemp(dir=copy.work))
        shutil.copy(copy.work / file, data)
        with serving(todays, data, "--appendonly", has_log) as ask:
            expect(ask(reads) == stored, f"{file} does not load whole with --appendonly {has_log}")
            for key in "brief", "list":
                expect(has_deadline(ask, key), f"{file} loses the deadline of {key}")


def passes(release: Path, name: str, test: Callable[[Copy], None]) -> bool:
    copy, start, problem = Copy(release), time.monotonic(), ""
    try:
        test(copy)
    except (AssertionError, OSError) as error:
        problem = str(error)
    print("FAIL " if problem else "ok   ", name, f"({time.monotonic() - start:.0f} s)", problem,
          flush=True)
    shutil.rmtree(copy.work)
    return not problem


def main() -> None:
    places = sys.argv[1:]
    if places == ["all"]:
        places = [f"{step.name}:{form}" for step in path.steps for form in ("untyped", "typed")]
        places += PLACES
    tests: dict[str, Callable[[Copy], None]] = {
        place: partial(goes_on, *place.split(":"), bool(places)) for place in places or PLACES}
    if sys.argv[1:] in ([], ["all"]):
        for test in (data_loads_whole, other_commands_behave, leaves_a_finished_copy,
                     marks_a_new_copy, excuses_steps_that_were_left_out):
            tests[test.__name__] = test
        # A job in the background ignores SIGINT, and its children would inherit that.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        for name in "INT", "KILL":
            tests[f"survives_SIG{name}"] = partial(survives_signal, name)
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(3) as pool:
        release = Path(scratch, "release")
        release.mkdir()
        run("git", "archive", "-o", release / "book.tar", RELEASE)
        run("tar", "-xf", "book.tar", cwd=release)
        results = list(pool.map(partial(passes, release), tests, tests.values()))
    print(f"{results.count(True)} passed, {results.count(False)} failed")
    sys.exit(0 if all(results) else 1)


if __name__ == "__main__":
    main()
