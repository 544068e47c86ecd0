"""The limit on the estimated size of a computation. ``kernel.size`` holds the estimates."""

from __future__ import annotations

from functools import partial
from math import inf, log10

DEFAULT_LIMIT = 10**12
TERM = 10**4  # what storing one more term of an answer counts for

_limit: float = DEFAULT_LIMIT


def size_limit() -> float:
    """
    Return the largest estimated size that a computation may have.

    EXAMPLES::

        sage: from sage_alcove import size_limit
        sage: size_limit()
        1000000000000
    """
    return _limit


def set_size_limit(limit: float = DEFAULT_LIMIT) -> None:
    """
    Set the largest estimated size that a computation may have; ``Infinity`` lifts the limit.

    The default, `10^{12}`, stands for many hours of work and more memory than a workstation has.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials, set_size_limit
        sage: P = MacdonaldPolynomials("A2").P()
        sage: set_size_limit(1000)
        sage: P[2,2] * P[2,2]
        Traceback (most recent call last):
        ...
        ValueError: this product is too large: its estimated size is 10^5.3 and the limit is 10^3.0;
        take smaller weights, or call sage_alcove.set_size_limit
        sage: set_size_limit()
    """
    global _limit
    _limit = read_limit(limit, "the size limit")


def read_limit(limit: float, what: str) -> float:
    """Return a user's limit as an integer, or as infinity."""
    try:
        number = inf if limit > 10**300 else float(limit)
    except (TypeError, ValueError):
        number = 0
    if not number >= 1:
        raise ValueError(f"{what} must be a positive number from 1 on, or Infinity, not {limit!r}")
    return inf if number == inf else int(limit)


def undecided(text: str) -> ValueError:
    """Return an error that leaves a question open, so that no comparison takes it for a "no"."""
    error = ValueError(text)
    vars(error)["undecided"] = True  # a subclass would change the tracebacks in users' doctests
    # IPython shows these lines in place of the calls inside the package, which would not help.
    vars(error)["_render_traceback_"] = partial(list, [f"ValueError: {text}"])
    return error


def check(size: int, what: str) -> None:
    """Raise ``ValueError`` if ``size`` exceeds the limit."""
    if size > _limit:
        raise undecided(
            f"{what} is too large: its estimated size is 10^{log10(size):.1f} and the limit is "
            f"10^{log10(_limit):.1f}; take smaller weights, or call sage_alcove.set_size_limit"
        )
