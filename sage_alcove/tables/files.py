"""The JSON Lines file of a table: its header, its lock, and appending to it without loss."""

from __future__ import annotations

import errno
import fcntl
import json
import os
import reprlib
import struct
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO
from weakref import WeakSet

from ..arithmetic.progress import warn
from ..coefficients.json_fields import version_1
from ..sage_types import Data

FORMAT, VERSION = "sage_alcove products", 3
PathLike = str | os.PathLike[str]

_F_OFD_SETLK = 37  # on every Linux; a Python that was built against old headers lacks the name
_NO_LOCKS = errno.EINVAL, errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP
_locked: WeakSet[IO[bytes]] = WeakSet()


def json_line(data: Data) -> bytes:
    """Return one line of a table."""
    return json.dumps(data, separators=(",", ":")).encode() + b"\n"


def header_for(ring: Data, bases: str) -> Data:
    """Return the header for an encoded ring, in the oldest version that can hold it."""
    version = 1 if ring["field"] == version_1(ring["field"]) else 2
    version = VERSION if "*" in bases else version
    return {"format": FORMAT, "version": version, **ring, "bases": bases}


def read_header(path: PathLike, file: IO[bytes]) -> Data:
    """Return the first line of a file, if it claims to be a table that this version reads."""
    try:
        header = json.loads(file.readline())
    except (ValueError, RecursionError):
        header = None
    if not isinstance(header, dict) or header.get("format") != FORMAT:
        raise ValueError(f"{path} is not a table of products, by its line 1; choose another path")
    if type(version := header.get("version")) is not int or not 1 <= version <= VERSION:
        raise ValueError(
            f"{path}, line 1: the table has format version {reprlib.repr(version)}, and this "
            f"sage_alcove reads up to {VERSION}; upgrade, or choose another path"
        )
    return header


def check_header(path: PathLike, found: Data, accepted: Sequence[Data]) -> None:
    """Refuse a header that is none of those accepted; the error compares it with the first."""

    def text(data: Data) -> str:
        return json.dumps(data, sort_keys=True)

    if text(found) in map(text, accepted):
        return
    own = accepted[0]
    keys = sorted({**own, **found}, key=lambda key: key == "version")
    key = next(k for k in keys if k not in own or k not in found or text(found[k]) != text(own[k]))
    if key == "version":
        raise ValueError(f"{path}, line 1: version {found[key]} is not that of its contents")
    raise ValueError(
        f'{path}, line 1, holds a table with another "{key}": {text(found.get(key))[:500]}, '
        f"not {text(own.get(key))[:500]}; choose another path"
    )


def _lock(file: IO[bytes]) -> None:
    # Either lock belongs to this open file. A plain POSIX lock would end when any is closed.
    if sys.platform == "linux":
        try:
            whole = struct.pack("hhqqi4x", fcntl.F_WRLCK, os.SEEK_SET, 0, 0, 0)
            fcntl.fcntl(file, _F_OFD_SETLK, whole)
            return
        except OSError as error:
            if error.errno not in _NO_LOCKS:
                raise
    fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


def _leave_locks() -> None:
    """A forked worker of a user's pool must not keep the lock after the run."""
    for file in _locked:
        if not file.closed:
            with open(os.devnull, "rb") as nothing:
                os.dup2(nothing.fileno(), file.fileno(), inheritable=False)


os.register_at_fork(after_in_child=_leave_locks)


@contextmanager
def locked(path: PathLike) -> Iterator[IO[bytes]]:
    """Open a file for appending, which no other run may do until it is closed."""
    with open(path, "a+b") as file:
        _locked.add(file)
        try:
            _lock(file)
        except (BlockingIOError, PermissionError):
            raise ValueError(f"another run is writing {path}; wait for it to end") from None
        except OSError as error:
            if error.errno not in _NO_LOCKS:
                raise
            warn(
                f"the file system of {path} has no locks, so nothing keeps two runs from writing "
                "to it at once; make sure that this is the only one"
            )
        yield file


def append(file: IO[bytes], data: bytes) -> int:
    """Write to the end of the file and to the disk, and return where the data begin."""
    offset = file.seek(0, os.SEEK_END)
    file.write(data)
    file.flush()
    os.fsync(file.fileno())
    if not offset:  # the name of a new file must reach the disk too
        with suppress(OSError):
            folder = os.open(Path(file.name).resolve().parent, os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)
    return offset
