"""The heading of a list of pairs, which says in which columns mu and lambda stand."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

_COLUMN = re.compile(r"(?:(mu|\u03bc)|lambda|lam|\u03bb)([0-9]{0,4})")
_OPENING = dict(zip('"([{\u201c', '")]}\u201d'))


class Heading(NamedTuple):
    """
    ``columns`` lists the places of the coordinates of mu and of lambda, or one place for each.

    An empty ``delimiter`` stands for spaces. A sentence that mentions both may be only a title.
    """

    delimiter: str
    width: int
    columns: tuple[list[int], ...]
    may_be_title: bool


def split_cells(line: str, delimiter: str) -> list[str]:
    """Split a row outside its quotes and brackets. Empty cells at the end are dropped."""
    if delimiter == "|":
        line = line.strip().removeprefix("|")
    cells = [""]
    closing: list[str] = []
    for place, character in enumerate(line, 1):
        if closing and character == closing[-1]:
            closing.pop()
        elif (
            character in _OPENING and closing[-1:] != ['"'] and _OPENING[character] in line[place:]
        ):
            closing.append(_OPENING[character])
        elif not closing and (character == delimiter if delimiter else character.isspace()):
            cells.append("")
            continue
        cells[-1] += character
    cells = [cell.strip().strip('"').strip() for cell in cells if delimiter or cell]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _names(cells: list[str]) -> dict[int, tuple[bool, int]]:
    """For each cell that names a column: whether it is of lambda, and its number or -1."""
    texts = (re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", cell).lower()) for cell in cells)
    matches = enumerate(map(_COLUMN.fullmatch, texts))
    return {k: (not match[1], int(match[2] or -1)) for k, match in matches if match}


def read_heading(line: str, size: int, strict: bool) -> Heading | None:
    """Return what a line says of the columns. If ``strict``, a half-named set is an error."""
    if not re.search("[a-zA-Z\u00b5\u0370-\u03ff]", line):
        return None
    options = [(delimiter, split_cells(line, delimiter)) for delimiter in (*",;\t|", "")]
    delimiter, cells = max(options, key=lambda option: len(_names(option[1])))
    names = _names(cells)
    columns = tuple(
        sorted((k for k in names if names[k][0] == side), key=names.__getitem__)
        for side in (False, True)
    )
    numbers = [[names[k][1] for k in places] for places in columns]
    if numbers[0] == numbers[1] and numbers[0] in ([-1], [*range(size)], [*range(1, size + 1)]):
        sentence = not delimiter and numbers[0] == [-1] and len(cells) > 2
        if not sentence or strict:
            return Heading(delimiter, len(cells), columns, sentence and columns[0] < columns[1])
        return None
    words = list(_names(re.split(r"[\s,;|]+", line)).values())
    numbered = any(number >= 0 for _, number in names.values())
    if strict and (words != sorted(words) or (numbered and len(names) > 1)):
        raise ValueError(f"the heading must name mu1 to mu{size} and lam1 to lam{size}, once each")
    return None
