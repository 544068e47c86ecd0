"""The checks that ``verify`` runs."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ..arithmetic.limits.size import TERM, check
from ..arithmetic.progress import progress
from ..coefficients.poles import PoleError
from ..coefficients.scalars import read_integer
from ..daha.algebra import DoubleAffineHeckeAlgebra, algebra_for
from ..daha.group import group_for
from ..daha.setting import read_setting
from ..kernel.geometry import reflected
from ..polynomials.element import Polynomial
from ..polynomials.parents import MacdonaldPolynomials, ring_for
from ..ranks.parents import ring_in_all_ranks
from ..roots.affine_types import has_symbolic_rank
from ..roots.indices import Index, show_index
from ..roots.lattices import Lattice, lattice_of
from ..roots.parameters import read_parameters
from ..sage_types import Input
from .all_ranks import in_all_ranks
from .methods import by_every_method
from .oracle import SagePolynomials
from .report import Report
from .special_points import at_special_point

# The letters of a polynomial or of a product, and their indices.
_Case = tuple[str, tuple[Index, ...]]


def weights_up_to(lattice: Lattice, max_length: int) -> dict[Index, int]:
    r"""Return the weights with `\ell(m_\mu)` up to the bound, each with that length."""
    geometry = lattice.geometry
    found: dict[Index, int] = {}
    layer = [geometry.levels(geometry.fundamental(j)) for j in sorted(lattice.sheets)]
    for length in range(max_length + 1):
        found |= {lattice.join(x[1:], geometry.sheet(x[1:])): length for x in layer}
        above = (reflected(x, i, geometry.links) for x in layer for i, c in enumerate(x) if c > 0)
        layer = list(dict.fromkeys(above))
        check((len(found) + len(layer)) ** 2 * TERM * 10, "this verification")
    return found


def _cases(lattice: Lattice, max_length: int) -> Iterator[_Case]:
    lengths = weights_up_to(lattice, max_length)
    indices = {"E": list(lengths), "P": [mu for mu in lengths if min(lattice.split(mu)[0]) >= 0]}
    yield from ((letter, (mu,)) for letter in "EP" for mu in indices[letter])
    for left, right in ("EE", "EP", "PP"):
        for mu in indices[left]:
            for lam in indices[right]:
                if (
                    any(mu)
                    and any(lam)
                    and lengths[mu] + lengths[lam] <= max_length
                    and (left != right or mu >= lam)
                ):
                    yield left + right, (mu, lam)


def _name(case: _Case) -> str:
    return "*".join(f"{letter}[{show_index(mu)}]" for letter, mu in zip(*case))


@lru_cache(1 << 10)
def _product(ring: MacdonaldPolynomials, case: _Case) -> Polynomial:
    first, *rest = (getattr(ring, letter)()[mu] for letter, mu in zip(*case))
    f = first * rest[0] if rest else first
    return f.of(f.parent(), f.held_terms())  # without the note of its factors


def _against_monomials(report: Report, ring: MacdonaldPolynomials, cases: list[_Case]) -> None:
    X = ring.X()
    for case in progress([case for case in cases if len(case[0]) == 2], "against monomials"):
        f, g = (X(_product(ring, (letter, (mu,)))) for letter, mu in zip(*case))
        report.compare("products against monomials", _name(case), X(_product(ring, case)), f * g)


def _against_walks(report: Report, ring: MacdonaldPolynomials, cases: list[_Case]) -> None:
    walks, check = ring.walks(), "sums over walks against the kernel"
    for case in progress([case for case in cases if case[0] != "P"], "walks"):
        letters, indices = case
        total = getattr(walks, letters)(*indices).sum()
        report.compare(check, _name(case), total.parent()(_product(ring, case)), total)
        if letters == "E":
            monomial = ring.X()[indices[0]]
            report.compare(check, str(monomial), ring.E()(monomial), walks.X(indices[0]).sum())
        if letters == "PP" and ring.affine_cartan_type() is not None:
            product = _product(ring.at_q_zero(), case)
            for mu, lam in dict.fromkeys([indices, indices[::-1]]):
                total = walks.hall_littlewood(mu, lam, rule="translation").sum()
                report.note("Theorem 4.13 at q = 0", _name((letters, (mu, lam))), product, total)


def _by_all_methods(report: Report, ring: MacdonaldPolynomials, cases: list[_Case]) -> None:
    for case in progress([case for case in cases if len(case[0]) == 2], "algorithms"):
        f, g = (_product(ring, (letter, (mu,))) for letter, mu in zip(*case))
        with suppress(PoleError):  # the check of the special point has judged this refusal
            report.note_algorithms(_name(case), f, g)


def _against_sage(report: Report, ring: MacdonaldPolynomials, cases: list[_Case]) -> None:
    q, v = PolynomialRing(QQ, "q,v").fraction_field().gens()
    rooted = ring_for(ring.lattice, read_parameters(ring.lattice.kind, q=q, v=v))
    plain, sage, X = SagePolynomials(ring), SagePolynomials(rooted), rooted.X()
    for case in progress(cases, "against Sage"):
        letters, indices = case
        ours = ring.X()(_product(ring, case))
        if letters == "E":
            report.compare("E against Sage", _name(case), ours, ring.X()(plain.E(*indices)))
            continue
        factors = [getattr(sage, letter)(mu) for letter, mu in zip(*case)]
        expected = X(factors[0] if letters == "P" else factors[0] * factors[1])
        # Sage does this substitution, so that our own specialization takes no part.
        found = X.from_scalars({mu: c(q, v**2) for mu, c in ours.dict().items()})
        report.compare("*".join(letters) + " against Sage", _name(case), found, expected)


def _eigenvalues(report: Report, algebra: DoubleAffineHeckeAlgebra, cases: list[_Case]) -> None:
    ring = algebra.polynomial_representation()
    for case in progress([case for case in cases if case[0] == "E"], "eigenvalues"):
        (mu,) = case[1]
        f = ring.X()(ring.E()[mu])
        for lam in algebra.setting.coweights.generators():
            expected = ring.E().eigenvalue(mu, lam) * f
            report.compare(
                "eigenvalues of Y",
                f"Y[{show_index(lam)}]*{_name(case)}",
                algebra.Y(lam) * f,
                expected,
            )


def verify(cartan_type: Input, max_length: int = 3, **parameters: Input) -> Report:
    r"""
    Check this package in one type, for all weights with `\ell(m_\mu)` up to ``max_length``.

    - `E` and `P` are compared with Sage's ``NonSymmetricMacdonaldPolynomials``.
    - Products, with the two lengths together up to the bound, are compared with plain products of
      Sage's polynomials. For Koornwinder polynomials, which Sage lacks, ours take their place.
    - The sums over single walks are compared with the kernel. For a product of two `P` these are
      Theorem 4.4 and, at `q = 0`, the corrected Theorem 4.13; the product counts once.
    - The operators `Y` are applied to `E` in monomials, and must give the eigenvalues.
    - Each product is computed by every method that ``algorithms`` lists. The report names any
      mismatch, but counts the product only once.
    - One expansion and two products are repeated by every method, also at special parameters such
      as `q = 0`. These are not counted either; the report's ``methods`` names all that ran.

    The walks, the operators `Y` and the listed methods use unequal parameters where the type has
    them, which Sage cannot check.

    Keywords such as ``q``, ``t`` or ``jack`` name a point. Then products and changes of basis are
    computed there instead, and compared with the generic monomials, which Sage evaluates. A
    :class:`~sage_alcove.PoleError` is a mismatch if the answer has an expansion.

    If the rank is a symbol, ``max_length`` bounds the cells of the partitions. Each formula is then
    compared with the ordinary polynomials in five ranks.

    EXAMPLES::

        sage: from sage_alcove import verify
        sage: verify("B2", max_length=2)
        Type ['B', 2], lengths up to 2: 71 comparisons, no mismatch
             6  E against Sage
             3  P against Sage
             8  E*E against Sage
             8  E*P against Sage
             3  P*P against Sage
            31  sums over walks against the kernel
            12  eigenvalues of Y
        sage: verify("A1", max_length=4, q=2, t=1/2).ok
        True
    """
    max_length = read_integer(max_length, "max_length", 0)
    if has_symbolic_rank(cartan_type):
        return in_all_ranks(ring_in_all_ranks(cartan_type, False, parameters), max_length)
    lattice = lattice_of(cartan_type)
    kind = lattice.kind
    ring = general = ring_for(lattice, read_parameters(kind))
    check(2 ** min(max_length, 1000) * TERM, "this verification")  # the walks of one E
    cases = list(_cases(ring.lattice, max_length))
    _product.cache_clear()  # the checks of one call share products, but two calls must not
    if parameters:
        ring = ring_for(lattice, read_parameters(kind, **parameters))
        report = Report(f"Type {kind} at {ring.params.place()}, lengths up to {max_length}")
        at_special_point(report, ring, cases)
        _by_all_methods(report, ring, cases)
        return report
    report = Report(f"Type {kind}, lengths up to {max_length}")
    if kind.cartan_type is None:
        _against_monomials(report, ring, cases)
    else:
        _against_sage(report, ring, cases)
        if not (kind.is_simply_laced and kind.is_reduced):
            q, short, long = PolynomialRing(QQ, "q,ts,tl").gens()
            general = ring_for(
                ring.lattice, read_parameters(kind, q=q, t={"short": short, "long": long})
            )
    _against_walks(report, general, cases)
    _by_all_methods(report, general, cases)
    by_every_method(report, ring, dict(cases))
    _eigenvalues(report, algebra_for(read_setting(group_for(kind, lattice.plain()))), cases)
    return report
