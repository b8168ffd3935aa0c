import threading

import pytest

from motifsmith.core.runtime.threads import both, idle_threads, map_in_order, unshared_property

PATIENCE = 30


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: {0, 1}, raising=False)


def test_results_keep_their_order_when_a_later_item_ends_first():
    second_done = threading.Event()

    def task(item):
        assert item or second_done.wait(PATIENCE)
        second_done.set()
        return map_in_order(lambda factor: item * factor, [1, 10], 2)

    assert map_in_order(task, range(3), 2) == [[0, 0], [1, 10], [2, 20]]
    assert map_in_order(task, [], 2) == []


def test_a_thread_with_nothing_left_helps_with_a_call_within_and_no_third_joins():
    both_begun, seen = threading.Barrier(2, timeout=PATIENCE), set()

    def within(item):
        seen.add(threading.get_ident())
        both_begun.wait()
        return item

    assert both(lambda: "quick", lambda: map_in_order(within, range(6), 2), 2) == ("quick", list(range(6)))
    assert len(seen) == 2


def test_threads_count_as_idle_only_while_they_have_no_item():
    both_begun = threading.Barrier(2, timeout=PATIENCE)

    def idle_while_both_work(_):
        both_begun.wait()
        idle = idle_threads(2)
        both_begun.wait()
        return idle

    assert (idle_threads(1), idle_threads(2), idle_threads(8)) == (0, 1, 1)
    assert map_in_order(idle_while_both_work, range(2), 2) == [0, 0]


def test_a_fault_in_a_call_within_reaches_the_outermost_caller():
    with pytest.raises(ZeroDivisionError):
        map_in_order(lambda row: map_in_order(lambda column: 1 / (row - column), range(2, 9), 2), range(4), 2)


def test_the_fault_of_the_earliest_item_is_raised_and_no_more_are_begun():
    second_failed, begun = threading.Event(), []

    def task(item):
        begun.append(item)
        assert item or second_failed.wait(PATIENCE)
        second_failed.set()
        raise ValueError(f"item {item}")

    with pytest.raises(ValueError, match="item 0"):
        map_in_order(task, range(9), 2)
    assert sorted(begun) == [0, 1]


def test_two_objects_work_out_an_unshared_property_at_once_and_keep_it():
    both_begun = threading.Barrier(2, timeout=PATIENCE)

    class Slow:
        @unshared_property
        def turn(self):
            return both_begun.wait()

    objects = [Slow(), Slow()]
    assert map_in_order(lambda each: each.turn, objects, 2) == [each.turn for each in objects]


def test_an_interrupt_leaves_no_thread_running():
    before, both_begun = threading.enumerate(), threading.Barrier(2, timeout=PATIENCE)

    def task(item):
        if item < 2:
            both_begun.wait()
        if threading.current_thread() in before:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        map_in_order(task, range(9), 2)
    assert threading.enumerate() == before
