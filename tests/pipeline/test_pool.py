"""The order of results. The work is Python's own functions, which a worker can import."""

import time
from functools import partial
from operator import call

import pytest

from gndld.pipeline.pool import ordered_map

SLOW = partial(time.sleep, 0.3)


def test_results_keep_their_order_when_one_worker_lags():
    tasks = [SLOW, *(partial(int, number) for number in range(40))]
    assert list(ordered_map(call, tasks, jobs=2)) == [None, *range(40)]


def test_an_error_is_raised_after_all_that_came_before_it():
    results = ordered_map(call, [SLOW, partial(int, 1), partial(int, 2), partial(int, "x"), partial(int, 4)], jobs=2)
    assert [next(results) for _ in range(3)] == [None, 1, 2]
    with pytest.raises(ValueError, match="'x'"):
        next(results)


def test_input_is_not_read_far_ahead_of_a_lagging_worker():
    tasks = iter([SLOW, *(partial(int, number) for number in range(1000))])
    results = ordered_map(call, tasks, jobs=2)
    next(results)
    results.close()
    assert len(list(tasks)) > 950
