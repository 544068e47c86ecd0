"""How many cores a computation may use."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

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
