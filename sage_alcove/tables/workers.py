"""
Worker processes, each with a channel of its own.

In the usual pools, loky's too, all workers answer through one pipe, so one that is killed in the
middle of an answer can leave the reader waiting. Here its end is an end of file. A worker is a new
Python, so it needs no fork and no guard in the user's script, and may be the child of a daemon.
Starting Sage takes seconds; an idle worker therefore waits a little for the next table.
"""

from __future__ import annotations

import atexit
import os
import pickle
import socket
import subprocess
import sys
import threading
import time
from contextlib import suppress
from functools import lru_cache
from multiprocessing.connection import Connection
from time import monotonic

from ..arithmetic.cores import one_core
from ..arithmetic.limit import set_size_limit, size_limit
from ..coefficients.json_fields import loose_form
from ..polynomials.parents import MacdonaldPolynomials
from .pairs import Pair
from .table import product_line

_PATIENCE = 30  # seconds for which an idle worker stays
_START = "import sys; from sage_alcove.tables.workers import serve; serve(*map(int, sys.argv[1:]))"

_idle: list[Worker] = []
os.register_at_fork(after_in_child=_idle.clear)


class WorkerDied(RuntimeError):
    """A worker ended before it had answered."""


class Worker:
    """A process that computes one product at a time."""

    def __init__(self) -> None:
        ours, theirs = socket.socketpair()
        with ours, theirs:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, str(theirs.fileno()), str(os.getpid())],
                stdin=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                env={**os.environ, "PYTHONPATH": os.pathsep.join(map(str, sys.path))},
                start_new_session=True,  # Ctrl-C reaches the caller alone, which stops its workers
            )
            self.channel = Connection(ours.detach())
        self._since = 0.0

    @staticmethod
    def get() -> Worker:
        """Return an idle worker, or a new one."""
        with suppress(IndexError):
            while True:
                worker = _idle.pop()
                if worker._process.poll() is None and monotonic() - worker._since < _PATIENCE / 2:
                    return worker
                worker.kill()
        return Worker()

    def send(self, task: bytes, pair: Pair) -> None:
        """Hand over a product. If the worker has died, :meth:`receive` tells."""
        with suppress(OSError):
            self.channel.send((task, pair))

    def receive(self) -> bytes | str:
        """Return the row of the product, or why it failed."""
        try:
            return self.channel.recv()
        except (EOFError, OSError):
            self.kill()
            code = self._process.returncode
            raise WorkerDied(
                f"the worker ended with status {code}, perhaps out of memory"
            ) from None

    def release(self) -> None:
        """Let the worker wait for other work."""
        self._since = monotonic()
        _idle.append(self)

    def kill(self) -> None:
        """End the worker at once."""
        self._process.kill()
        self._process.wait()
        self.channel.close()


@atexit.register
def _dismiss() -> None:
    while _idle:
        _idle.pop().kill()


def reason(error: BaseException) -> str:
    """Return an exception as text, since the exception itself may not survive pickling."""
    return f"{type(error).__name__}: {error}"


def make_task(ring: MacdonaldPolynomials, bases: str) -> bytes:
    """Pickle the ring here: an executor would do it in a thread, where PARI crashes."""
    return pickle.dumps((ring, bases, size_limit()))


_open_task = lru_cache(1)(pickle.loads)


def _row(task: bytes, pair: Pair) -> bytes | str:
    try:
        ring, bases, limit = _open_task(task)
        set_size_limit(limit)
        left, right = (getattr(ring, letter)()[index] for letter, index in zip(bases, pair))
        with one_core():
            product = left * right
        if loose_form(ring.base_ring()) is None:
            return pickle.dumps(product)
        return product_line(pair, ring.lattice, product.dict())
    except Exception as error:
        return reason(error)


def compute(task: bytes, pair: Pair) -> bytes | str:
    """Return the row of a product, or why it failed. A user's executor runs this."""
    if threading.current_thread() is threading.main_thread():
        return _row(task, pair)
    # Dask and thread pools run tasks outside the main thread, where PARI crashes.
    worker = Worker.get()
    worker.send(task, pair)
    try:
        outcome = worker.receive()
    except WorkerDied as error:
        return reason(error)
    worker.release()
    return outcome


def serve(descriptor: int, caller: int) -> None:
    """Answer requests until the caller goes, or has none for a while."""

    def follow_caller() -> None:
        while os.getppid() == caller:
            time.sleep(0.5)
        os._exit(1)

    threading.Thread(target=follow_caller, daemon=True).start()
    channel = Connection(descriptor)
    with suppress(EOFError, OSError):
        while channel.poll(_PATIENCE):
            channel.send(_row(*channel.recv()))
    os._exit(0)
