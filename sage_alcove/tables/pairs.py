"""Reading a list of pairs of indices that a person typed, or saved from a spreadsheet."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from ..roots.indices import Index, is_sequence, show_index
from ..roots.lattices import Lattice
from ..sage_types import Input
from .factors import LETTER, letters
from .files import PathLike
from .headings import Heading, read_heading, split_cells

Pair = tuple[Index, Index]

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
# A cell in quotes, a comment (not a spreadsheet's #REF! or ###), or the end of a row.
_MARK = re.compile(
    r"""(?P<cell>(?<![^,;\t|\n]) *"(?:[^"]|"")*"(?= *(?:[,;\t|]|#\s|$)))"""
    r"|(?P<comment>#(?<!##)(?:[^\S\n].*)?$|\x1a)|\n",
    re.MULTILINE,
)
_DATA = re.compile(r"[-+.]?\d|#")
_SEPARATORS = re.compile(rf"""((?:(?:{LETTER})(?=\[)|[\s,;|*()\[\]{{}}"'‘’“”])+)""")
_NUMBER = re.compile(r"[-+]?[0-9]+(\.00?|(\.[0-9]*)?[eE][-+]?[0-9]{1,2})?")
_DECORATION = re.compile(
    r"\s*(```|~~~).*|[\s|:+=-]*[-=]{3}[\s|:+=-]*"
)  # Markdown's fences and rules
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


def _rows(text: str) -> Iterator[tuple[int, str, str]]:
    """Yield each row with the number of its first line, whole and without its comment."""
    text = re.sub(r"\r\n?", "\n", text) + "\n"
    number, start, end, line = 1, 0, 0, ""
    for mark in _MARK.finditer(text):
        line += text[end : mark.start()] + (mark["cell"] or "").replace("\n", " ")
        end = mark.end()
        if mark[0] == "\n":
            yield number, text[start : mark.start()], line
            number, start, line = number + text.count("\n", start, end), end, ""


def read_pair(lattice: Lattice, bases: str, pair: Input) -> Pair:
    """Return the two checked indices of a product."""
    if not is_sequence(pair) or len(pair := list(pair)) != 2:
        raise ValueError(f"{pair!r} is not a pair of indices; give (mu, lam)")
    mu, lam = (
        lattice.read(index, letter.startswith("P"), lattice.is_gl and letter.endswith("_star"))
        for index, letter in zip(pair, letters(bases))
    )
    return mu, lam


class _Factor(NamedTuple):
    letter: str
    numbers: list[int]


def _integer(cell: str) -> int:
    if not _NUMBER.fullmatch(cell) or (value := Decimal(cell)) != value.to_integral_value():
        raise ValueError(f"{cell!r} is not an integer")
    if value.as_tuple().exponent not in range(-99, 3):
        raise ValueError(f"{cell!r} may have been rounded")
    return int(value)


def _factors(text: str, size: int, count: int) -> list[_Factor]:
    """Return ``count`` groups of ``size`` numbers, each with the letter in front of it."""
    pieces = _SEPARATORS.split(f" {text} ")
    numbers, separators = [_integer(cell) for cell in pieces[2:-1:2]], pieces[1::2]
    if len(numbers) != count * size:
        raise ValueError(f"there are {len(numbers)} numbers, where {count * size} are needed")
    inner = {re.sub(r"""[\s"']""", "", x) for k, x in enumerate(separators) if k % size}
    if len(inner) > 1 or re.search("[PE]", "".join([*inner, separators[-1]])):
        raise ValueError(f"the numbers do not fall into two groups of {size}")
    return [
        _Factor("".join(letters(separators[k])), numbers[k : k + size])
        for k in range(0, len(numbers), size)
    ]


def _by_heading(line: str, heading: Heading, size: int) -> list[_Factor]:
    cells = split_cells(line, heading.delimiter)
    places = [place for columns in heading.columns for place in columns]
    width = size * 2 // len(places)
    if len(places) == heading.width and all(cells) and len(cells) != heading.width:
        # The heading gives the order alone, and the row is written in another way.
        if width == size:
            return [_factors(line, size, 2)[place] for place in places]
        numbers = [x for factor in _factors(line, size, 2) for x in factor.numbers]
        return [_Factor("", [numbers[place] for place in columns]) for columns in heading.columns]
    if len(cells) > heading.width or (not heading.delimiter and len(cells) < heading.width):
        raise ValueError(f"there are {len(cells)} cells, and the heading has {heading.width}")
    if empty := [place for place in places if place >= len(cells) or not cells[place]]:
        raise ValueError(f"the cell in column {empty[0] + 1} is empty")
    parts = [[_factors(cells[k], width, 1)[0] for k in columns] for columns in heading.columns]
    return [_Factor(part[0].letter, [x for cell in part for x in cell.numbers]) for part in parts]


def _pair(line: str, heading: Heading | None, lattice: Lattice, bases: str) -> Pair:
    if heading is not None and heading.may_be_title:
        with suppress(ValueError):
            return _pair(line, None, lattice, bases)
    size = lattice.size
    factors = _factors(line, size, 2) if heading is None else _by_heading(line, heading, size)
    for factor, wanted in zip(factors, letters(bases)):
        if factor.letter not in ("", wanted):
            raise ValueError(
                f"{factor.letter}[{show_index(factor.numbers)}] stands where the bases {bases} "
                f"have {wanted}"
            )
    return read_pair(lattice, bases, [factor.numbers for factor in factors])


def read_pairs(path: PathLike, lattice: Lattice, bases: str) -> list[Pair]:
    """
    Return the pairs in a text file, one on each line.

    Under a heading that names the columns, the cells go by it. Otherwise commas, semicolons, tabs,
    spaces, brackets and quotes all separate numbers. Blank rows, comments after ``#`` and a space,
    Markdown's fences and rules, and titles above the first pair are passed over.
    """
    pairs: list[Pair] = []
    heading = None
    for number, whole, line in _rows(_text(Path(path).read_bytes())):
        cells = _SEPARATORS.split(f" {line} ")[2:-1:2]
        if _DECORATION.fullmatch(line) or (pairs and not cells):
            continue
        try:
            text = line if cells else whole.lstrip("# ")
            if found := read_heading(text, lattice.size, strict=bool(cells)):
                heading = found
            elif cells and (pairs or any(map(_DATA.match, cells))):
                pairs.append(_pair(line, heading, lattice, bases))
        except ValueError as error:
            raise ValueError(f"{path}, line {number}: {error}; correct that line") from None
    if not pairs:
        raise ValueError(f"{path} lists no pair; write one on each line, such as 1,0 0,1")
    return pairs
