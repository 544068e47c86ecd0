"""Checking the rule in all ranks against ordinary polynomials, one rank at a time."""

from __future__ import annotations

from itertools import product

from ..arithmetic.limits.size import TERM, check
from ..arithmetic.progress import progress
from ..coefficients.forms import Form, symbol
from ..kernel.partitions import Shape, cell_count, dominated, shape_of
from ..ranks.parents import RankPolynomials
from ..ranks.types import indices
from ..sage_types import SageElement, SageParent
from .report import Mismatch, Report

_RANKS = 5


def _shapes(is_gl: bool, most: int) -> list[Shape]:
    plain = [(), *(lam for size in range(1, most + 1) for lam in dominated((size,)))]
    pairs = product(plain, plain if is_gl else [()])
    shapes = (shape_of([*left, *(-x for x in right)]) for left, right in pairs)
    return [lam for lam in shapes if 0 < cell_count(lam) <= most]


def _ordinary(basis: SageParent, shape: Shape) -> SageElement:
    return basis.sum_of_monomials(indices(basis.lattice, shape))


def in_all_ranks(ring: RankPolynomials, most: int) -> Report:
    """Compare all formulas with at most so many cells, in the lowest ranks of their ranges."""
    check(2 ** min(4 * most, 1000) * TERM, "this verification")
    kind, (name,) = ring.kind, ring.base_ring().symbols
    ring = ring.at_rank(symbol(name))
    report = Report(f"Type {kind} at {ring.params.place()}, up to {most} cells")
    shapes, P, least = _shapes(kind.letter == "A", most), ring.P(), kind.least(ring.params)
    pairs = [x for x in product(shapes, shapes) if x[0] >= x[1] and sum(map(cell_count, x)) <= most]

    for case in progress([*((lam,) for lam in shapes), *pairs], "all ranks"):
        f, *rest = (P[kind.typed(lam)] for lam in case)
        subject = "*".join(map(str, (f, *rest)))
        found = [f * rest[0]] if rest else [ring.m()(f), ring.chi()(f), f.scalar(f)]
        for rank in range(least, least + _RANKS):
            own, images = ring.at_rank(Form(rank)).P(), {name: Form(rank)}
            g, *others = (_ordinary(own, lam) for lam in case)
            if others:  # by a method that does not use the rule
                way = next(x for x in own.algorithms(g, *others) if x != "all ranks")
                g = own.product(g, *others, way)
            for x in found:
                if frozenset() in x.known_range().at(images).exceptions:
                    continue
                y, place = x.subs(**{name: rank}), f"{subject} in rank {rank}"
                if hasattr(y, "support"):
                    title = "products" if rest else "changes of basis"
                    report.compare(f"{title} against single ranks", place, y, y.parent()(g))
                    continue
                report.counts[title := "norms against single ranks"] += 1
                if y != (norm := g.scalar(g)):
                    report.mismatches.append(Mismatch(title, place, "1", y, norm))
    return report
