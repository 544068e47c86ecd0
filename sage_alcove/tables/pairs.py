"""Reading a list of pairs of indices that a person typed, or saved from a spreadsheet."""

from __future__ import annotations

import codecs
import re
from pathlib import Path
from typing import Any

from ..roots.indices import Index
from ..roots.lattices import Lattice

Pair = tuple[Index, Index]

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_SEPARATORS = re.compile(r"""((?:[PE](?=\[)|[\s,;|*()\[\]{}"'‘’“”])+)""")
_INTEGER = re.compile(r"([-+]?[0-9]+)(?:\.00?)?")
_COMMENT = re.compile(r"#(?<!##)(\s.*)?$|\x1a")  # not a spreadsheet's #REF! or ###
_DATA = re.compile(r"[-+.]?\d|#")
_COLUMN = re.compile(r"(?:(mu|\u03bc|\u00b5)|lambda|lam|\u03bb)_?(\d*)", re.IGNORECASE)
_DASHES = dict.fromkeys(map(ord, "\N{MINUS SIGN}\N{EN DASH}"), "-")


def _text(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        # Digits are the same in every code page, and a letter is refused or in a heading.
        text = data.decode("cp1252", errors="replace")
    return text.replace("\N{ZERO WIDTH NO-BREAK SPACE}", "").translate(_DASHES)


def read_pair(lattice: Lattice, bases: str, pair: Any) -> Pair:
    """Return the two checked indices of a product."""
    if not isinstance(pair, (list, tuple)) or len(pair) != 2:
        raise ValueError(f"{pair!r} is not a pair of indices; give (mu, lam)")
    return lattice.read(pair[0], bases[0] == "P"), lattice.read(pair[1], bases[1] == "P")


def _check_heading(cells: list[str]) -> None:
    columns = [
        (not match[1], int(match[2] or 0)) for match in map(_COLUMN.fullmatch, cells) if match
    ]
    if columns != sorted(columns):
        raise ValueError("the columns must hold the coordinates of mu and then of lambda, in order")


def _numbers(cells: list[str], separators: list[str], size: int) -> list[int]:
    matches = [_INTEGER.fullmatch(cell) for cell in cells]
    if None in matches:
        raise ValueError(f"{cells[matches.index(None)]!r} is not an integer")
    if len(cells) != 2 * size:
        raise ValueError(f"there are {len(cells)} numbers, and a pair of indices needs {2 * size}")
    inner = {re.sub(r"""[\s"']""", "", x) for k, x in enumerate(separators, 1) if k != size}
    if len(inner) > 1:
        raise ValueError(f"the numbers do not fall into two groups of {size}")
    return [int(match[1]) for match in matches if match]


def read_pairs(path: Any, lattice: Lattice, bases: str) -> list[Pair]:
    """
    Return the pairs in a text file, one on each line.

    Commas, semicolons, tabs, spaces, brackets and quotes all separate numbers. Blank rows,
    comments after ``#`` and a space, and headings above the first pair are passed over.
    """
    pairs: list[Pair] = []
    for number, line in enumerate(re.split(r"\r\n|\r|\n", _text(Path(path).read_bytes())), 1):
        pieces = _SEPARATORS.split(f" {_COMMENT.sub('', line)} ")[2:-2]
        cells, separators = pieces[::2], pieces[1::2]
        try:
            if not cells or not (pairs or any(map(_DATA.match, cells))):
                _check_heading(cells)
                continue
            numbers = _numbers(cells, separators, lattice.size)
            pairs.append(
                read_pair(lattice, bases, (numbers[: lattice.size], numbers[lattice.size :]))
            )
        except ValueError as error:
            raise ValueError(f"{path}, line {number}: {error}; correct that line") from None
    if not pairs:
        raise ValueError(f"{path} lists no pair; write one on each line, such as 1,0 0,1")
    return pairs
