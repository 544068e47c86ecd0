"""Superpolynomials, which give the DAHA-Jones polynomials of type A in all ranks."""

from __future__ import annotations

from operator import itemgetter

from ..arithmetic.limits.size import check
from ..arithmetic.sparse import Terms
from ..coefficients.scalars import read_integer
from ..roots.indices import is_sequence
from ..sage_types import Input, Scalar
from .jones import from_lowest, in_sage, polynomial_terms, read_pairs
from .stable import in_powers_of_a, stable_size


def superpolynomial(partition: Input, r: Input, s: Input) -> Scalar:
    r"""
    Return the polynomial in `q`, `t` and `a` that gives type `A_n` at `a = -t^{n+1}`.

    Its degree in `a` is at most `|\lambda| (\min(|r|, |s|) - 1)`. If it has negative powers, as
    with several rows, it lies in the Laurent ring. ``r`` and ``s`` are as in :func:`daha_jones`.

    ALGORITHM: Neguț's sum over tableaux gives one symmetric function for all ranks; see
    :doc:`the manual on knots </knots>`.

    EXAMPLES::

        sage: from sage_alcove import superpolynomial
        sage: superpolynomial([1], 3, 2)
        q*t + q*a + 1
        sage: superpolynomial([1, 1], 3, 2).subs(a=0)
        q^2*t^4 + q*t^2 + q*t + 1

    REFERENCES: [Che2013]_, [GN2015]_, [Neg2014]_
    """
    given = partition if is_sequence(partition) else [partition]
    parts, pairs = [read_integer(x, "each part", 0) for x in given], read_pairs(r, s)
    if parts != sorted(parts, reverse=True):
        raise ValueError(f"{parts} is not a partition; its parts must not increase")
    check(stable_size(sum(parts), pairs), "this knot")
    terms = Terms()
    for k, value in enumerate(in_powers_of_a(tuple(filter(None, parts)), pairs)):
        terms |= {(*m, k): c for m, c in polynomial_terms(value).items()}
    return in_sage(from_lowest(terms, itemgetter(0, 2, 1)), ("q", "t", "a"))
