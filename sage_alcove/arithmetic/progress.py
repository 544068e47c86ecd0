"""A progress bar for long computations, shown only to a person who is watching."""

from __future__ import annotations

import multiprocessing
import sys
from collections.abc import Collection, Iterator
from time import monotonic
from typing import TypeVar

_T = TypeVar("_T")

DELAY = 2.0  # seconds before a bar appears


def in_doctest() -> bool:
    """Return whether Sage's doctests are running."""
    return getattr(sys.modules.get("sage.doctest"), "DOCTEST_MODE", False)


def _watched() -> bool:
    if in_doctest():
        return False
    if multiprocessing.parent_process() is not None:
        return False
    ipython = sys.modules.get("IPython")
    if ipython is not None and hasattr(ipython.get_ipython(), "kernel"):
        return True
    return all(stream is not None and stream.isatty() for stream in (sys.stdout, sys.stderr))


def progress(items: Collection[_T], label: str) -> Iterator[_T]:
    """
    Iterate over ``items``, with a bar on a terminal or in Jupyter once that has taken a while.
    """
    start, iterator = monotonic(), iter(items)
    for done, item in enumerate(iterator, 1):
        yield item
        if monotonic() - start >= DELAY and done < len(items) and _watched():
            from tqdm import tqdm

            yield from tqdm(iterator, label, len(items), leave=False, initial=done)
