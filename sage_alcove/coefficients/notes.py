"""
Keeping the kernel's factored value beside a large coefficient, so that it is never factored again.

Sage's fractions take no attributes. So a note is found by the identity of its fraction, and lasts
as long as a polynomial, or a vector on its way to one, holds it.
"""

from __future__ import annotations

from collections.abc import Iterable
from weakref import WeakValueDictionary

from ..arithmetic.rational import Rational
from ..arithmetic.vectors import Entries
from ..sage_types import Scalar

_LARGE = 100  # about the terms of a coefficient from which on a note pays


class Note:
    """A fraction of Sage, and its value in lowest terms."""

    __slots__ = ("__weakref__", "scalar", "value")

    def __init__(self, scalar: Scalar, value: Rational) -> None:
        self.scalar, self.value = scalar, value
        _notes[id(scalar)] = self


_notes: WeakValueDictionary[int, Note] = WeakValueDictionary()


class Noted(dict[Entries, Scalar]):
    """A vector of Sage's scalars that holds their notes."""

    notes: list[Note]


def is_large(value: Rational) -> bool:
    """Return whether a value deserves a note."""
    return len(value.poly) + 8 * len(value.factors) >= _LARGE


def noted(scalar: Scalar) -> Rational | None:
    """Return the value of a scalar that has a note."""
    note = _notes.get(id(scalar))
    return None if note is None else note.value


def notes_of(scalars: Iterable[Scalar]) -> list[Note]:
    """Return the notes that some scalars have, to hold on to."""
    return [note for c in scalars if (note := _notes.get(id(c)))] if _notes else []
