"""
Stopping a running computation, when the process outgrows its memory limit or is interrupted.

Loops call :func:`watch`, which looks at the memory in use a hundred times a second. A large
allocation is announced by :func:`reserve`. An interrupt normally needs neither, but Python drops
one that is raised inside a finalizer or a callback. :func:`guarded` keeps such an interrupt, and
the next look raises it again.
"""

from __future__ import annotations

import ctypes
import gc
import resource
import sys
import threading
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache, partial, wraps
from time import monotonic
from typing import ParamSpec, TypeVar

import flint
import psutil

from ..caches import clear_caches
from .containers import memory_quota
from .size import read_limit

_T = TypeVar("_T")
_P = ParamSpec("_P")

_INTERVAL = 0.01  # seconds between two looks
_SMALL = 1 << 22  # bytes that need no look of their own
_SPARE = 1 << 25  # bytes that stay free below a limit of the system
_SMALLER = "take smaller weights, or"
_ULIMITS = (resource.RLIMIT_AS, "vms", "-v"), (resource.RLIMIT_DATA, "data", "-d")
_PACKAGE = __name__.split(".")[0]
_at_import = psutil.Process().memory_info()

_chosen: float | None = None
_next_look = 0.0
_slack = 0.0  # bytes above the limit that are let pass
_refused = False
_kept: dict[str, int] = {}  # the virtual memory at the last refusal
_dropped: list[KeyboardInterrupt] = []


@cache
def _default() -> int:
    return int(0.7 * min(psutil.virtual_memory().total, memory_quota()))


def memory_limit() -> float:
    """
    Return the number of bytes that this process may hold while it computes.

    EXAMPLES::

        sage: from sage_alcove import memory_limit
        sage: memory_limit() > 10^8
        True
    """
    return _default() if _chosen is None else _chosen


def set_memory_limit(bytes: float | None = None) -> None:
    """
    Set the number of bytes that this process, Sage included, may hold while it computes.

    Past the limit the caches are dropped. If that is not enough, the computation stops with a
    ``MemoryError``. The default is 70% of what the machine or its container allows, and
    ``Infinity`` lifts the limit.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials, set_memory_limit
        sage: M = MacdonaldPolynomials("E7")
        sage: set_memory_limit(3 * 10^8)
        sage: f = M.X()(M.m()[1,1,1,1,1,1,1])
        Traceback (most recent call last):
        ...
        MemoryError: this needs more than the limit of 300 MB for the process; take smaller
        weights, or call sage_alcove.set_memory_limit
        sage: set_memory_limit()
    """
    global _chosen, _next_look, _slack
    limit = None if bytes is None else read_limit(bytes, "the memory limit, in bytes,")
    _chosen, _next_look, _slack = limit, 0.0, 0.0


def chosen_limit() -> float | None:
    """Return the limit if it is not the default."""
    return _chosen


def in_use() -> int:
    """Return the bytes that this process holds."""
    return psutil.Process().memory_info().rss


def _require_addresses(size: int) -> None:
    """
    Raise ``MemoryError`` well before a limit of ``ulimit``, at which FLINT and Singular abort.

    These limits count virtual memory. We use at most 70% of what was free when we were imported.
    """
    global _refused
    for kind, name, option in _ULIMITS:
        if (limit := resource.getrlimit(kind)[0]) <= 0 or not hasattr(_at_import, name):
            continue
        # The addresses that a refused computation has freed stay with the process, for reuse.
        kept, free = _kept.get(name, 0), limit - getattr(_at_import, name)
        allowed = max(limit - max(0.3 * free, _SPARE), kept + (limit - kept) / 8)
        if getattr(psutil.Process().memory_info(), name) + size > allowed:
            _relieve()
            if (used := getattr(psutil.Process().memory_info(), name)) + size > allowed:
                _refused, _kept[name] = True, used
                raise MemoryError(
                    f"this needs more virtual memory than the {limit / 10**6:.0f} MB that "
                    f"ulimit {option} allows the process; {_SMALLER} raise that limit"
                )


def _give_back() -> None:
    """Return free memory to the system, which FLINT and the C library would keep."""
    gc.collect()
    flint.ctx.cleanup()
    with suppress(AttributeError, OSError):
        ctypes.CDLL(None).malloc_trim(0)


def _clear_frames(error: BaseException) -> None:
    """Free the variables of our finished calls. Clearing a user's generator would close it."""
    for frame, _ in traceback.walk_tb(error.__traceback__):
        if frame.f_globals.get("__name__", "").startswith(f"{_PACKAGE}."):
            with suppress(RuntimeError):  # it is still running
                frame.clear()


def _relieve() -> None:
    clear_caches()
    if _refused:  # a prompt keeps the last traceback, and with it all that was computed
        for error in gc.get_objects():
            if type(error) is MemoryError and _SMALLER in str(error):
                _clear_frames(error)
    _give_back()


def reserve(size: int) -> None:
    """Raise ``MemoryError`` unless ``size`` more bytes fit below the limit."""
    global _next_look, _slack, _refused
    if size < _SMALL and monotonic() < _next_look:
        return
    _raise_dropped()
    _next_look, limit = monotonic() + _INTERVAL, memory_limit()
    _require_addresses(size)
    if (used := in_use()) < 0.9 * limit:
        _slack, _refused = 0.0, False
    if used + size <= limit + _slack:
        return
    _relieve()
    # What a refused computation has freed may stay with the process, to be used again.
    allowed = limit * (1.2 if _refused else 1)
    if (needed := in_use() + size) <= allowed:
        _slack = max(needed + limit / 20 - limit, 0)  # or the caches would be dropped at each look
        return
    _refused, _next_look = True, 0.0
    raise MemoryError(
        f"this needs more than the limit of {limit / 10**6:.0f} MB for the process; {_SMALLER} "
        "call sage_alcove.set_memory_limit"
    )


def watch() -> None:
    """Raise ``MemoryError`` if the process has outgrown the limit."""
    if monotonic() >= _next_look:
        reserve(0)


def watched(items: Iterable[_T]) -> Iterator[_T]:
    """Iterate, with a look at the memory before each item."""
    for item in items:
        if monotonic() >= _next_look:
            reserve(0)
        yield item


def _keep_interrupt(
    previous: Callable[[sys.UnraisableHookArgs], object], report: sys.UnraisableHookArgs
) -> None:
    global _next_look
    if isinstance(report.exc_value, KeyboardInterrupt):  # Sage's AlarmInterrupt is one too
        _dropped[:], _next_look = [report.exc_value], 0.0
    else:
        previous(report)


def _raise_dropped() -> None:
    if _dropped and threading.current_thread() is threading.main_thread():
        raise _dropped.pop()


def guarded(function: Callable[_P, _T]) -> Callable[_P, _T]:
    """Make a computation keep its interrupts, and free what it holds if it runs out of memory."""

    @wraps(function)
    def call(*arguments: _P.args, **keywords: _P.kwargs) -> _T:
        previous, main = sys.unraisablehook, threading.current_thread() is threading.main_thread()
        try:
            if main:
                sys.unraisablehook = partial(_keep_interrupt, previous)
            return function(*arguments, **keywords)
        except MemoryError as error:
            _clear_frames(error)
            _relieve()
            raise
        finally:
            if main:
                sys.unraisablehook = previous
                _raise_dropped()

    return call
