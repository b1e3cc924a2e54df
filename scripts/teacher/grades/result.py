from __future__ import annotations

from dataclasses import dataclass, field


@dataclass
class Result:
    verdict: str = "not graded"
    details: list[str] = field(default_factory=list)
    score: int | None = None
    report: str = ""
