"""The error for an answer that has no value, and the words for its cause."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ..arithmetic.domains import Pole
from ..arithmetic.sparse import terms_of
from ..sage_types import Input
from .display import show_combination, show_polynomial, show_powers


class PoleError(ZeroDivisionError, ValueError):
    """
    The answer has no value at the chosen parameters. The message names the vanishing factor.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("A1", q=2, t=1/2)
        sage: M.X()(M.E()[-1])
        Traceback (most recent call last):
        ...
        sage_alcove.roots.parameters.PoleError: the answer has a pole at q = 2, t = 1/2: the factor
        1 - q*t of a denominator vanishes; choose other parameters
    """

    factor = ""  # the one that vanishes, as the message shows it
    is_indeterminate = False  # whether the numerator vanishes too
    undecided = True
    __module__ = "sage_alcove.roots.parameters"  # the name that users' doctests have kept


def show_pole(pole: Pole, names: Sequence[str]) -> str:
    """Return the factor that vanishes, in the parameters ``names`` or in those of their limit."""
    if not pole.patterns:
        return show_polynomial(pole.factor, names)
    names = [pattern.format(name) for pattern, name in zip(pole.patterns, names)]
    if all(names):
        return show_polynomial(pole.factor, names)
    terms = terms_of(pole.factor.subs({names.index(""): 1})).items()
    return show_combination((str(c), "*".join(show_powers(m, names, False))) for m, c in terms)


def show_indeterminacy(pole: Pole) -> str:
    """Return a sentence for the end of an error, if the numerator vanishes too."""
    text = ". The numerator vanishes too, so the value depends on the path to that point"
    return text * pole.is_indeterminate()


def pole_at(given: Mapping[str, Input], factor: object, remark: str = "") -> PoleError:
    """Return the error for a substitution at which ``factor`` vanishes."""
    place = ", ".join(f"{name} = {value}" for name, value in given.items())
    return PoleError(
        f"a coefficient has a pole at {place}: the factor {factor} of its denominator vanishes; "
        f"choose other parameters{remark}"
    )
