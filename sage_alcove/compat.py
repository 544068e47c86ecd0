"""
Sage's ``NonSymmetricMacdonaldPolynomials``, with the polynomials from our kernel.

An existing script needs one changed import. ``from sage_alcove import *`` leaves this class out,
so that it never hides Sage's.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from math import lcm

from sage.combinat.free_module import CombinatorialFreeModule
from sage.combinat.root_system import non_symmetric_macdonald_polynomials as original
from sage.combinat.root_system.cartan_type import CartanType
from sage.matrix.constructor import matrix
from sage.misc.cachefunc import cached_method
from sage.modules.free_module_element import vector
from sage.rings.infinity import Infinity
from sage.rings.rational_field import QQ
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import parent
from sage.structure.unique_representation import UniqueRepresentation

from .arithmetic.vectors import dot
from .cli.expressions import evaluate, words_in
from .coefficients.fields import common_field, flat_field, in_field
from .coefficients.scalars import read_flag, read_scalar
from .coefficients.towers import generators, is_exact, is_symbolic
from .polynomials.parents import MacdonaldPolynomials, ring_for
from .roots.affine_types import affine_type
from .roots.indices import Index
from .roots.lattices import lattice_of
from .roots.parameters import read_parameters
from .sage_types import Input, SageElement, SageParent, SageRing, SageWeight, Scalar

__all__ = ["NonSymmetricMacdonaldPolynomials"]


def _field(given: Sequence[Input]) -> SageRing:
    """Return the ring that Sage's class would take, or a larger one where that would fail."""
    if isinstance(given[0], str):
        return flat_field(QQ, ["q", "q1", "q2"])
    scalars = [py_scalar_to_element(x) for x in given if not isinstance(x, str)]
    if is_exact(ring := parent(scalars[0])):
        try:
            for x in scalars:
                read_scalar(ring, x)
        except TypeError:
            return common_field(scalars)
    return ring


def _parameter(ring: SageRing, x: Input) -> Scalar:
    """Sage would evaluate a string, and match variables by position."""
    if isinstance(x, str):
        symbolic = is_symbolic(ring)
        names = {name: ring.var(name) for name in words_in(x)} if symbolic else generators(ring)
        x = evaluate(x, names, {})
    return read_scalar(ring, x) if is_exact(ring) else ring(x)


class NonSymmetricMacdonaldPolynomials(original.NonSymmetricMacdonaldPolynomials):
    r"""
    Sage's family of nonsymmetric Macdonald polynomials, with the same arguments, keys and results.

    Here `t = -q_1/q_2`. Both `q` and `t` may be 0.

    EXAMPLES::

        sage: from sage_alcove.compat import NonSymmetricMacdonaldPolynomials
        sage: E = NonSymmetricMacdonaldPolynomials(["C", 2, 1])
        sage: L = E.keys()
        sage: len(E[L([-4, -2])]), E[L([0, 1])][L([1, 0])].factor()
        (37, (q1 + q2) * q2^2 * (q*q1^3 + q2^3)^-1)
        sage: K = QQ["q"].fraction_field()
        sage: NonSymmetricMacdonaldPolynomials(["A", 1, 1], K.gen(), 0, -1)[
        ....:     RootSystem("A1").ambient_space()([2, 0])]
        q*B[(1, 1)] + B[(2, 0)]
    """

    @staticmethod
    def __classcall__(
        cls: type,
        KL: Input,
        q: Input = "q",
        q1: Input = "q1",
        q2: Input = "q2",
        normalized: bool = True,
    ) -> NonSymmetricMacdonaldPolynomials:
        if not isinstance(KL, CombinatorialFreeModule):
            cartan_type = affine_type(KL).cartan_type
            if cartan_type is None:
                raise ValueError(f"Sage has no type {KL}; use KoornwinderPolynomials")
            if not isinstance(KL, str) and CartanType(KL).is_affine():
                cartan_type = CartanType(KL)
            KL = cartan_type.root_system().ambient_space().algebra(_field([q, q1, q2]))
        scalars = (_parameter(KL.base_ring(), x) for x in (q, q1, q2))
        return UniqueRepresentation.__classcall__(
            cls, KL, *scalars, read_flag(normalized, "normalized")
        )

    @cached_method
    def _ring(self) -> MacdonaldPolynomials:
        field = common_field([self._q, self._q1, self._q2], (), ("q", "t"))
        q, q1, q2 = (in_field(field, x) for x in (self._q, self._q1, self._q2))
        if not (q1 or q2):
            raise ValueError("q1 and q2 are both 0, so t = -q1/q2 has no value")
        lattice = lattice_of(self.cartan_type())
        return ring_for(lattice, read_parameters(lattice.kind, q=q, t=-q1 / q2 if q2 else Infinity))

    def _scale(self, mu: SageWeight) -> Scalar:
        """Return the leading coefficient that the intertwiners give; each step adds a factor."""
        scale = self.domain().base_ring().one()
        while (i := (lifted := self.affine_lift(mu)).first_descent()) is not None:
            below = self.affine_retract(self.twist(lifted, i))
            scale, mu = scale * self._T.Ti_on_basis(below, i)[mu], below
        return scale

    @cached_method
    def __getitem__(self, mu: SageWeight) -> SageElement:
        algebra, space = self.domain(), self.keys()
        field = algebra.base_ring()
        symbolic = is_symbolic(field)
        if not space.is_parent_of(mu):
            return super().__getitem__(mu)
        ring = self._ring()
        try:
            index = ring.lattice.read([mu.scalar(coroot) for coroot in space.simple_coroots()])
        except ValueError:
            return super().__getitem__(mu)  # which says why this is no weight
        f = ring.X()(ring.E()[index])
        scale = None if self._normalized else self._scale(mu)
        key = _keys(space, mu, ring.cartan_type().cartan_matrix(), index)
        terms = {}
        for nu, c in f.dict().items():
            c = field(c) if symbolic else read_scalar(field, c)
            terms[key(nu)] = c if scale is None else scale * c
        return algebra._from_dict(terms)


def _keys(
    space: SageParent, mu: SageWeight, cartan: SageElement, index: Index
) -> Callable[[Index], SageWeight]:
    """Return the map to weights that differ from ``mu`` by roots. This keeps a degree."""
    labels, ring = list(space.basis().keys()), space.base_ring()
    roots = matrix(QQ, [[root[i] for i in labels] for root in space.simple_roots()])
    forward = cartan.transpose().inverse() * roots
    origin = vector(QQ, [mu[i] for i in labels]) - vector(index) * forward
    scale = lcm(forward.denominator(), origin.denominator())
    columns = [
        [int(scale * x) for x in (*column, c)] for column, c in zip(forward.columns(), origin)
    ]
    entry = cache(lambda number: ring(QQ((number, scale))))

    def key(nu: Index) -> SageWeight:
        numbers = (dot(column, (*nu, 1)) for column in columns)
        return space.element_class(space, {i: entry(x) for i, x in zip(labels, numbers) if x})

    return key
