"""A table of products, in memory or in a file. The manual describes the format."""

from __future__ import annotations

import json
import os
import pickle
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from .. import storage
from ..coefficients.json_fields import DAMAGE, exact_form, loose_form
from ..coefficients.json_form import require
from ..internal import HidesInternals, internal
from ..polynomials.element import Polynomial
from ..polynomials.parents import MacdonaldPolynomials
from ..sage_types import Data, Input
from .factors import factors, letters, read_bases
from .files import PathLike, append, check_header, header_for, json_line, locked, read_header
from .pairs import Pair, read_pair
from .records import (
    RING_KEYS,
    check_index,
    check_terms,
    decode_ring,
    decode_terms,
    encode_ring,
    encode_terms,
)

_CUT_OFF = re.compile(rb'\{"mu":|(\{("(m(u"?)?)?)?)?\0*$')


def product_line(pair: Pair, product: Polynomial) -> bytes:
    """Return the line of a table for one product."""
    return json_line({"mu": pair[0], "lambda": pair[1], "terms": encode_terms(product)})


class ProductTable(HidesInternals, Mapping[Pair, Polynomial]):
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

    _public_attributes = ("ring", "bases", "failures")

    def __init__(self, ring: MacdonaldPolynomials, bases: str) -> None:
        self.ring, self.bases = ring, read_bases(bases)
        self._basis, _ = factors(ring, self.bases)
        self.failures: dict[Pair, str] = {}
        field = ring.params.field
        self._form = exact_form(field) or loose_form(field)
        self._path: Path | None = None
        self._places: dict[Pair, tuple[int, int]] = {}  # the offset and number of a line
        self._lines = 0
        self._rows: dict[Pair, bytes | Polynomial] = {}  # without a file

    def __reduce__(self) -> storage.Reduction:
        rows = {pair: self._row(pair) for pair in self}
        return storage.reduce("table", self.ring, self.bases, rows, self.failures)

    def __repr__(self) -> str:
        failed = f", and {len(self.failures)} failed" if self.failures else ""
        return (
            f"Table of {len(self)} products {'*'.join(letters(self.bases))} of {self.ring}{failed}"
        )

    def __len__(self) -> int:
        return len(self._places or self._rows)

    def __iter__(self) -> Iterator[Pair]:
        return iter(sorted(self._places or self._rows))

    def __contains__(self, pair: Input) -> bool:
        return read_pair(self.ring.lattice, self.bases, pair) in (self._places or self._rows)

    def _row(self, pair: Pair) -> bytes | Polynomial:
        if self._path is None:
            return self._rows[pair]
        with self._path.open("rb") as file:
            file.seek(self._places[pair][0])
            return file.readline()

    def _checked(self, line: bytes) -> tuple[Pair, Data]:
        """Return the pair and the terms in a line, which Sage has not seen yet."""
        data = json.loads(line)
        whole = type(data) is dict and data.keys() >= {"mu", "lambda", "terms"}
        require(whole, data, "a mu, a lambda and their terms")
        check_terms(self._basis, self._form, data["terms"])
        pair = check_index(data["mu"]), check_index(data["lambda"])
        return read_pair(self.ring.lattice, self.bases, pair), data["terms"]

    def _damaged(self, number: int, error: Exception) -> ValueError:
        return ValueError(
            f"{self._path}, line {number} is damaged ({error}); delete that line, and the next run "
            "computes it again"
        )

    def __getitem__(self, pair: Input) -> Polynomial:
        pair = read_pair(self.ring.lattice, self.bases, pair)
        if not isinstance(line := self._row(pair), bytes):
            return line
        try:
            found, terms = self._checked(line)
            if found != pair:
                raise ValueError("the file has changed since it was read")
            return decode_terms(self._basis, terms)
        except DAMAGE as error:
            raise self._damaged(self._places.get(pair, (0, 0))[1], error) from None

    @classmethod
    def read(cls, path: PathLike) -> ProductTable:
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
            header = read_header(path, file)
            try:
                unknown = header.keys() - RING_KEYS - {"format", "version", "bases"}
                require(not unknown, sorted(unknown), "part of the format")
                table = cls(decode_ring(header), header.get("bases"))
                needed = header_for({"field": header["field"]}, table.bases)["version"]
                require(
                    header["version"] == needed, header["version"], "the version of its contents"
                )
            except DAMAGE as error:
                raise ValueError(f"{path}, line 1: the header is damaged ({error})") from None
            table._scan(path, file)
        return table

    def _scan(self, path: PathLike, file: IO[bytes]) -> int:
        """Check each product and note where it begins. Return the end of the last whole one."""
        self._path, end, self._lines = Path(path).resolve(), file.tell(), 1
        for line in file:
            try:
                if line.strip():
                    self._places[self._checked(line)[0]] = end, self._lines + 1
            except DAMAGE as error:
                unfinished = isinstance(error, (json.JSONDecodeError, UnicodeDecodeError))
                if unfinished and not line.endswith(b"\n") and _CUT_OFF.match(line):
                    break  # a run was killed while it wrote this line
                raise self._damaged(self._lines + 1, error) from None
            end, self._lines = end + len(line), self._lines + 1
        return end

    def _headers(self, path: PathLike) -> list[Data]:
        """Return the header to write, and the one that version 1 wrote for the same ring."""
        field = self.ring.params.field
        forms = [exact_form(field), loose_form(field)]
        if forms[0] is None and not (forms[1] and os.path.exists(path) and os.path.getsize(path)):
            raise ValueError(
                f"{field} has no stored form; take a finite or number field or functions over one, "
                "within the limits that the manual states, or leave out the path and save the table"
            )
        rings = (encode_ring(self.ring.lattice, self.ring.params, form) for form in forms if form)
        headers = [header_for(ring, self.bases) for ring in rings]
        if forms[0] is not None:
            decode_ring(headers[0])  # nothing is written that could not be read
        return headers

    @contextmanager
    @internal
    def appending(self, path: PathLike | None) -> Iterator[IO[bytes] | None]:
        """Open a file for more products. Nothing is written to one that holds anything else."""
        if path is None:
            yield None
            return
        headers = self._headers(path)
        with locked(path) as file:
            lines = [json_line(header) for header in headers]
            file.seek(0)
            start = file.read(max(map(len, lines)) + 1)
            if any(line.startswith(start) for line in lines):
                file.truncate(0)
                append(file, lines[0])
            file.seek(0)
            check_header(path, read_header(path, file), headers)
            end = self._scan(path, file)
            file.truncate(end)
            file.seek(end - 1)
            if file.read(1) != b"\n":
                append(file, b"\n")
            yield file

    @internal
    def add_row(self, pair: Pair, row: bytes, file: IO[bytes] | None) -> None:
        """Store the row that a worker has sent."""
        if file is not None:
            self._places[pair] = append(file, row), self._lines + 1
            self._lines += 1
        elif row.startswith(b"{"):
            self._rows[pair] = row
        else:
            self._rows[pair] = pickle.loads(row)


@storage.reader("table")
def _stored(ring: MacdonaldPolynomials, bases: str, lines: Data, failures: Data) -> ProductTable:
    table = ProductTable(ring, bases)
    table._rows, table.failures = lines, failures
    return table
