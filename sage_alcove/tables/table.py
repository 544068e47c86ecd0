"""A table of products, and its JSON Lines file. The manual describes the format."""

from __future__ import annotations

import fcntl
import json
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from .. import storage
from ..polynomials.parents import MacdonaldPolynomials
from ..sage_types import Data
from .pairs import Pair, read_pair
from .records import decode_ring, decode_terms, encode_ring, encode_terms

FORMAT, VERSION = "sage_alcove products", 1
_DAMAGE = (ValueError, KeyError, TypeError, IndexError, AttributeError, ZeroDivisionError)


def _line(data: Any) -> bytes:
    return json.dumps(data, separators=(",", ":")).encode() + b"\n"


def product_line(pair: Pair, product: Any) -> bytes:
    """Return the line of a table for one product."""
    return _line({"mu": pair[0], "lambda": pair[1], "terms": encode_terms(product)})


class ProductTable(Mapping[Pair, Any]):
    """
    Products, keyed by their two indices. ``ProductTable.read(path)`` opens a stored one.

    A product is decoded when it is asked for. ``failures`` gives the reason for each pair that the
    last run could not compute; such pairs are not stored, so the next run tries them again.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("A2", q=0)
        sage: table = M.product_table([((1,0), (1,0)), ((1,0), (0,1))])
        sage: table[(1,0), (0,1)], table.failures
        (P[1,1] + (t^2 + t + 1)*P[0,0], {})
    """

    def __init__(self, ring: Any, bases: str) -> None:
        if bases not in ("PP", "EP", "EE"):
            raise ValueError(f'bases is "PP", "EP" or "EE", not {bases!r}')
        self.ring, self.bases = ring, bases
        self.failures: dict[Pair, str] = {}
        self._header = {"format": FORMAT, "version": VERSION, **encode_ring(ring), "bases": bases}
        self._path: Path | None = None
        self._rows: dict[Pair, Any] = {}  # a line, or where it begins in the file

    def __reduce__(self) -> storage.Reduction:
        lines = {pair: self._row(pair) for pair in self}
        return storage.reduce("table", self.ring, self.bases, lines, self.failures)

    def __repr__(self) -> str:
        failed = f", and {len(self.failures)} failed" if self.failures else ""
        return f"Table of {len(self)} products {'*'.join(self.bases)} of {self.ring}{failed}"

    def __len__(self) -> int:
        return len(self._rows)

    def __iter__(self) -> Iterator[Pair]:
        return iter(sorted(self._rows))

    def __contains__(self, pair: Any) -> bool:
        return read_pair(self.ring.lattice, self.bases, pair) in self._rows

    def _row(self, pair: Pair) -> bytes:
        if self._path is None:
            return self._rows[pair]
        with self._path.open("rb") as file:
            file.seek(self._rows[pair])
            return file.readline()

    def _pair(self, data: Any) -> Pair:
        return read_pair(self.ring.lattice, self.bases, (data["mu"], data["lambda"]))

    def __getitem__(self, pair: Any) -> Any:
        pair = read_pair(self.ring.lattice, self.bases, pair)
        line = self._row(pair)
        try:
            data = json.loads(line)
            if self._pair(data) != pair:
                raise ValueError("the file has changed since it was read")
            return decode_terms(getattr(self.ring, self.bases[0])(), data["terms"])
        except _DAMAGE as error:
            raise ValueError(f"{self._path}: the product for {pair} is damaged ({error})") from None

    @classmethod
    def read(cls, path: Any) -> ProductTable:
        """
        Return the table in a file, which stays as it is. An unfinished last line is passed over.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials, ProductTable
            sage: path = tmp_filename()
            sage: _ = MacdonaldPolynomials("A1", q=0).product_table([(1, 1)], path)
            sage: dict(ProductTable.read(path))
            {((1,), (1,)): P[2] + (t + 1)*P[0]}
        """
        with open(path, "rb") as file:
            header = _read_header(path, file)
            try:
                table = cls(decode_ring(header), header["bases"])
            except _DAMAGE as error:
                raise ValueError(f"{path}, line 1: the header is damaged ({error!r})") from None
            table._scan(path, file)
        return table

    def _scan(self, path: Any, file: IO[bytes]) -> int:
        """Note where each product begins, and return the end of the last whole one."""
        self._path, end = Path(path).resolve(), file.tell()
        for number, line in enumerate(file, 2):
            try:
                if line.strip():
                    data = json.loads(line)
                    if not isinstance(data["terms"], list):
                        raise ValueError("its terms are no list")
                    self._rows[self._pair(data)] = end
            except _DAMAGE as error:
                if not line.endswith(b"\n") and re.match(rb'\{"mu":|(\{("(m(u"?)?)?)?)?\0*$', line):
                    break  # a run was killed while it wrote this line
                raise ValueError(
                    f"{path}, line {number} is not a product ({error}); delete that line, and the "
                    "next run computes it again"
                ) from None
            end += len(line)
        return end

    @contextmanager
    def _appending(self, path: Any) -> Iterator[IO[bytes] | None]:
        """Open a file for more products. Nothing is written to one that holds anything else."""
        if path is None:
            yield None
            return
        with open(path, "a+b") as file:
            try:
                fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except (BlockingIOError, PermissionError):
                raise ValueError(f"another run is writing {path}; wait for it to end") from None
            header = _line(self._header)
            file.seek(0)
            if header.startswith(file.read(len(header) + 1)):
                file.truncate(0)
                file.write(header)
                file.flush()
            file.seek(0)
            found = _read_header(path, file)
            for key in {**self._header, **found}:
                if found.get(key) != self._header.get(key):
                    raise ValueError(
                        f'{path} holds a table with another "{key}": {json.dumps(found.get(key))}, '
                        f"not {json.dumps(self._header.get(key))}; choose another path"
                    )
            end = self._scan(path, file)
            file.truncate(end)
            file.seek(end - 1)
            if file.read(1) != b"\n":
                file.write(b"\n")
                file.flush()
            yield file

    def _add(self, pair: Pair, line: bytes, file: IO[bytes] | None) -> None:
        if file is None:
            self._rows[pair] = line
            return
        offset = file.seek(0, 2)
        file.write(line)
        file.flush()
        self._rows[pair] = offset


def _read_header(path: Any, file: IO[bytes]) -> dict[str, Any]:
    try:
        header = json.loads(file.readline())
    except ValueError:
        header = None
    if not isinstance(header, dict) or header.get("format") != FORMAT:
        raise ValueError(f"{path} is not a table of products; choose another path")
    if header.get("version") != VERSION:
        raise ValueError(
            f"{path} has format version {header.get('version')}, and this sage_alcove reads "
            f"{VERSION}; upgrade, or choose another path"
        )
    return header


@storage.reader("table")
def _stored(ring: MacdonaldPolynomials, bases: str, lines: Data, failures: Data) -> ProductTable:
    table = ProductTable(ring, bases)
    table._rows, table.failures = lines, failures
    return table
