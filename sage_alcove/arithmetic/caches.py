"""Memory: bounded caches that one call empties, and a pause for the garbage collector."""

from __future__ import annotations

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import _lru_cache_wrapper, lru_cache
from typing import TypeVar, cast

_F = TypeVar("_F", bound=Callable[..., object])
_caches: list[_lru_cache_wrapper[object]] = []


def cached(size: int) -> Callable[[_F], _F]:
    """
    Return a decorator that keeps the ``size`` most recently used results of a function.

    A result is stored only once it is complete, so an interrupt leaves the cache sound.
    """

    def decorate(function: _F) -> _F:
        wrapped = lru_cache(maxsize=int(size))(function)
        _caches.append(wrapped)
        return cast(_F, wrapped)

    return decorate


def clear_caches() -> None:
    """
    Forget every stored intermediate result. Existing elements stay valid.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials, clear_caches
        sage: P = MacdonaldPolynomials("A2").P()
        sage: f = P[1,1] * P[1,0]
        sage: clear_caches()
        sage: f == P[1,1] * P[1,0]
        True
    """
    for cache in _caches:
        cache.cache_clear()


@contextmanager
def without_collection() -> Iterator[None]:
    """Pause the search for cycles, which millions of passing terms would start again and again."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()
