"""Telling a user what runs: the logger, warnings, and a progress bar for whoever is watching."""

from __future__ import annotations

import inspect
import logging
import multiprocessing
import sys
import warnings
from collections.abc import Collection, Iterator
from time import monotonic
from typing import TypeVar

from .limits.cores import in_worker
from .limits.memory import watch

_T = TypeVar("_T")

_LIBRARIES = "sage_alcove", "sage", "contextlib"
DELAY = 2.0  # seconds before a bar appears
# Jupyter cannot remove one output, and would keep an empty line for it.
_GONE = "<i class=no-bar></i><style>.jp-OutputArea-child:has(.no-bar) {display: none}</style>"

logger = logging.getLogger("sage_alcove")
if "sage.cli" in sys.modules and not logger.level and logger.getEffectiveLevel() == logging.INFO:
    logger.setLevel(logging.WARNING)  # Sage's launcher has turned on INFO, and not the user


def in_doctest() -> bool:
    """Return whether Sage's doctests are running."""
    return getattr(sys.modules.get("sage.doctest"), "DOCTEST_MODE", False)


def warn(text: str) -> None:
    """Give a warning that points to the user's own line."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").split(".")[0] in _LIBRARIES:
        level, frame = level + 1, frame.f_back
    warnings.warn(text, stacklevel=level)


def _watched() -> bool:
    if in_doctest() or in_worker():
        return False
    if multiprocessing.parent_process() is not None:
        return False
    streams = sys.stdout, sys.stderr
    return in_notebook() or all(stream is not None and stream.isatty() for stream in streams)


def in_notebook() -> bool:
    """Return whether this process is a kernel of Jupyter."""
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def _with_element(rest: Iterator[_T], label: str, total: int, done: int) -> Iterator[_T]:
    """A notebook shows the browser's own bar, and would show text on stderr as an error."""
    from IPython.display import DisplayHandle

    handle, due = DisplayHandle(), 0.0
    try:
        for count, item in enumerate(rest, done):
            if monotonic() >= due:
                bar = f'<progress value="{count}" max="{total}"></progress> {count}/{total} {label}'
                (handle.update if due else handle.display)({"text/html": bar}, raw=True)
                due = monotonic() + 0.2
            watch()
            yield item
    finally:
        handle.update({"text/html": _GONE}, raw=True)


def _with_bar(rest: Iterator[_T], label: str, total: int, done: int) -> Iterator[_T]:
    from tqdm import tqdm

    class Bar(tqdm):
        monitor_interval = 0  # its monitor would be a thread that runs Python

    for item in Bar(rest, label, total, leave=False, initial=done, miniters=1):
        watch()
        yield item


def progress(items: Collection[_T], label: str) -> Iterator[_T]:
    """Iterate while watching the memory, with a bar on a terminal or in Jupyter after a while."""
    start, iterator = monotonic(), iter(items)
    for done, item in enumerate(iterator, 1):
        watch()
        yield item
        if monotonic() - start >= DELAY and done < len(items) and _watched():
            yield from (_with_element if in_notebook() else _with_bar)(
                iterator, label, len(items), done
            )
