"""
Pickles: each object is stored as a kind, a format version and mathematical data.

A pickle names only :func:`restore` from this package, so classes and modules may move freely.
The data are integers, strings, tuples, coefficients as Sage pickles them, and other such objects.
This module's name, :func:`restore`, and the data of each kind must never change; a new layout
takes a new version, and the old one keeps its reader.
"""

from __future__ import annotations

from importlib import import_module
from typing import Any

VERSION = 1


def reduce(kind: str, *data: Any) -> tuple[Any, ...]:
    """
    Return what ``__reduce__`` gives for an object of this kind.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: from sage_alcove.storage import reduce
        sage: reduce("part", MacdonaldPolynomials("A1"), "P")[1]
        ('part', 1, Macdonald polynomials of type ['A', 1], 'P')
    """
    return restore, (kind, VERSION, *data)


def restore(kind: str, version: int, *data: Any) -> Any:
    """
    Return the object that was stored.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: from sage_alcove.storage import restore
        sage: f = MacdonaldPolynomials("G2").P()[1,0]^2
        sage: loads(dumps(f)) == f
        True
        sage: restore("part", 2)
        Traceback (most recent call last):
        ...
        ValueError: this part was saved in format 2 by a newer sage_alcove; upgrade to read it
    """
    # The readers import the whole package, which in turn imports this module.
    readers = import_module("sage_alcove.readers").READERS
    if version != VERSION or kind not in readers:
        raise ValueError(
            f"this {kind} was saved in format {version} by a newer sage_alcove; upgrade to read it"
        )
    return readers[kind](*data)
