"""Computing the missing products of a table, in local workers or on a user's executor."""

from __future__ import annotations

import os
import pickle
import warnings
from collections import Counter, deque
from collections.abc import Callable, Generator
from concurrent.futures import CancelledError, Future
from contextlib import closing, suppress
from functools import partial
from multiprocessing.connection import wait
from queue import SimpleQueue
from typing import Protocol, runtime_checkable

from ..arithmetic.limits.cores import cores
from ..arithmetic.limits.memory import chosen_limit, memory_limit
from ..arithmetic.limits.size import size_limit
from ..arithmetic.progress import progress
from ..coefficients.scalars import read_integer
from ..polynomials.parents import MacdonaldPolynomials
from ..sage_types import Input
from .files import PathLike
from .pairs import Pair, read_pair, read_pairs
from .table import ProductTable
from .workers import Task, Worker, WorkerDied, compute, dismiss_idle, reason, stop

_REMOTE_WINDOW = 1024  # tasks handed to a user's executor at a time
_Outcomes = Generator[tuple[Pair, bytes | str | BaseException], None, None]


@runtime_checkable
class _Executor(Protocol):
    def submit(
        self, function: Callable[..., bytes | str], /, *arguments: object
    ) -> Future[bytes | str]: ...


@runtime_checkable
class _DaskClient(Protocol):
    def get_executor(self, pure: bool) -> _Executor: ...
    def nthreads(self) -> dict[str, int]: ...

    def run(self, function: Callable[[bytes], None], run: bytes, /, on_error: str) -> object: ...


def _in_workers(count: int, task: Task, todo: deque[Pair]) -> _Outcomes:
    busy: dict[Worker, Pair] = {}
    try:
        while todo or busy:
            while todo and len(busy) < count:
                busy[worker := Worker.get()] = todo.popleft()
                worker.send(task, busy[worker])
            ready = wait([worker.channel for worker in busy])
            worker = next(worker for worker in busy if worker.channel in ready)
            outcome: bytes | str | WorkerDied
            try:
                outcome = worker.receive()
            except WorkerDied as error:
                outcome = error
            pair = busy.pop(worker)
            if not isinstance(outcome, WorkerDied):
                worker.release()
            yield pair, outcome
    finally:
        for worker in busy:
            worker.kill()


def _locally(count: int, task: Task, todo: deque[Pair]) -> _Outcomes:
    # A product may fail for lack of memory. Alone, it has all of it, and only the culprit dies.
    again: deque[Pair] = deque()
    task = task._replace(memory=memory_limit(), sharers=max(1, min(count, len(todo))))
    with closing(_in_workers(count, task, todo)) as outcomes:
        for pair, outcome in outcomes:
            short = isinstance(outcome, str) and outcome.startswith("MemoryError")
            if isinstance(outcome, WorkerDied) or (short and task.sharers > 1):
                again.append(pair)
            else:
                yield pair, outcome
    if again:
        dismiss_idle()
        yield from _in_workers(1, task._replace(sharers=1), again)


def _remotely(
    executor: _Executor, count: int, stop: Callable[[bytes], None], task: Task, todo: deque[Pair]
) -> _Outcomes:
    task = task._replace(sharers=min(count, len(todo)))
    running: dict[Future[bytes | str], Pair] = {}
    done: SimpleQueue[Future[bytes | str]] = SimpleQueue()  # wait() would miss a cancelled one
    try:
        while todo or running:
            while todo and len(running) < _REMOTE_WINDOW:
                pair = todo.popleft()
                try:
                    running[future := executor.submit(compute, task, pair)] = pair
                except Exception as error:  # it is broken, or has been shut down
                    yield pair, error
                else:
                    future.add_done_callback(done.put)
            if running:
                pair = running.pop(future := done.get())
                if future.cancelled():
                    yield pair, CancelledError("the executor cancelled this product")
                else:
                    yield pair, future.exception() or future.result()
    finally:
        for future in running:
            future.cancel()
        if running:
            stop(task.run)


def _stop_in_cluster(client: _DaskClient, run: bytes) -> None:
    """Dask cancels only the tasks that have not begun."""
    with suppress(OSError, RuntimeError):  # the cluster has gone, and its children with it
        client.run(stop, run, on_error="ignore")


def _source(executor: Input) -> Callable[[Task, deque[Pair]], _Outcomes]:
    if isinstance(client := getattr(executor, "_client", executor), _DaskClient):
        # The threads of one machine share its memory.
        hosts: Counter[str] = Counter()
        for address, threads in client.nthreads().items():
            hosts[address.rpartition(":")[0]] += threads
        own = client.get_executor(pure=False) if client is executor else executor
        return partial(
            _remotely, own, max(hosts.values(), default=0), partial(_stop_in_cluster, client)
        )
    if isinstance(executor, _Executor):
        return partial(_remotely, executor, getattr(executor, "_max_workers", cores()), stop)
    what = "a number of processes, given in place of a concurrent.futures executor,"
    return partial(_locally, cores() if executor is None else read_integer(executor, what, 1))


def product_table(
    ring: MacdonaldPolynomials, pairs: Input, path: PathLike | None, executor: Input, bases: str
) -> ProductTable:
    """Compute the products that ``path`` lacks. ``executor`` may also be a number of processes."""
    table, source = ProductTable(ring, bases), _source(executor)
    bases = table.bases
    if isinstance(pairs, (str, os.PathLike)):
        pairs = read_pairs(pairs, ring.lattice, bases)
    wanted = dict.fromkeys(read_pair(ring.lattice, bases, pair) for pair in pairs)
    with table.appending(path) as file:
        todo = deque(pair for pair in wanted if pair not in table)
        task = Task(os.urandom(16), pickle.dumps((ring, bases)), size_limit(), chosen_limit())
        with closing(source(task, todo.copy())) as outcomes:
            for _ in progress(todo, "products"):
                pair, outcome = next(outcomes)
                if isinstance(outcome, bytes):
                    table.add_row(pair, outcome, file)
                else:
                    table.failures[pair] = outcome if isinstance(outcome, str) else reason(outcome)
    if table.failures:
        warnings.warn(
            f"{len(table.failures)} products failed; table.failures says why", stacklevel=3
        )
    return table
