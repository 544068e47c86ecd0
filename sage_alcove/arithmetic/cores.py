"""How many cores a computation may use."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import TypeVar

_A = TypeVar("_A")
_B = TypeVar("_B")
_shared = False


def cores() -> int:
    """Return the number of cores that this process may use, which is 1 inside a table's worker."""
    if _shared:
        return 1
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


@contextmanager
def one_core() -> Iterator[None]:
    """Keep to one core, because other workers need the rest."""
    global _shared
    before, _shared = _shared, True
    try:
        yield
    finally:
        _shared = before


def in_threads(function: Callable[[_A], _B], items: Sequence[_A]) -> Iterator[_B]:
    """Map a function that mostly leaves Python's lock alone. An interrupt cancels what waits."""
    if (count := min(cores(), len(items))) < 2:
        yield from map(function, items)
        return
    pool = ThreadPoolExecutor(count)
    try:
        yield from pool.map(function, items)
    finally:
        pool.shutdown(cancel_futures=True)
