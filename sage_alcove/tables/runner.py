"""Computing the missing products of a table on an executor."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
import time
import warnings
from collections import deque
from collections.abc import Generator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, ProcessPoolExecutor, wait
from contextlib import closing
from typing import Any

from ..arithmetic.limit import set_size_limit, size_limit
from ..arithmetic.progress import progress
from .pairs import Pair, read_pair, read_pairs
from .table import ProductTable, product_line

_REMOTE_WINDOW = 1024  # tasks handed to a user's executor at a time
_Outcomes = Generator[tuple[Pair, bytes | str | BaseException], None, None]


def _reason(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"


def _compute(ring: Any, bases: str, limit: float, pair: Pair) -> bytes | str:
    """Return the line of a product, or why it failed: an exception may not survive pickling."""
    set_size_limit(limit)
    try:
        left, right = (getattr(ring, letter)()[index] for letter, index in zip(bases, pair))
        return product_line(pair, left * right)
    except Exception as error:
        return _reason(error)


def _outcomes(executor: Any, window: int, task: tuple[Any, ...], todo: deque[Pair]) -> _Outcomes:
    """Yield results as they come. If the executor breaks, the pairs not begun stay in ``todo``."""
    running: dict[Future[bytes | str], Pair] = {}
    try:
        while todo or running:
            try:
                while todo and len(running) < window:
                    running[executor.submit(_compute, *task, todo[0])] = todo[0]
                    todo.popleft()
            except BrokenExecutor:
                if not running:
                    return
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                yield running.pop(future), future.exception() or future.result()
    finally:
        for future in running:
            future.cancel()


def _start_worker(parent: int) -> None:
    def follow_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent stops its workers
    threading.Thread(target=follow_parent, daemon=True).start()


def _in_pool(workers: int, task: tuple[Any, ...], todo: deque[Pair]) -> _Outcomes:
    # A forked worker needs no second start of Sage, and no __main__ guard in the user's script.
    pool = ProcessPoolExecutor(
        workers, multiprocessing.get_context("fork"), _start_worker, (os.getpid(),)
    )
    try:
        yield from _outcomes(pool, 2 * workers, task, todo)
    finally:
        for process in list(pool._processes.values()):
            process.kill()
        pool.shutdown()


def _locally(workers: int, task: tuple[Any, ...], todo: deque[Pair]) -> _Outcomes:
    while todo:
        for pair, outcome in _in_pool(min(workers, len(todo)), task, todo):
            if isinstance(outcome, BrokenExecutor):
                # A worker died, perhaps for lack of memory. Alone, only the culprit dies again.
                yield from _in_pool(1, task, deque([pair]))
            else:
                yield pair, outcome


def _remotely(executor: Any, task: tuple[Any, ...], todo: deque[Pair]) -> _Outcomes:
    if hasattr(executor, "get_executor"):  # a Dask client
        executor = executor.get_executor(pure=False)
    yield from _outcomes(executor, _REMOTE_WINDOW, task, todo)
    yield from ((pair, BrokenExecutor("the executor stopped working")) for pair in todo)


def product_table(ring: Any, pairs: Any, path: Any, executor: Any, bases: str) -> ProductTable:
    """Compute the products that ``path`` lacks. ``executor`` may also be a number of processes."""
    table = ProductTable(ring, bases)
    if isinstance(pairs, (str, os.PathLike)):
        pairs = read_pairs(pairs, ring.lattice, bases)
    wanted = dict.fromkeys(read_pair(ring.lattice, bases, pair) for pair in pairs)
    if executor is None:
        executor = (
            len(os.sched_getaffinity(0))
            if hasattr(os, "sched_getaffinity")
            else os.cpu_count() or 1
        )
    local = hasattr(executor, "__index__")
    if executor < 1 if local else not hasattr(executor, "submit"):
        raise ValueError(
            f"give a concurrent.futures executor or a number of processes, not {executor!r}"
        )
    with table._appending(path) as file:
        todo = deque(pair for pair in wanted if pair not in table._rows)
        task, count = (ring, bases, size_limit()), len(todo)
        source = _locally(int(executor), task, todo) if local else _remotely(executor, task, todo)
        with closing(source):
            for _ in progress(range(count), "products"):
                pair, outcome = next(source)
                if isinstance(outcome, bytes):
                    table._add(pair, outcome, file)
                else:
                    table.failures[pair] = outcome if isinstance(outcome, str) else _reason(outcome)
    if table.failures:
        warnings.warn(
            f"{len(table.failures)} products failed; table.failures says why", stacklevel=3
        )
    return table
