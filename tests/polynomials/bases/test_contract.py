"""What every basis offers, on ours and on two that are written from the manual's recipe alone."""

from functools import partial
from itertools import product

import pytest
from helpers import dominant, general, q, refused, t, weights
from sage_prompt import GF, QQ, Infinity, dumps, loads

from sage_alcove import (
    DoubleAffineHeckeAlgebra,
    KoornwinderPolynomials,
    MacdonaldPolynomials,
    PoleError,
)
from sage_alcove.polynomials.basis import Basis
from sage_alcove.verification.special_points import Referee


class Shifted(Basis):
    """(1 + t) X^mu + q/(1 - t^2), which is neither monic nor homogeneous, and can have poles."""

    letter, latex_letter, symmetric = "S", "S_", False

    def definition(self, M, index):
        return (1 + M.t(1)) * self.monomials(M)[index] + M.q() / (1 - M.t(1) ** 2)

    def monomials(self, M):
        return M.m() if self.symmetric else M.X()


class SymmetricShifted(Shifted):
    letter, latex_letter, symmetric = "P", "R_", True  # a letter that is taken


v = QQ["v"].gen()
RINGS = {
    "GL2": MacdonaldPolynomials("GL2", v=v),
    "B2": general("B2"),
    "factored": MacdonaldPolynomials("A1", factored=True),
    "numbers": MacdonaldPolynomials("GL2", q=3, v=2),
    "residues": MacdonaldPolynomials("G2", q=GF(10007)(5), t=12),
    "Koornwinder": KoornwinderPolynomials(1, t=2, a=3, b=5, c=7),
}


def bases_of(M):
    found = [Shifted(M), SymmetricShifted(M)]
    for name in M.basis_names:
        try:
            found.append(getattr(M, name)())
        except ValueError as error:
            assert name in ("tau", "J", "E_star", "P_star"), error
    return found


every_basis = pytest.mark.parametrize(
    "B", [pytest.param(B, id=f"{x}-{B.prefix()}") for x, M in RINGS.items() for B in bases_of(M)]
)


def samples(B):
    M = B.polynomial_ring
    found = (dominant(M, 3) if B.symmetric else weights(M, 2))[-2:]
    return [tuple(x - min(mu) for x in mu) for mu in found] if M.lattice.is_gl else found


def test_there_are_eleven_bases_and_two_toys():
    assert len(bases_of(RINGS["GL2"])) == 13


@every_basis
def test_conversions(B):
    M, (mu, nu) = B.polynomial_ring, samples(B)
    X, f = M.X(), B[mu] + 3 * B[nu]
    column = B.column(B.params.table, mu)
    assert B.monomial_basis().from_values(column) == B[mu] == X(B[mu]) and B.one() == X.one()
    for other in bases_of(M):
        if B.symmetric or not other.symmetric:
            assert B(g := other(f)).dict() == f.dict() and X(g) == X(f) and g == f
    assert loads(dumps(f)) == f and loads(dumps(B)) is B
    assert str(B[mu].factored()) == f"{B.prefix()}[{','.join(map(str, mu))}]"


@every_basis
def test_products(B):
    M, (mu, nu) = B.polynomial_ring, samples(B)
    X, f, g = M.X(), B[mu], B[nu] + 2
    expected = f * g
    assert expected.parent() is B and X(expected) == X(f) * X(g) and f**2 == f * f
    assert B.algorithms(f, g)[-1] == "monomials"
    for name in B.algorithms(f, g):
        assert B.product(f, g, name).dict() == expected.dict(), name
    for other in bases_of(M):
        h = other[samples(other)[0]]
        assert X(f * h) == X(f) * X(h) == h * f
    for index, c in (f * B[nu]).dict().items():
        assert B.structure_constant(mu, nu, index) == c
    assert B.structure_constant(mu, nu, [7 * x for x in mu]) == 0


@every_basis
def test_operators_and_values(B):
    M, (mu, nu) = B.polynomial_ring, samples(B)
    f = B[mu] - B[nu]
    g, coroot = M.X()(f), (1, -1) if M.lattice.is_gl else (2, 0)[: M.lattice.size]
    for call in (
        lambda h: h.demazure_lusztig([0, 1]),
        lambda h: h.symmetrize(),
        lambda h: h.cherednik(coroot, normalized=True),
        lambda h: h.evaluate((2, 3)[: M.lattice.size]),
        lambda h: h.is_unit(),
    ):
        assert call(f) == call(g)
    if M.lattice.is_gl:
        assert f.principal_specialization() == g.principal_specialization()
        assert f.degree() == max(map(sum, g.dict()))
    if B.symmetric:
        assert f.scalar(f) == M.m()(f).scalar(M.m()(f))


POINTS = [{"q": 0}, {"t": 2}, {"t": -1}, {"q": 2, "t": QQ(1) / 2}, {"q": Infinity}, {"q": t}]


@pytest.mark.parametrize("B", bases_of(MacdonaldPolynomials("GL2")), ids=lambda B: B.prefix())
def test_special_parameters(B):
    """Sage evaluates the generic coefficients, and so decides which of them have a pole."""
    compared, indices = 0, [(1, 0), (2, 0)]
    for point, mu in product(POINTS, indices):
        N = B.polynomial_ring.specialize(**point)
        referee, special = Referee(N), B.counterpart_in(N)
        calls = [(lambda: N.X()(special[mu]).dict(), referee.evaluated(B[mu]))]  # noqa: B023
        for nu, c in (B[mu] * B[1, 0]).dict().items():
            calls.append((partial(special.structure_constant, mu, (1, 0), nu), referee.value(c)))
        for call, expected in calls:
            if expected is None:
                with pytest.raises(PoleError):
                    call()
            else:
                assert call() == expected, (point, mu)
                compared += 1
        assert B[mu].specialize(**point).parent() is special
    assert compared > 15


@pytest.mark.parametrize("name", ["E", "tau", "P", "Q", "J"])
def test_norms_and_eigenvalues_of_rescalings(name):
    M = RINGS["GL2"]
    B, mu = getattr(M, name)(), (3, 1)
    f = B.monomial_basis()(B[mu])
    image = f.macdonald_operator((1, 0)) if B.symmetric else f.cherednik((1, 0))
    assert image == B.eigenvalue(mu, (1, 0)) * f and f.scalar(f) == B.norm(mu)


def test_a_second_factor_in_another_basis():
    M = RINGS["GL2"]
    for B, other in product([M.E(), M.tau(), M.X(), M.ASEP()], [M.J(), M.m(), M.tau(), M.P()]):
        for nu, c in B(B[0, 1] * other[2, 0]).dict().items():
            assert B.structure_constant((0, 1), (2, 0), nu, other.prefix()) == c
    with refused("no less symmetry"):
        M.P().structure_constant((1, 0), (1, 0), (2, 0), M.E())


def test_the_algebra_acts_on_a_new_basis():
    H = DoubleAffineHeckeAlgebra("A1")
    for M in (H.polynomial_representation(), MacdonaldPolynomials("A1")):
        f, h = Shifted(M)[-2], H.X[1] * H.T[1] * H.Y[1]
        assert (h * f).parent().prefix() == "S" and h * f == h * M.X()(f)


def test_a_broken_contract_is_an_error():
    class Silent(Basis):
        letter = "B"

    class Upside(Shifted):
        def definition(self, M, index):
            return M.X()[index] + M.X()[index[0] + 2]

    class Headless(Shifted):
        def definition(self, M, index):
            return M.X().one()

    class Forgetful(Shifted):
        def definition(self, M, index):
            M.X()[index]

    M = MacdonaldPolynomials("A1")
    with refused("must define latex_letter, symmetric, column or definition"):
        Silent(M)
    for N in (M, M.specialize(t=0)):
        for call in (lambda B: B(N.X()[1]), lambda B: N.X()(B[1])):  # noqa: B023
            with refused(r"not triangular: S\[1\] has the term X\[3\], which lies above its index"):
                call(Upside(N))
    with refused(r"not triangular: S\[1\] lacks the term X\[1\]"):
        Headless(M)(M.X()[1])
    with refused("must be a polynomial"):
        M.X()(Forgetful(M)[1])


class WithArguments(Basis):
    letter, latex_letter, symmetric = "W", "W_", True

    def __init__(self, M, c, power=1):
        self.c, self.power = c, power
        super().__init__(M)

    def definition(self, M, index):
        return M.P()[index] + self.c**self.power


def test_a_basis_with_arguments():
    M = MacdonaldPolynomials("A1")
    W, other = WithArguments(M, q, power=2), WithArguments(M, 3)
    f = W[1] * other[2]
    assert M.P()(f) == (M.P()[1] + q**2) * (M.P()[2] + 3) and W.one() == W[0] / (1 + q**2) == 1
    assert W(5) == 5 and W[1] ** 0 == 1 and W[1] + 1 == M.P()[1] + q**2 + 1
    assert loads(dumps(W)) is W and loads(dumps(f)) == f and f.factored() == f
    for point in ({"q": 0}, {"q": 2, "t": 3}, {"jack": 2}):
        assert W[2].specialize(**point) == M.P()(W[2]).specialize(**point)
        assert W[2].specialize(**point).dict() == {(2,): 1}


def test_a_definition_that_ignores_its_ring_is_not_misread():
    class Careless(Shifted):
        def definition(self, M, index):
            return M.X()[index] + q

    M = MacdonaldPolynomials("A1")
    f = Careless(M)[1].specialize(q=0)
    assert f == M.specialize(q=0).X()[1]
    with refused("take all parameters from M"):
        f.parent().structure_constant(1, 1, 1)


class Columns(Basis):
    letter, latex_letter, symmetric = "C", "C_", False

    def column(self, table, index):
        M = self.polynomial_ring
        return (
            {(0,): 2, (1,): M.b() / 3, (-1,): table.parameter("b"), index: 1}
            if index[0] > 1
            else {index: 1}
        )


@pytest.mark.parametrize("point", [{}, {"a": 0}, {"q": 2, "t": 3, "a": 5, "b": 7, "c": 1, "d": 4}])
def test_a_column_takes_integers_and_sages_scalars(point):
    M = KoornwinderPolynomials(1, **point)
    C, X = Columns(M), M.X()
    assert X(C[2]) == X[2] + 2 + M.b() * (X[1] / 3 + X[-1]) and C(X(C[2] + C[3])) == C[2] + C[3]
    assert C.structure_constant(2, 2, 0) == (C[2] * C[2])[0]
