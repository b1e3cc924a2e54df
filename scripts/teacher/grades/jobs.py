"""Grades copies, several at once, and keeps each result for the next run."""

from __future__ import annotations

import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import asdict, dataclass, field
from pathlib import Path

import build_path
from copies import BUILD_PATH, Copy
from result import Result
from settings import JOBS, REPORTS

KEPT = REPORTS / ".graded"
SETTINGS = ("CC", "CFLAGS", "SANITIZE", "BACKEND", "PATIENCE", "CHECK_FLAGS")


@dataclass(eq=False)
class Job:
    student: str
    exercise: str
    copy: Copy
    result: Result = field(default_factory=Result)
    was_kept: bool = False


def describe_grader() -> str:
    """All that a kept result depends on, besides the copy itself."""
    listed = subprocess.run(["sh", "scripts/common/sources.sh"], capture_output=True, text=True)
    digest = hashlib.sha256(repr([sys.platform, *map(os.environ.get, SETTINGS)]).encode())
    for name in listed.stdout.splitlines():
        if not name.endswith(".md") or name.startswith("docs/diffs/"):
            digest.update(Path(name).read_bytes())
    return digest.hexdigest()


def grade_exercise(exercise: str, folder: Path) -> Result:
    report = subprocess.run(["sh", "scripts/exercises/grade.sh", exercise, folder],
                            env={**os.environ, "SCORE": "1"}, stdin=subprocess.DEVNULL,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                            encoding="UTF-8", errors="replace").stdout
    *_, before, last = ["", "", *report.splitlines()]
    verdict = re.fullmatch(r"Exercise [\d.]+: ([^:]*)(?:: (.*))?", last)
    if not verdict:
        return Result("not graded", [last], None, report)
    score = re.match(r"Score: (\d+)(?:.*?(\d+ of \d+))?", before)
    share = f"it passed {score[2]} own checks" if score and score[2] and score[1] != "0" else ""
    held = [f"it {why}" for why in re.findall(r"It (.*, so 50 is the most)", before)]
    details = [verdict[2] or "", share, *held, *re.findall(r"(?m)^files [^:]*: .*", report)]
    return Result(verdict[1], details, int(score[1]) if score else None, report)


def run(job: Job, grader: str, scratch: Path) -> Job:
    files = job.copy.contents()
    record = job.copy.root.find(".book")
    for node in record.visible() if record else []:
        files.update({f".book/{node.name}": node.content} if node.content else {})
    hashes = sorted((name, file.name) for name, file in files.items())
    key = repr([grader, job.student, job.exercise, hashes])
    kept = KEPT / hashlib.sha256(key.encode()).hexdigest()
    job.was_kept = kept.exists()
    if job.was_kept:
        job.result = Result(**json.loads(kept.read_text()))
        return job
    with tempfile.TemporaryDirectory(dir=scratch) as temporary:
        folder = Path(temporary)
        try:
            for name, file in files.items():
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(file, folder / name)
        except OSError as error:
            job.result = Result("not graded", [f"cannot write its files: {error.strerror}"])
            return job
        grade = build_path.grade if job.exercise.startswith(BUILD_PATH) else grade_exercise
        job.result = grade(job.exercise, folder)
        if job.result.verdict not in ("not graded", "ran out of time"):
            draft = KEPT / folder.name
            draft.write_text(json.dumps(asdict(job.result)))
            draft.replace(kept)
    return job


def run_all(jobs: list[Job], scratch: Path, at_once: int = JOBS) -> None:
    KEPT.mkdir(parents=True, exist_ok=True)
    grader, pool = describe_grader(), ThreadPoolExecutor(at_once)
    try:
        futures = [pool.submit(run, job, grader, scratch) for job in jobs]
        for count, job in enumerate((each.result() for each in as_completed(futures)), 1):
            print(f"{count:4} of {len(jobs)}  {job.exercise:4} {job.result.verdict:19} "
                  f"{job.student}{' (graded before)' * job.was_kept}", flush=True)
    finally:
        pool.shutdown(cancel_futures=True)
    # The clock is the one judge that company could sway, so such a copy gets a second try, alone.
    slow = [job for job in jobs if job.result.verdict == "ran out of time"]
    if slow and at_once > 1:
        run_all(slow, scratch, at_once=1)
