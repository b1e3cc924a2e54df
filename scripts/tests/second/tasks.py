"""Runs generators in one thread. Each yields what it waits for, and is sent what was ready."""

import heapq
import itertools
import math
import selectors
import socket
import time
from collections import deque
from typing import Callable, Generator, NamedTuple, Optional

READ, WRITE = selectors.EVENT_READ, selectors.EVENT_WRITE
NEVER = math.inf
LONGEST_SLEEP = 86400


class Wait(NamedTuple):
    until: float = NEVER
    sock: Optional[socket.socket] = None
    events: int = 0


END_OF_TURN = Wait(-math.inf)  # goes on when every other task has run, with no poll between
NEXT_TURN = Wait(0)
Task = Generator[Wait, int, None]


def after(seconds: float) -> float:
    return time.monotonic() + seconds


class Scheduler:
    current: Task

    def __init__(self, trace: Callable[[str], None]):
        self.trace = trace
        self.selector = selectors.DefaultSelector()
        self.runnable: deque[tuple[Task, Optional[int]]] = deque()
        self.late: deque[tuple[Task, Optional[int]]] = deque()
        self.waits: dict[Task, Wait] = {}
        self.alarms: list[tuple[float, int, Task, Wait]] = []
        self.order = itertools.count()
        self.stop_reason = ""

    def spawn(self, task: Task) -> Task:
        self.runnable.append((task, None))
        return task

    def wake(self, task: Task, events: int = 0) -> None:
        wait = self.waits.pop(task, None)
        if wait:
            if wait.sock and wait.events:
                self.selector.unregister(wait.sock)
            self.runnable.append((task, events))

    def cancel(self, task: Optional[Task]) -> None:
        if task:
            self.wake(task)
            task.close()

    def resume(self, task: Task, events: Optional[int]) -> None:
        self.current = task
        try:
            wait = next(task) if events is None else task.send(events)
        except StopIteration:
            return
        if wait is END_OF_TURN:
            self.late.append((task, 0))
            return
        self.waits[task] = wait
        if wait.sock and wait.events:
            self.selector.register(wait.sock, wait.events, task)
        if wait.until != NEVER:
            heapq.heappush(self.alarms, (wait.until, next(self.order), task, wait))

    def next_alarm(self) -> float:
        if len(self.alarms) > 2 * len(self.waits):
            self.alarms = sorted(each for each in self.alarms if self.waits.get(each[2]) is each[3])
        while self.alarms:
            until, _, task, wait = self.alarms[0]
            if self.waits.get(task) is wait:
                return until
            heapq.heappop(self.alarms)
        return NEVER

    def run(self) -> None:
        for turn in itertools.count(1):
            self.trace(f"round #{turn}")
            while self.runnable or self.late:
                self.resume(*(self.runnable or self.late).popleft())
            if self.stop_reason:
                return
            seconds = min(max(self.next_alarm() - time.monotonic(), 0), LONGEST_SLEEP)
            self.trace(f"dozing for up to {seconds:.3f} s")
            for key, events in self.selector.select(seconds):
                for direction, word in (READ, "readable"), (WRITE, "writable"):
                    if events & direction:
                        self.trace(f"fd {key.fd} is {word}")
                self.wake(key.data, events)
            while self.next_alarm() <= time.monotonic():
                self.wake(self.alarms[0][2])
