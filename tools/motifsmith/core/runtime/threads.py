"""Threads that cannot change a result: work is split by the data, and results come back in order."""

import contextlib
import os
import threading
from collections import deque
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")
Other = TypeVar("Other")

_thread = threading.local()


class unshared_property(cached_property[Result]):
    """A `cached_property` of objects that stay in one thread. Python 3.11's has one lock for all objects."""

    def __init__(self, function: Callable[[Any], Result]) -> None:
        super().__init__(function)
        self.lock = contextlib.nullcontext()


def usable_threads(asked: int) -> int:
    """`asked`, but no more than the cores that this process may use; 0 asks for all of them."""
    allotted = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(asked, allotted) if asked else allotted


class _Job:
    """The items of one call, and what has come of them."""

    def __init__(self, function: Callable[[Any], Any], items: list[Any]) -> None:
        self.function, self.waiting, self.in_hand = function, deque(enumerate(items)), 0
        self.results: dict[int, Any] = {}
        self.faults: dict[int, Exception] = {}

    @property
    def done(self) -> bool:
        return not self.waiting and not self.in_hand


class _Team:
    """The threads of an outermost call. One that has nothing left to do helps with the calls within."""

    def __init__(self, size: int) -> None:
        self._size, self._closed, self._changed, self._resting = size, False, threading.Condition(), 0
        self._jobs: list[_Job] = []
        self._helpers: list[threading.Thread] = []

    @property
    def idle(self) -> int:
        return self._resting + self._size - 1 - len(self._helpers)

    def do(self, job: _Job) -> None:
        with self._changed:
            self._jobs.append(job)
            self._changed.notify_all()
            for _ in range(0 if self._closed else min(self._size - 1 - len(self._helpers), len(job.waiting) - 1)):
                self._helpers.append(threading.Thread(target=self._work, args=(self._jobs[0],)))
                self._helpers[-1].start()
        self._work(job)

    def _next(self, own: _Job) -> tuple[_Job, int, Any] | None:
        """An item of `own` or else of a later job, which is part of some item in hand; None once `own` is done."""
        with self._changed:
            while not (own.done or self._closed):
                for job in self._jobs[self._jobs.index(own) :]:
                    if job.waiting:
                        job.in_hand += 1
                        return job, *job.waiting.popleft()
                self._resting += 1
                self._changed.wait()
                self._resting -= 1
        return None

    def _work(self, own: _Job) -> None:
        _thread.team = self
        while taken := self._next(own):
            job, index, item = taken
            try:
                job.results[index] = job.function(item)
            except Exception as fault:
                job.faults[index] = fault
            with self._changed:
                job.in_hand -= 1
                if job.faults:
                    job.waiting.clear()
                if job.done:
                    self._jobs.remove(job)
                    self._changed.notify_all()

    def close(self) -> None:
        """Signals reach only the main thread, which then waits for no more than the items in hand."""
        _thread.team = None
        with self._changed:
            self._closed = True
            self._changed.notify_all()
        for helper in filter(threading.Thread.is_alive, self._helpers):
            helper.join()


def map_in_order(function: Callable[[Item], Result], items: Iterable[Item], threads: int) -> list[Result]:
    """`function` of each item, begun in their order. Only time spent in kernels and numpy runs in parallel.

    The caller is one of the threads, and the others end with the outermost call, so a process may fork. Calls within
    share its threads. After a fault no item is begun, and the earliest item's fault is raised, as on one thread.
    """
    items, size = list(items), usable_threads(threads)
    if size == 1 or len(items) < 2:
        return [function(item) for item in items]
    job = _Job(function, items)
    if team := getattr(_thread, "team", None):
        team.do(job)
    else:
        with contextlib.closing(_Team(size)) as team:
            team.do(job)
    if job.faults:
        raise job.faults[min(job.faults)]
    return [job.results[index] for index in range(len(items))]


def idle_threads(threads: int) -> int:
    """How many other threads could help just now. Only work whose result is the same in any pieces may go by this."""
    team: _Team | None = getattr(_thread, "team", None)
    return team.idle if team else usable_threads(threads) - 1


def run_side_by_side(tasks: Iterable[Callable[[], Result]], threads: int) -> list[Result]:
    """`map_in_order` for tasks of unlike kinds."""
    return map_in_order(lambda task: task(), tasks, threads)


def both(first: Callable[[], Result], second: Callable[[], Other], threads: int) -> tuple[Result, Other]:
    """Two tasks side by side, whose results are of unlike types."""
    results: list[Any] = run_side_by_side((first, second), threads)
    return results[0], results[1]
