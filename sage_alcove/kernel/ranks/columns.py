r"""
Multiplying by a basis element, one column at a time.

Let `\kappa` be `\mu` without its shortest column, of length `r`. The Pieri rule gives
`e_r B_\kappa = B_\mu + \sum c_\nu B_\nu` with lower `\nu`, so for any `g`

.. MATH:: B_\mu g = e_r (B_\kappa g) - \sum c_\nu B_\nu g.

Here `g` may lie in another basis, whose own rule multiplies it by `e_r`. For `g = 1` that is a
change of basis. Nothing is divided, so special parameters need only the values of the two rules.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from math import prod

from ...arithmetic.limits.memory import watched
from ...arithmetic.limits.size import TERM
from ...arithmetic.progress import progress
from ...arithmetic.rational import summed
from ...arithmetic.vectors import Value, Vector
from ..partitions import Shape, cell_count, count_up_to, last_column, order, runs, sides

Rule = Callable[[int, Shape], Vector]


def combination(pairs: Iterable[tuple[Value, Vector]], keeps_zeros: bool = False) -> Vector:
    """Return the sum of some scalars times vectors."""
    terms: dict[Shape, list[Value]] = {}
    for c, vector in watched(pairs):
        for nu, x in vector.items():
            terms.setdefault(nu, []).append(c * x)
    return {nu: c for nu, c in summed(terms).items() if c or keeps_zeros}


def size(mu: Shape, lam: Shape, variables: int, rows: int | None = None) -> int:
    r"""Return the size of `B_\mu B_\lambda`, for coefficients in so many variables."""
    cells, other = cell_count(mu), cell_count(lam)
    lower = prod(count_up_to(sum(x), rows or cells) for x in sides(mu))
    if max(map(abs, mu), default=0) < 2:  # a column needs only the shorter ones
        lower = prod(len(x) + 1 for x in sides(mu))
    steps = lower**2 * 2 ** min(cells, len(runs(lam)) - 1, 200) * (cells + 1)
    terms = min(cells + other, 3 * cells) ** (variables + 2) // 10 if variables else 0
    return steps * (TERM // 10 + terms) + other**2


def multiplied(own: Rule, f: Vector, rule: Rule, g: Vector, keeps_zeros: bool = False) -> Vector:
    """Return the product in the basis of ``g``, which has ``rule``. That of ``f`` has ``own``."""
    needed, waiting = {*f, ()}, [mu for mu in f if mu]
    for mu in waiting:
        r, kappa = last_column(mu)
        waiting += (new := {kappa, *own(r, kappa)} - needed)
        needed |= new
    known: dict[Shape, Vector] = {(): g}
    for mu in progress(sorted(waiting, key=order), "shapes"):
        r, kappa = last_column(mu)
        pairs = [(c, rule(r, nu)) for nu, c in known[kappa].items()]
        pairs += [(-c, known[nu]) for nu, c in own(r, kappa).items() if nu != mu]
        known[mu] = combination(pairs, keeps_zeros)
    return combination(((c, known[mu]) for mu, c in f.items()), keeps_zeros)
