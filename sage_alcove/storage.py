"""
Pickles: each object is stored as a kind, a format version and mathematical data.

A pickle names only :func:`restore` from this package, so classes and modules may move freely.
The data are integers, strings, tuples, coefficients as Sage pickles them, and other such objects.
This module's name, :func:`restore`, and the data of each kind must never change; a new layout
takes a new kind or version, and the old one keeps its reader. Each kind registers its reader
beside its class, in a file that importing the package must load.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from .sage_types import Data

VERSION = 1

Reduction = tuple[Callable[..., object], tuple[Data, ...]]
_Reader = TypeVar("_Reader", bound=Callable[..., object])
_readers: dict[str, Callable[..., object]] = {
    "part": lambda owner, name, *arguments: getattr(owner, name)(*arguments),
    "element": lambda parent, data: parent(data),
}


def reader(kind: str) -> Callable[[_Reader], _Reader]:
    """Return a decorator that registers a function, or a class, as the reader of ``kind``."""

    def register(function: _Reader) -> _Reader:
        _readers[kind] = function
        return function

    return register


def reduce(kind: str, *data: Data) -> Reduction:
    """Return what ``__reduce__`` gives for an object of this kind."""
    return restore, (kind, VERSION, *data)


def restore(kind: str, version: int, *data: Data) -> object:
    """Return the object that was stored."""
    if version != VERSION or kind not in _readers:
        raise ValueError(
            f"this {kind} was saved in format {version} by a newer sage_alcove; upgrade to read it"
        )
    return _readers[kind](*data)
