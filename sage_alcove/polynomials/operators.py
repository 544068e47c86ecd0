"""
The Hecke, Cherednik and Macdonald operators on a polynomial, in any basis.

Each operator has one rule on the monomials and one on the eigenbasis `E` or `P`. A polynomial is
first converted to whichever of these two bases is cheaper to reach. If a parameter is 0 or
infinite, an operator may have a pole, and be defined only on the span of some of the `E`. At such
parameters we always use the eigenbasis, so that the answer does not depend on the basis of the
input.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from ..arithmetic.limits.memory import guarded
from ..arithmetic.vectors import Vector
from ..coefficients.scalars import is_infinite, read_flag, read_rational
from ..internal import internal
from ..kernel.geometry import Nodes, Weight
from ..kernel.methods import changes
from ..kernel.paper import cherednik, hecke
from ..kernel.step_table import StepTable
from ..roots.alcove import Alcove
from ..roots.alcoves import Alcoves, read_direction
from ..roots.indices import Index, is_sequence
from ..roots.lattices import Lattice
from ..roots.parameters import Parameters
from ..roots.runner import Operation
from ..roots.spectra import coweights_of, spectral_exponents
from ..roots.weyl import is_group_element, read_node_set
from ..sage_types import Input, SageElement
from . import poles
from .evaluation import NO_ORBIT_SUM, eigenvalue_at

if TYPE_CHECKING:
    from .basis import Basis
    from .element import Polynomial


def _apply(
    f: Polynomial, own: Basis, target: Basis, rule: Callable[[Basis], Operation], regular: bool
) -> Polynomial:
    """Apply the kernel's ``rule`` for the basis ``own``, for a true identity in ``target``."""
    free = own.monomial_basis()

    def in_monomials() -> Polynomial:
        return free.run_kernel(rule(free), free(poles.monomials(f)))

    def in_stages() -> Polynomial:
        g = own(f)
        terms = own.kernel_values(own.params.runner.compute, rule(own), g)
        image, reached = own.from_values(terms), {*terms, *g.held_terms()}
        if regular:
            return target(poles.true_expansion(image, reached, in_monomials))
        for index in () if own.have_values(reached) else reached:
            poles.monomials(own[index])  # this names the pole
        return target(image)

    return poles.as_a_whole(target, in_stages, in_monomials) if regular else in_stages()


def _nearer(basis: Basis, regular: bool) -> Basis:
    """Return the basis in which to apply an operator; the eigenbasis if the operator has poles."""
    return basis.working_basis() if regular else basis.eigenbasis()


def _by_hecke(f: Polynomial, nodes: Nodes, rule: Callable[..., Vector]) -> Polynomial:
    """Apply an element of the Hecke algebra; ``rule`` takes a module, a table and a vector."""
    target, params = f.parent().nonsymmetric(), f.parent().params
    q, *others = params.values
    regular = not any(map(is_infinite, others)) and (0 not in nodes or _is_unit(q))
    own = target if target.hecke_module and regular and 0 not in nodes else _nearer(target, regular)
    return _apply(f, own, target, lambda basis: partial(rule, basis.hecke_module), regular)


def _is_unit(x: Input) -> bool:
    return bool(x) and not is_infinite(x)


def _read_word(lattice: Lattice, w: Input) -> Nodes:
    if isinstance(w, Alcove) and not w.parent().lattice.dual:
        return read_direction(lattice, w)
    is_node = not is_sequence(w) and not is_group_element(w)
    return Alcoves(coweights_of(lattice)).read_affine_word([w] if is_node else w)


class Part(NamedTuple):
    """One degree and sheet of a polynomial, with the eigenvalue of `Y` at one of its indices."""

    f: Polynomial
    reference: Index
    exponents: list[Fraction]

    def radical(self) -> list[Fraction]:
        """Return the fractional parts of the exponents, which all its indices share."""
        return [e % 1 for e in self.exponents]


def parts(f: Polynomial, lam: Index, normalized: bool = False) -> Iterator[Part]:
    r"""Split a polynomial by the fractional power of the parameters that `Y^\lambda` needs."""
    basis, lattice = f.parent(), f.parent().lattice
    for (degree, _), piece in basis.pieces(f).items():
        terms = {lattice.join(mu, degree): c for mu, c in piece.items()}
        mu = next(iter(terms))
        exponents = spectral_exponents(
            basis.params.datum, lattice, mu, coweights_of(lattice), lam, normalized
        )
        yield Part(f.of(basis, terms), mu, exponents)


def _orbit_sum_on_m(lam: Weight, shift: list[Fraction], table: StepTable, f: Vector) -> Vector:
    return changes.p_to_m(table, cherednik.orbit_sum(lam, shift, table, changes.m_to_p(table, f)))


def _rules(params: Parameters, symmetric: bool) -> tuple[Operation, Operation]:
    """Return the kernel's functions for the monomial basis and for the eigenbasis."""
    if symmetric:
        return _orbit_sum_on_m, cherednik.orbit_sum
    if params.jack:
        return cherednik.limit_on_monomials, cherednik.limit_on_eigenbasis
    return cherednik.on_monomials, cherednik.on_eigenbasis


def by_y(f: Polynomial, symmetric: bool) -> tuple[Polynomial, bool]:
    """Return ``f`` in a basis of homogeneous elements, and whether `Y` is regular."""
    basis = f.parent()
    if not basis.is_graded:
        f, basis = poles.monomials(f), basis.monomial_basis()
    if symmetric and not basis.symmetric:
        f = basis.polynomial_ring.m()(f)
    return f, all(map(_is_unit, basis.params.values))


def without_radical(part: Part, lam: Index, symmetric: bool, regular: bool) -> Polynomial:
    r"""Apply `Y^\lambda`, or its orbit sum, divided by the fractional power that it contains."""
    basis, lattice = part.f.parent(), part.f.parent().lattice
    coweight, rules = coweights_of(lattice).split(lam)[0], _rules(basis.params, symmetric)
    plain = basis.params.datum.eigenvalue(lattice.split(part.reference)[0], coweight)
    shift = [e // 1 - x for e, x in zip(part.exponents, plain)]
    target = basis if symmetric else basis.nonsymmetric()

    def rule(own: Basis) -> Operation:
        return partial(rules[own.has_parameters], coweight, shift)

    return _apply(part.f, _nearer(target, regular), target, rule, regular)


def _with_radical(f: Polynomial, coweight: Input, symmetric: bool, normalized: Input) -> Polynomial:
    basis, params, normalized = (
        f.parent(),
        f.parent().params,
        read_flag(normalized, "normalized", True),
    )
    lam = coweights_of(basis.lattice).read(coweight)
    (g, regular), images = by_y(f, symmetric), []
    for part in parts(g, lam, normalized):
        root = eigenvalue_at(params, part.radical(), normalized)
        image = without_radical(part, lam, symmetric, regular)
        if params.jack:
            images.append(image + root * image.parent()(part.f))
        else:
            images.append(image if root == 1 else root * image)
    target = basis if symmetric else basis.nonsymmetric()
    return target(images[0].parent().sum(images)) if images else target.zero()


class Operators:
    r"""
    The operators on a :class:`~sage_alcove.polynomials.element.Polynomial`.

    The image lies in the same basis. Where it need not be symmetric, `m` and `\chi` give way to
    `X`, and `P`, `Q` and `J` to `E`.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("A1")
        sage: M.m()[1].demazure_lusztig(1), M.m()[1].demazure_lusztig(0)
        (t*m[1], q*t*X[-1] + (q*t - q + 1)/q*X[1])
    """

    @guarded
    def demazure_lusztig(self: SageElement, w: Input, inverse: bool = False) -> Polynomial:
        r"""
        Return the image under `t^{1/2} T_i`, whose eigenvalues are `t` and `-1`; or its inverse.

        INPUT:

        - ``w`` -- a node from 0 to the rank; a list of nodes, whose operators are multiplied, so
          that the last acts first; or an element of a finite or affine Weyl group

        Node 0 is the paper's `T_0`, which shifts by `q`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("GL3"); X, E = M.X(), M.E()
            sage: X[2,0,0].demazure_lusztig(1)
            X[0,2,0] - (t - 1)*X[1,1,0]
            sage: E[1,0,0].demazure_lusztig(1).factored()
            E[0,1,0] - (1 - t)/(1 - q*t^2)*E[1,0,0]
            sage: w = M.weyl_group().long_element()
            sage: X[2,1,0].demazure_lusztig(w).demazure_lusztig(w, inverse=True)
            X[2,1,0]
        """
        basis, params = self.parent(), self.parent().params
        word = _read_word(basis.lattice, w)
        if not isinstance(inverse, bool):
            raise TypeError(f"inverse is True or False, not {inverse!r}; give a word as one list")
        monomial = hecke.word_parameter(params.datum, word) * (-1 if inverse else 1)
        eigenvalue = params.datum.ring.monomial(monomial)
        if basis.symmetric and 0 not in word:
            return params.element(eigenvalue) * self
        if inverse:
            params.lifted(eigenvalue)  # at t = 0 there is no inverse
        return self.by_hecke(word, partial(hecke.apply_word, word, inverse))

    @guarded
    def symmetrize(self: SageElement, nodes: Input = None, sign: Input = 1) -> Polynomial:
        r"""
        Return the projection to where each :meth:`demazure_lusztig` of ``nodes`` is `t`, or `-1`.

        INPUT:

        - ``nodes`` -- those of a parabolic subgroup; by default all finite ones. Node 0 may stand
          in place of another.
        - ``sign`` -- 1 for the Hecke symmetrizer, and -1 for the antisymmetrizer

        Both are idempotents, so they divide by the Poincaré polynomial of the subgroup.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("GL3"); X, E, P = M.X(), M.E(), M.P()
            sage: P(E[2,1,0].symmetrize()).factored()
            (1 - t)^2/((1 - t^2)*(1 - t^3))*P[2,1,0]
            sage: X[0,1,0].symmetrize([2]).factored(), X[0,1,0].symmetrize([2], -1).factored()
            (1/(1 + t)*X[0,0,1] + 1/(1 + t)*X[0,1,0], -1/(1 + t)*X[0,0,1] + t/(1 + t)*X[0,1,0])
        """
        basis, params = self.parent(), self.parent().params
        rank = basis.lattice.kind.rank
        if nodes is None:
            nodes = range(1, rank + 1)
        nodes = read_node_set(nodes, 0, rank)
        if len(nodes) > rank:
            raise ValueError(f"the nodes 0 to {rank} generate an infinite group; leave one out")
        if read_rational(sign) not in (1, -1):
            raise ValueError(f"the sign is 1 or -1, not {sign!r}")
        trees = hecke.chain(params.datum, nodes)
        params.lifted(~hecke.poincare(params.datum, trees))  # or else there is no idempotent
        if basis.symmetric and 0 not in nodes:
            return self if sign == 1 or not nodes else basis.zero()
        return self.by_hecke(nodes, partial(hecke.symmetrize, trees, int(sign)))

    @guarded
    def cherednik(self: SageElement, coweight: Input, normalized: bool = False) -> Polynomial:
        r"""
        Return the image under `Y^\lambda`, whose eigenvalues are those of ``E.eigenvalue``.

        With ``jack=k`` it is the differential operator, the limit of `(Y^\lambda - 1)/(q - 1)`. If
        the field lacks a root of `q` or `t` that the image needs, that is an error;
        ``H.Y(lam) * f`` then gives it over a larger field.

        With ``normalized=True``, the operator is divided by the eigenvalue of `Y^{\lambda_+}` on
        the constant 1, where `\lambda_+` is the dominant coweight in the orbit of `\lambda`. It
        then needs no root of `t`, and for `GL_n` and Koornwinder polynomials no root at all.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("GL3"); X, E = M.X(), M.E()
            sage: E[0,2,1].cherednik((0,1,0))
            1/(q^2*t)*E[0,2,1]
            sage: X[0,1,0].cherednik((0,-1,0))
            q*t*X[0,1,0] + (t - 1)/t*X[1,0,0]
            sage: MacdonaldPolynomials("A1", jack=QQ["k"].gen()).X()[2].cherednik(2)
            -(k + 2)*X[2] - 2*k*X[0]
            sage: MacdonaldPolynomials("GL2").E()[1,0].cherednik((1,0), normalized=True)
            1/(q*t)*E[1,0]
        """
        return self.by_cherednik(coweight, False, normalized)

    @guarded
    def macdonald_operator(
        self: SageElement, coweight: Input, normalized: bool = False
    ) -> Polynomial:
        r"""
        Return the image of a symmetric polynomial under the sum of the `Y^\eta` over an orbit.

        Its eigenvalues are those of ``P.eigenvalue``. For `GL_n` and the coweight
        `(0, \ldots, 0, -1)` it is `t^{-(n-1)/2}` times Macdonald's first difference operator.
        With ``normalized=True``, which is as for :meth:`cherednik`, that factor is `t^{1-n}`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("GL3", q=0)
            sage: M.m()[2,0,0].macdonald_operator((0,0,-1))
            (t + 1)/t*m[2,0,0] - (t - 1)*m[1,1,0]
            sage: from sage_alcove import KoornwinderPolynomials
            sage: KoornwinderPolynomials(1).P()[1].macdonald_operator(1, normalized=True)
            (q*a*b*c*d + 1)/(a*b*c*d)*P[1]
        """
        if self.parent().params.jack:
            raise ValueError(NO_ORBIT_SUM)
        return self.by_cherednik(coweight, True, normalized)

    # Polynomials with symbols have their own versions of these two.

    @internal
    def by_hecke(self: SageElement, nodes: Nodes, rule: Callable[..., Vector]) -> Polynomial:
        """Apply an element of the Hecke algebra of some nodes."""
        return _by_hecke(self, nodes, rule)

    @internal
    def by_cherednik(
        self: SageElement, lam: Input, symmetric: bool, normalized: Input
    ) -> Polynomial:
        """Apply `Y`, or its orbit sum."""
        return _with_radical(self, lam, symmetric, normalized)
