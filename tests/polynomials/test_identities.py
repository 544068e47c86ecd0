"""At special parameters each answer is an identity. Sage evaluates the generic monomials."""

from collections import Counter
from contextlib import suppress
from functools import cache, partial
from itertools import combinations_with_replacement
from math import prod
from operator import le

import pytest
from helpers import BC1, BC2, BC2_DUAL, bases, dominant, general, python, q, t, weights
from hypothesis import given, settings
from hypothesis import strategies as st
from sage_prompt import GF, QQ, CyclotomicField, Infinity, Partitions, SymmetricFunctions

import sage_alcove
from sage_alcove import (
    DoubleAffineHeckeAlgebra,
    MacdonaldPolynomials,
    PoleError,
    set_size_limit,
    verify,
)
from sage_alcove.polynomials import poles
from sage_alcove.polynomials.parents import ring_for
from sage_alcove.roots.parameters import read_parameters
from sage_alcove.verification.special_points import Referee

HALF = QQ(1) / 2
S = QQ["s"].fraction_field().gen()
KOORNWINDER = [["CC", 1], ["CC", 2]]


def ring(cartan_type, point):
    lattice = MacdonaldPolynomials(cartan_type).lattice
    return ring_for(lattice, read_parameters(lattice.kind, **point))


@st.composite
def special_rings(draw):
    """Parameters that are powers of one number, up to sign, so that many binomials vanish."""
    kind = draw(st.sampled_from(["A1", "GL2", "A2", "GL3", "C2", "D3^2", BC1, BC2, *KOORNWINDER]))
    unequal = kind in ("C2", "D3^2", BC1, BC2) and draw(st.booleans())
    roots = [CyclotomicField(n).gen() for n in (3, 4, 5)]
    base = draw(st.sampled_from([QQ(2), QQ(-1), S, *roots, GF(3)(2), GF(5)(2), GF(7)(3), None]))

    def lengths(value):
        return {"short": value(), "long": value()} if unequal else value()

    if base is None and kind not in KOORNWINDER:
        numbers = [-QQ(a) / b for a in (1, 2, 3) for b in (1, 2, 3)] + [QQ(0)]
        field = draw(st.sampled_from([QQ, QQ, GF(5), GF(7)]))
        return ring(kind, {"jack": lengths(lambda: field(draw(st.sampled_from(numbers))))})
    base = base or QQ(3)

    def power():
        extremes = [0 * base] + [Infinity] * (kind not in KOORNWINDER)
        plain = [base**e for e in (1, -1, 2, -2, 0)] + [-base]
        return draw(st.sampled_from(plain * 3 + extremes))

    point = {"q": power(), "t": lengths(power)}
    return ring(kind, point | {name: power() for name in "abcd" if kind in KOORNWINDER})


def letters_of(M):
    return ["X", "E", "P", "m", "chi", "Q", *["J"] * (M.cartan_type().type() == "A")]


def indices_of(M, letter, length):
    """The longest come first; those of GL are made partitions, which J needs."""
    found = (dominant if getattr(M, letter)().symmetric else weights)(M, length)[::-1]
    lowest = min if M.lattice.is_gl else lambda mu: 0
    return st.sampled_from([tuple(x - lowest(mu) for x in mu) for mu in found])


def generic_element(M, referee, letter, index):
    G = referee.generic
    f = getattr(G, letter)()[index]
    if letter == "J" and M.params.jack:
        return f / (1 - G.base_ring().gen(1)) ** sum(M.lattice.parts(index))
    return f


def check_answer(M, referee, call, letter, expected):
    """A refusal needs a leading term whose basis element is missing."""
    try:
        f = call()
    except PoleError as error:
        assert f"{letter}[" in str(error) and "monomials" in str(error)
        assert letter in "QJ" or not referee.expands(letter, expected)
    else:
        assert f.parent().letter == letter
        assert M.X()(f).dict() == expected
        assert f == M.X().sum_of_terms(expected.items()) == f


@settings(max_examples=150)
@given(special_rings(), st.data())
def test_every_answer_is_an_identity(M, data):
    referee, X = Referee(M), M.X()
    length = {1: 4, 2: 3}[M.cartan_type().rank()] - (M.affine_cartan_type() is None)
    factors = []
    for _ in range(2):
        letter = data.draw(st.sampled_from(letters_of(M)))
        index = data.draw(indices_of(M, letter, length))
        f = getattr(M, letter)()[index]
        terms = referee.evaluated(generic_element(M, referee, letter, index))
        if terms is None:
            with pytest.raises(PoleError):
                X(f)
            return
        assert X(f).dict() == terms
        factors.append((f, X.sum_of_terms(terms.items())))
        for other in letters_of(M):
            if f.parent().symmetric or not getattr(M, other)().symmetric:
                check_answer(M, referee, partial(getattr(M, other)(), f), other, terms)
    (f, a), (g, b) = factors
    order = ["E", "X", "PQJ", "m", "chi"]
    first = min((h.parent().letter for h in (f, g)), key=lambda x: [x in y for y in order].index(1))
    check_answer(M, referee, lambda: f * g, first, (a * b).dict())
    assert (f == g) == (a == b) != (f != g)
    if M.cartan_type().rank() == 1:
        check_answer(M, referee, lambda: f**3, f.parent().letter, (a * a * a).dict())


@settings(max_examples=60)
@given(special_rings(), st.data())
def test_specializing_keeps_the_polynomial(M, data):
    referee = Referee(M)
    G = referee.generic
    if M.params.jack and len(M.params.jack) != len(G.params.values) - 1:
        return
    letter = data.draw(st.sampled_from([x for x in letters_of(M) if x != "J" or not M.params.jack]))
    basis = getattr(G, letter)()
    length = {1: 3, 2: 2}[M.cartan_type().rank()] - (M.affine_cartan_type() is None)
    indices = indices_of(G, letter, length)
    f = basis[data.draw(indices)] * basis[data.draw(indices)]
    if len(f) > 1 and (terms := referee.evaluated(f)) is not None:
        point = M.parameters()
        N = G.specialize(**point)
        expected = {mu: N.base_ring()(c) for mu, c in terms.items()}
        check_answer(N, Referee(N), lambda: f.specialize(**point), letter, expected)
        ones = (1,) * M.lattice.size
        assert f.evaluate(ones, **point) == sum(expected.values())


@settings(max_examples=100)
@given(special_rings())
def test_a_promise_of_values_is_never_false(M):
    referee = Referee(M)
    length = {1: 6, 2: 4}[M.cartan_type().rank()] - 2 * (M.affine_cartan_type() is None)
    for basis, indices in ((M.E(), weights(M, length)), (M.P(), dominant(M, length))):
        for mu in indices:
            if M.params.resonances.spare([M.lattice.split(mu)[0]], basis.symmetric):
                assert referee.monomials(basis.letter, mu) is not None


@pytest.mark.parametrize("kind", ["A2", "B2", "G2", "D4^3", BC2, BC2_DUAL, *KOORNWINDER], ids=str)
def test_zero_and_infinity_make_no_pole(kind):
    M = general(kind)
    for mu in weights(M, 3 if kind == ["CC", 2] else 5):
        for c in M.X()(M.E()[mu]).coefficients():
            top, bottom = c.numerator(), c.denominator()
            assert bottom.constant_coefficient()
            assert kind in KOORNWINDER or all(map(le, top.degrees(), bottom.degrees()))


def test_answers_that_were_false_or_refused():
    X, E, P, m = bases(MacdonaldPolynomials("A1", q=2, t=HALF))
    assert str(P[3] * P[1]) == "P[4] - 7*P[0]" and P.structure_constant(3, 1, 0) == 0
    assert str(P[1] ** 3) == "P[3] + 13/2*P[1]" and str(P[1] * m[2]) == "P[3] + 9/2*P[1]"
    generic = MacdonaldPolynomials("A1").P()
    assert (generic[3] * generic[1]).evaluate([2], q=2, t=HALF) == -QQ(25) / 16
    M = MacdonaldPolynomials("GL2", q=2, t=HALF)
    assert str(M.m()(M.J()[2, 0])) == "3/4*m[1,1]" and M.J()[2, 0] == 2 * M.J()[1, 1]
    X, E, P, m = bases(MacdonaldPolynomials("A2", q=HALF**2, t=2))
    assert str(P(m[3, 0] - m[0, 3])) == "P[3,0] - P[0,3]"
    X, E, P, m = bases(MacdonaldPolynomials("GL3", jack=-HALF))
    x, y, z = QQ["x1,x2,x3"].gens()
    laughlin = ((x - y) * (x - z) * (y - z)) ** 2
    assert m(P[4, 2, 0]) == P[4, 2, 0] == m(P[4, 2, 0]) and laughlin == P[4, 2, 0] == laughlin


def test_formal_symbols():
    X, E, P, m = bases(MacdonaldPolynomials("A1", q=2, t=HALF))
    assert P[2] * P[0] == P[2] != 0 and P[1] != m[2] != P[1] and m[2].expand() != P[1]
    for other in (m[2], m[2].expand()):
        with pytest.raises(PoleError):
            assert P[2] != other
    with pytest.raises(PoleError, match=r"P\[2\] has a pole: the factor 1 - q\*t.* monomials m"):
        P[1] ** 2
    assert len(P[1000] * P[1]) == 2  # no expansion is needed to know these


def test_poles_that_cancel_between_basis_elements():
    pairs = [(mu, mu[::-1]) for mu in dominant(MacdonaldPolynomials("A2"), 12) if mu[0] > mu[1]]
    found = 0
    for point in [(2, HALF), (2, HALF**2), (4, HALF), (2, HALF**3), (-1, 1), (-1, -1)]:
        X, E, P, m = bases(MacdonaldPolynomials("A2", *point))
        for mu, nu in pairs:
            f = 3 * P[mu] - 3 * P[nu]
            if not poles.has_value(P[mu]) and poles.has_value(f):
                found += 1
                assert P(m(f)).dict() == f.dict()
    assert found


def test_equality_is_never_decided_by_a_refusal():
    M = MacdonaldPolynomials("A2")
    f, g = M.P()[3, 3], M.P()[3, 3].expand()
    set_size_limit(1000)
    sage_alcove.clear_caches()
    with pytest.raises(ValueError, match="too large"):
        assert g != f


@pytest.mark.parametrize(
    "cartan_type, point, factor",
    [
        ("GL3", {"jack": -HALF}, r"2\*k \+ 1"),
        ("GL3", {"q": HALF**4, "v": 2}, r"1 - q\*v\^4"),
        ("GL3", {"q": Infinity, "t": 0}, r"t\^2 - 1/q"),
    ],
)
def test_an_error_speaks_of_the_users_parameters(cartan_type, point, factor):
    M = MacdonaldPolynomials(cartan_type, **point)
    with pytest.raises(PoleError, match=f"the factor {factor} of"):
        M.m()(M.P()[2, 1, 0])
    if "v" not in point:
        G = MacdonaldPolynomials(cartan_type)
        with pytest.raises(PoleError, match=f"the factor {factor} of"):
            G.m()(G.P()[2, 1, 0]).specialize(**point)


@pytest.mark.parametrize("k", [QQ(5) / 2, -QQ(1) / 2, QQ["k"].fraction_field().gen()], ids=str)
def test_jacks_integral_form(k):
    M, G = MacdonaldPolynomials("GL3", jack=k), MacdonaldPolynomials("GL3")
    alpha = QQ["alpha"].fraction_field()
    theirs = SymmetricFunctions(alpha).jack(t=alpha.gen()).J()
    for lam in Partitions(4, max_length=3):
        terms = theirs.realization_of().m()(theirs[lam])
        expected = M.m().sum_of_terms((mu, c(1 / k)) for mu, c in terms if len(mu) <= 3)
        assert M.m()(M.J()[lam]) == expected == G.J()[lam].specialize(jack=k)
    for cartan_type, mu in (("GL3", (2, 1, 0)), ("A2", (1, 1))):
        M, G = MacdonaldPolynomials(cartan_type, jack=k), MacdonaldPolynomials(cartan_type)
        assert k == -HALF or (G.J()[mu] ** 2).specialize(jack=k) == M.J()[mu] ** 2
    J = MacdonaldPolynomials("GL2", jack=QQ(5) / 2).J()
    assert J[3, 1].evaluate([2, 3 * HALF]) == QQ(1239) / 10


def test_the_jack_limit_of_mixed_integral_forms():
    G, M = MacdonaldPolynomials("A1"), MacdonaldPolynomials("A1", jack=2)
    J = G.J()
    assert (J[3] + 2 * J[1]).specialize(jack=2) == M.J()[3] + 2 * M.J()[1]
    assert J(G.P()[3]).specialize(jack=2) == M.P()[3]
    with pytest.raises(ValueError, match="different powers"):
        (J[1] ** 3 + J[1]).specialize(jack=2)


LIMITS = [{"q": x, "t": y} for x in (0, Infinity, 1, 3) for y in (0, Infinity, 1, -1, QQ(1) / 3)]


@pytest.mark.parametrize("point", [*LIMITS, {"jack": 0}, {"jack": -1}, {"jack": 2}], ids=str)
def test_norms_and_values_are_generic_ones_evaluated(point):
    M = MacdonaldPolynomials("GL2", **point)
    referee = Referee(M)
    cases = [(x, mu) for x in ("P", "Q", "J", "m") for mu in ((0, 0), (1, 1), (2, 0), (3, 1))]

    @cache
    def generic(case):
        return generic_element(M, referee, *case)

    def compare(call, expected):
        if (value := referee.value(expected)) is None:
            with pytest.raises(PoleError):
                call()
        else:
            assert call() == value

    for one, other in combinations_with_replacement(cases, 2):
        f, g = (getattr(M, x)()[mu] for x, mu in (one, other))
        compare(partial(f.scalar, g), generic(one).scalar(generic(other)))
        if one == other and one[0] != "m":
            compare(f.principal_specialization, generic(one).principal_specialization())
    compare(lambda: M.P().norm((2, 0)), referee.generic.P().norm((2, 0)))
    compare(lambda: M.E().norm((0, 2)), referee.generic.E().norm((0, 2)))


@pytest.mark.parametrize("cartan_type, root", [("A1", 2), ("A1", QQ(1) / 2), ("GL3", QQ(1) / 4)])
@pytest.mark.parametrize("v", [HALF, HALF**2, 2, 1])
def test_the_action_is_an_identity(cartan_type, root, v):
    H = DoubleAffineHeckeAlgebra(cartan_type, q_root=root, v=v)
    M = H.polynomial_representation()
    referee, unit, compared = Referee(M), M.lattice.smallest(), Counter()
    for mu in weights(M, 3)[::2]:
        for f in filter(poles.has_value, (M.E()[mu], M.tau()[mu])):
            for h in (H.T(1), H.T(0), H.Y(unit), H.X(unit) * H.T(1)):
                expected, letter = (h * M.X()(f)).dict(), f.parent().letter
                with suppress(PoleError):
                    assert M.X()(H.localization()(h) * f).dict() == expected
                    compared["localization"] += 1
                try:
                    image = h * f
                except PoleError:
                    assert not referee.expands("E", expected)
                else:
                    assert image.parent().letter == letter and M.X()(image).dict() == expected
                    compared["algebra"] += 1
    assert compared["algebra"] >= compared["localization"] >= 8


def test_structure_constants_stay_generic():
    G = MacdonaldPolynomials("A1")
    for point in [(2, HALF), (1, 1), (2, HALF**2), (-1, 1), (-1, -1)]:
        M = MacdonaldPolynomials("A1", *point)
        for mu, lam in combinations_with_replacement(range(-3, 4), 2):
            for (nu,), c in (G.E()[mu] * G.E()[lam]).dict().items():
                if (value := Referee(M).value(c)) is not None:
                    assert M.E().structure_constant(mu, lam, nu) == value
    M = MacdonaldPolynomials("A1", 2, HALF)
    assert str(M.walks().PP(3, 1).sum()) == "P[4]"


def test_a_table_holds_identities():
    M = MacdonaldPolynomials("A1", q=2, t=HALF)
    with pytest.warns(UserWarning, match="1 products failed"):
        table = M.product_table([(3, 1), (1, 1)], executor=1)
    assert str(table[3, 1]) == "P[4] - 7*P[0]" and "P[2] has a pole" in table.failures[(1,), (1,)]


def test_verify_checks_the_promise(monkeypatch):
    assert verify("B2", 3, jack=-HALF) and verify(["CC", 1], 3, q=2, t=3, a=1, b=1, c=1, d=HALF)
    result = python("-m", "sage_alcove", "verify", "A1", "--q", "2", "--t", "1/2")
    assert result.returncode == 0 and "at q = 2, t = 1/2" in result.stdout
    monkeypatch.setattr(poles, "true_expansion", lambda f, *_: f)
    assert "P[3]*P[1]" in {x.subject for x in verify("A1", 3, q=2, t=HALF).mismatches}


def test_roots_that_exist():
    M = MacdonaldPolynomials("C2", q=0, t=HALF**2)
    rooted = MacdonaldPolynomials("C2", q=0, v=HALF)
    f = M.P()[1, 0]
    assert f.principal_specialization() == rooted.P()[1, 0].principal_specialization() == 85 / QQ(8)
    assert f.principal_specialization() == f.at_spectral_point((0, 0))
    assert M.X()(M.tau()[1, 0]).dict() == rooted.X()(rooted.tau()[1, 0]).dict()
    for point in ({"q": q, "t": t**2}, {"q": CyclotomicField(3).gen(), "t": 4}):
        f = MacdonaldPolynomials("C2", **point).P()[1, 0]
        assert f.principal_specialization() == f.at_spectral_point((0, 0))
    E = MacdonaldPolynomials("A2", q=-8, t=9).E()
    assert E.eigenvalue((1, 0), (1, 0)) ** 3 == E.eigenvalue((1, 0), (3, 0))
    assert prod(E.eigenvalue((1, 0), x) for x in ((1, 0), (0, 1))) == E.eigenvalue((1, 0), (1, 1))
    with pytest.raises(ValueError, match="no square root of t"):
        MacdonaldPolynomials("C2", q=0, t=2).P()[1, 0].principal_specialization()
