"""
Worker processes, each with its own channel to the caller.

In the usual process pools, all workers answer through one pipe. A worker that is killed in the
middle of an answer can then leave the reader waiting for ever. With a channel for each worker, its
death shows as an end of file. Each worker is a new Python process, so it needs no fork and no
``__main__`` guard in the user's script, and it may be the child of a daemon. Starting Sage takes
seconds, so an idle worker waits a little for the next table before it exits.
"""

from __future__ import annotations

import atexit
import os
import pickle
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from functools import lru_cache
from multiprocessing.connection import Connection
from time import monotonic
from typing import NamedTuple, NoReturn

from ..arithmetic.limits.cores import as_worker, cores
from ..arithmetic.limits.memory import chosen_limit, in_use, memory_limit, set_memory_limit
from ..arithmetic.limits.size import set_size_limit, size_limit
from ..coefficients.json_fields import loose_form
from .factors import factors
from .pairs import Pair
from .table import product_line

_PATIENCE = 30  # seconds for which an idle worker stays
_START = "import sys; from sage_alcove.tables.workers import serve; serve(*sys.argv[1:])"
_THREADS = (
    "SAGE_NUM_THREADS",
    "SAGE_NUM_THREADS_PARALLEL",
    "OPENBLAS_NUM_THREADS",
    "OMP_NUM_THREADS",
)

_idle: list[Worker] = []
_serving: dict[Worker, bytes] = {}  # those that threads of a user's executor wait for, by run
_stopped: set[bytes] = set()
os.register_at_fork(after_in_child=_idle.clear)
os.register_at_fork(after_in_child=_serving.clear)


class Task(NamedTuple):
    """
    What the products of one ``run`` share.

    ``problem`` is the pickled ring with the bases: an executor would pickle in a thread, where PARI
    crashes. ``sharers`` divide the ``memory``, or the default of their machine if that is ``None``.
    They are 0 if it is not known yet how many tasks a machine will run.
    """

    run: bytes
    problem: bytes
    size: float
    memory: float | None
    sharers: int = 1


class WorkerDied(RuntimeError):
    """A worker ended before it had answered."""


class Worker:
    """A process that computes one product at a time."""

    def __init__(self) -> None:
        self._folder = tempfile.mkdtemp(prefix="sage_alcove_")  # Sage makes its own in here
        environment = {**os.environ, **dict.fromkeys(_THREADS, "1"), "TMPDIR": self._folder}
        ours, theirs = socket.socketpair()
        with ours, theirs:
            for end in (ours, theirs):
                end.setblocking(True)  # whatever socket.setdefaulttimeout says
            arguments = str(theirs.fileno()), str(os.getpid()), self._folder
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, *arguments],
                stdin=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                env={**environment, "PYTHONPATH": os.pathsep.join(map(str, sys.path))},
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

    def send(self, task: Task, pair: Pair) -> None:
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

    def interrupt(self) -> None:
        """End the process. Whoever waits for its answer clears up."""
        self._process.kill()

    def kill(self) -> None:
        """End the worker at once."""
        self._process.kill()
        self._process.wait()
        self.channel.close()
        shutil.rmtree(self._folder, ignore_errors=True)


@atexit.register
def dismiss_idle() -> None:
    """End the workers that wait for work."""
    with suppress(IndexError):
        while True:
            _idle.pop().kill()


def reason(error: BaseException) -> str:
    """Return an exception as text, since the exception itself may not survive pickling."""
    return f"{type(error).__name__}: {error}"


_open_problem = lru_cache(1)(pickle.loads)


def _row(task: Task, pair: Pair) -> bytes | str:
    before = size_limit(), chosen_limit()  # a user's executor may run this in the user's process
    try:
        ring, bases = _open_problem(task.problem)
        set_size_limit(task.size)
        set_memory_limit(task.memory)
        set_memory_limit(max(memory_limit() / task.sharers, 1))
        left, right = (basis[index] for basis, index in zip(factors(ring, bases), pair))
        with as_worker():
            product = left * right
            if loose_form(ring.params.field) is None:
                return pickle.dumps(product)
            return product_line(pair, product)
    except Exception as error:
        return reason(error)
    finally:
        set_size_limit(before[0])
        set_memory_limit(before[1])


def _with_share(task: Task) -> Task:
    """Keep to the memory limit of a Dask worker, which Dask does not apply to its children."""
    task = task._replace(sharers=task.sharers or cores())
    if (dask := sys.modules.get("distributed")) is not None:
        with suppress(ValueError):  # this is no worker of Dask
            worker = dask.get_worker()
            if limit := worker.memory_manager.memory_limit:
                share = (task.memory or memory_limit()) / task.sharers
                own = max(0.9 * limit - in_use(), 1) / worker.state.nthreads
                return task._replace(memory=max(min(share, own), 1), sharers=1)
    return task


def compute(task: Task, pair: Pair) -> bytes | str:
    """Return the row of a product, or why it failed. A user's executor runs this."""
    task = _with_share(task)
    if threading.current_thread() is threading.main_thread():
        return _row(task, pair)
    # Dask and thread pools run tasks outside the main thread, where PARI crashes.
    _serving[worker := Worker.get()] = task.run
    try:
        if task.run in _stopped:
            worker.interrupt()
        worker.send(task, pair)
        outcome = worker.receive()
    except WorkerDied as error:
        return reason(error)
    finally:
        del _serving[worker]
    worker.release()
    return outcome


def stop(run: bytes) -> None:
    """End the products of a run that threads of this process have begun, or are about to."""
    _stopped.add(run)
    for worker, own in _serving.copy().items():
        if own == run:
            worker.interrupt()


def serve(descriptor: str, caller: str, folder: str) -> None:
    """Answer requests until the caller goes, or has none for a while."""

    def leave(status: int) -> NoReturn:
        shutil.rmtree(folder, ignore_errors=True)
        os._exit(status)

    def follow_caller(*_: object) -> None:
        if os.getppid() != int(caller):
            leave(1)

    signal.signal(signal.SIGALRM, follow_caller)  # a thread for this would run Python
    signal.setitimer(signal.ITIMER_REAL, 0.5, 0.5)
    channel = Connection(int(descriptor))
    with suppress(EOFError, OSError):
        while channel.poll(_PATIENCE):
            channel.send(_row(*channel.recv()))
    leave(0)
