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


class unshared_property(cached_property[Result]):
    """A `cached_property` of objects that stay in one thread. Python 3.11's has one lock for all objects."""

    def __init__(self, function: Callable[[Any], Result]) -> None:
        super().__init__(function)
        self.lock = contextlib.nullcontext()


def usable_threads(asked: int) -> int:
    """`asked`, but no more than the cores that this process may use; 0 asks for all of them."""
    allotted = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(asked, allotted) if asked else allotted


def map_in_order(function: Callable[[Item], Result], items: Iterable[Item], threads: int) -> list[Result]:
    """`function` of each item, begun in their order. Only time spent in kernels and numpy runs in parallel.

    The caller is one of the threads, and the others end with the call, so calls may nest and a process may fork.
    After a fault no item is begun, and the fault of the earliest item is raised, as it would be on one thread.
    """
    waiting = deque(enumerate(items))
    results: dict[int, Result] = {}
    faults: dict[int, Exception] = {}

    def work() -> None:
        while True:
            try:
                index, item = waiting.popleft()
            except IndexError:
                return
            try:
                results[index] = function(item)
            except Exception as fault:
                faults[index] = fault
                waiting.clear()

    helpers = [threading.Thread(target=work) for _ in range(min(usable_threads(threads), len(waiting)) - 1)]
    try:
        for helper in helpers:
            helper.start()
        work()
    finally:
        # Signals reach only the main thread, which then waits for no more than the items in hand.
        waiting.clear()
        for helper in filter(threading.Thread.is_alive, helpers):
            helper.join()
    if faults:
        raise faults[min(faults)]
    return [results[index] for index in range(len(results))]


def run_side_by_side(tasks: Iterable[Callable[[], Result]], threads: int) -> list[Result]:
    """`map_in_order` for tasks of unlike kinds."""
    return map_in_order(lambda task: task(), tasks, threads)
