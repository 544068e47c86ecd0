"""The interpolation polynomials: their definition, extra vanishing, and the binomial formulas."""

from contextlib import suppress
from functools import cache, partial
from itertools import product
from math import prod
from operator import mul

import pytest
from helpers import TESTS, python, q, refused, t
from hypothesis import given
from hypothesis import strategies as st
from sage_prompt import GF, QQ, Infinity, Partition, dumps, latex, load, loads, matrix, vector

from sage_alcove import KoornwinderPolynomials, MacdonaldPolynomials, PoleError, ProductTable
from sage_alcove.kernel import partitions
from sage_alcove.kernel.families import knop_sahi, newton, okounkov
from sage_alcove.polynomials import poles
from sage_alcove.verification.special_points import Referee

k = QQ["k"].fraction_field().gen()
GL2, GL3, K2 = MacdonaldPolynomials("GL2"), MacdonaldPolynomials("GL3"), KoornwinderPolynomials(2)
NUMBERS = dict(zip("qtabcd", map(QQ, (2, 3, 5, 7, 11, 13))))
LINEAR = [
    GL2,
    MacdonaldPolynomials("GL3", 2, 3),
    MacdonaldPolynomials("GL4", GF(10007)(5), 77),
    MacdonaldPolynomials("GL2", jack=k),
    MacdonaldPolynomials("GL3", jack=QQ(2) / 7),
    MacdonaldPolynomials("GL2", 1 / q, t + 1),
]
BC = [KoornwinderPolynomials(1), *(KoornwinderPolynomials(n, **NUMBERS) for n in (2, 3))]
BASES = [M.E_star() for M in LINEAR] + [M.P_star() for M in LINEAR + BC]


def indices(basis, degree):
    found = (
        nu for nu in product(range(degree + 1), repeat=basis.lattice.size) if sum(nu) <= degree
    )
    return [nu for nu in found if not basis.symmetric or list(nu) == sorted(nu, reverse=True)]


def point(basis, nu):
    """The definition, as the docstrings state it."""
    M, n = basis.polynomial_ring, len(nu)
    rows = [sum(x > nu[i] for x in nu[:i]) + sum(x >= nu[i] for x in nu[i + 1 :]) for i in range(n)]
    pairs, given = zip(nu, range(n) if basis.symmetric else rows), M.parameters()
    if "jack" in given:
        return tuple(part - given["jack"] * row for part, row in pairs)
    scale = given["a"] * M.t() ** (n - 1) if "a" in given else 1
    return tuple(scale * M.q() ** part / M.t() ** row for part, row in pairs)


@pytest.mark.parametrize("basis", BASES, ids=str)
def test_the_definition_by_linear_algebra(basis):
    free, degree = basis.monomial_basis(), 3 if basis.base_ring().gens() != (1,) else 4
    for d in range(degree + 1):
        every = indices(basis, d)
        values = matrix([[free[mu].evaluate(point(basis, nu)) for mu in every] for nu in every])
        inverse = ~values
        for place, mu in enumerate(every):
            assert basis.point(mu) == point(basis, mu)
            if sum(mu) == d:
                column = vector(inverse.column(place)) / inverse[place, place]
                assert free(basis[mu]) == free.sum_of_terms(zip(every, column))


@pytest.mark.parametrize("M", [GL3, MacdonaldPolynomials("GL3", jack=k)], ids=str)
def test_the_top_degree(M):
    for star, plain in ((M.E_star(), M.E()), (M.P_star(), M.P())):
        for mu in indices(star, 4):
            terms = plain(star[mu]).dict()
            assert {nu: c for nu, c in terms.items() if sum(nu) == sum(mu)} == {mu: 1}


@pytest.mark.parametrize("basis", BASES, ids=str)
def test_binomials_and_extra_vanishing(basis):
    size = basis.lattice.size
    lams = indices(basis, 5 if size < 3 or basis.symmetric else 4)
    for mu in indices(basis, 3):
        f = basis.monomial_basis()(basis[mu])
        own = f.evaluate(point(basis, mu))
        for lam in lams[:: 1 if size < 4 else 3]:
            value = f.evaluate(point(basis, lam))
            assert basis.binomial(lam, mu) == value / own
            inside = all(a <= b for a, b in zip(sorted(mu), sorted(lam)))
            assert bool(value) == inside or (inside and not basis.symmetric)


@given(*[st.tuples(*[st.integers(0, n)] * 4) for n in (4, 2)])
def test_binomials_of_larger_compositions(lam, mu):
    star = LINEAR[2].E_star()
    values = [star[mu].evaluate(point(star, nu)) for nu in (lam, mu)]
    assert star.binomial(lam, mu) == values[0] / values[1]


def assert_binomial_formula(plain, star, dual, lam):
    zero = star.point((0,) * len(lam))
    total = star.sum_of_terms(
        (mu, dual.binomial(lam, mu) / plain[mu].evaluate(zero)) for mu in indices(star, sum(lam))
    )
    assert plain[lam] / plain[lam].evaluate(zero) == total


@pytest.mark.parametrize("lam", [(2, 0, 0), (2, 1, 0), (2, 2, 1)])
def test_okounkovs_binomial_formula(lam):
    assert_binomial_formula(GL3.P(), GL3.P_star(), GL3.P_star(), lam)


@pytest.mark.parametrize("lam", [(0, 2, 0), (1, 0, 2), (2, 1, 1)])
def test_sahis_binomial_formula(lam):
    assert_binomial_formula(GL3.E(), GL3.E_star(), GL3.E_star(), lam)


@pytest.mark.parametrize("lam", [(2, 1, 0), (3, 1, 1), (0, 2, 1), (1, 0, 2)])
def test_the_binomial_formula_of_jack_polynomials(lam):
    M = MacdonaldPolynomials("GL3", jack=k)
    dominant = list(lam) == sorted(lam, reverse=True)
    plain, star = (M.P(), M.P_star()) if dominant else (M.E(), M.E_star())

    def normalized(mu):
        return (plain[mu] / plain[mu].principal_specialization()).to_polynomial()

    shifted = normalized(lam)(*(1 + x for x in normalized(lam).parent().gens()))
    assert shifted == sum(star.binomial(lam, mu) * normalized(mu) for mu in indices(star, sum(lam)))


@pytest.mark.parametrize("lam", [(3,), (1, 0), (2, 1), (3, 2), (2, 1, 1)])
def test_the_binomial_formula_of_koornwinder_polynomials(lam):
    """The dual parameter is the square root of abcd/q."""
    n, values = len(lam), dict(zip("qtabcd", map(QQ, (2, 3, 5, 7, 11, QQ(2 * 17**2) / 385))))
    M, dual = (KoornwinderPolynomials(n, **(values | {"a": a})) for a in (5, 17))
    assert_binomial_formula(M.P(), M.P_star(), dual.P_star(), lam)


@pytest.mark.parametrize("basis", [*BASES, GL3.E_star(), GL3.P_star(), K2.P_star()], ids=str)
def test_they_are_bases_like_the_others(basis):
    M, (mu, nu) = basis.polynomial_ring, indices(basis, 2)[-2:]
    X, f = M.X(), basis[mu] - 3 * basis[nu]
    g = f * basis[nu]
    assert (
        g.parent() is basis and X(g) == X(f) * X(basis[nu]) and basis[nu] ** 2 == X(basis[nu]) ** 2
    )
    for other in (X, M.E(), M.ASEP(), *([M.P(), M.chi(), M.Q()] * basis.symmetric)):
        assert basis(other(f)).dict() == f.dict() and other(f) == f == other(f)
        assert X(f + other.one()) == X(f) + 1 == X(other.one() + f)
    assert X(f * M.P()[indices(M.P(), 1)[-1]]) == X(f) * X(M.P()[indices(M.P(), 1)[-1]])
    assert basis(f.expand()) == f == loads(dumps(f)) and loads(dumps(basis)) is basis
    assert loads(dumps(basis.basis().keys())) is basis.basis().keys()
    assert not f.is_unit() and basis.one().is_unit() and basis(X.zero()) == 0 == X(basis.zero())
    assert X(f.demazure_lusztig(1)) == X(f).demazure_lusztig(1)
    assert X(f.demazure_lusztig(0)) == X(f).demazure_lusztig(0)


@pytest.mark.parametrize("basis", [GL3.E_star(), LINEAR[2].E_star(), GL3.P_star()], ids=str)
def test_covers_are_where_a_value_is_not_zero(basis):
    covers, every = (partitions if basis.symmetric else knop_sahi).covers, indices(basis, 4)
    for mu in indices(basis, 3):
        f, above = basis.monomial_basis()(basis[mu]), (x for x in every if sum(x) == sum(mu) + 1)
        assert set(covers(mu)) == {nu for nu in above if f.evaluate(point(basis, nu))}


@pytest.mark.parametrize("basis", [GL3.E_star(), LINEAR[4].E_star(), K2.P_star()], ids=str)
@given(data=st.data())
def test_products_by_values(basis, data):
    free, terms = (
        basis.monomial_basis(),
        st.tuples(st.sampled_from(indices(basis, 3)), st.integers()),
    )
    f, g = (basis.sum_of_terms(data.draw(st.lists(terms, max_size=2))) for _ in range(2))
    assert free(f * g) == free(f) * free(g)


SMALL_FIELDS = [
    *(MacdonaldPolynomials("GL2", *x) for x in product(GF(11), repeat=2)),
    *(MacdonaldPolynomials("GL3", jack=x) for x in [*GF(3), *GF(13), -1, -2, -QQ(3) / 2, -4]),
    *(KoornwinderPolynomials(2, GF(23)(2), 5, a, 1, 1, 1) for a in range(23)),
]


def test_products_by_values_where_factors_vanish():
    """Points may coincide, and elements have poles, at a part or a row just out of sight."""
    answers = 0
    for M in SMALL_FIELDS:
        for basis in (M.P_star(), *([M.E_star()] if M.lattice.is_gl else [])):
            free, (mu, *rest) = basis.monomial_basis(), indices(basis, 2)[::-1]
            if newton.is_regular(M.params.table, basis._points, 3):
                assert all(free(basis[nu]) for nu in indices(basis, 3))
            for nu in rest[:2]:
                with suppress(PoleError):
                    expected, found = free(basis[mu]) * free(basis[nu]), basis[mu] * basis[nu]
                    assert poles.has_value(found) and free(found) == expected
                    answers += 1
    assert answers > 300


def test_a_small_product_needs_no_monomials(monkeypatch):
    monkeypatch.delattr(knop_sahi, "_over_one_denominator")
    monkeypatch.delattr(okounkov, "_from_variable")
    M = MacdonaldPolynomials("GL5")
    E, P, lam, one = M.E_star(), M.P_star(), (20, 13, 7, 2, 0), (1, 0, 0, 0, 0)
    f, top = P[lam] * P[one], (M.P()[lam] * M.P()[one]).dict()
    assert f.dict() == top | {lam: sum(point(P, lam)) - sum(point(P, (0,) * 5))}
    mu, nu = (1, 6, 0, 4, 2), (0, 0, 1, 0, 0)
    f, top = E[mu] * E[nu], (M.E()[mu] * M.E()[nu]).dict()
    assert {x: c for x, c in f.dict().items() if x != mu} == top


def test_printing_and_mixing():
    X, m, E_star, P_star = GL2.X(), GL2.m(), GL2.E_star(), GL2.P_star()
    f = P_star[Partition([1])]
    assert f == X[1, 0] + X[0, 1] - 1 - 1 / t and f.is_symmetric()
    assert (str(f), latex(f), str(E_star[0, 1])) == ("P_star[1,0]", "P^*_{(1,0)}", "E_star[0,1]")
    assert (E_star[0, 1] * f).parent() is (E_star[0, 1] + m[1, 0]).parent() is E_star
    assert f != m[1, -1] and E_star[1, 0] != m[1, -1] and m[1, -1] != E_star[1, 0] != X[-1, 0]
    assert (f + m[0, -1]).parent() is m and (E_star[1, 0] * X[-1, 0]).parent() is X
    assert X[-1, 0] not in E_star and not P_star[1, 1].is_unit()
    assert f.principal_specialization() == X(f).principal_specialization()
    assert f.scalar(f) == m(f).scalar(m(f)) and E_star[0, 1].scalar(1) == X(E_star[0, 1]).scalar(1)
    assert P_star(E_star[2, 1].symmetrize()).dict().keys() == {(2, 1)}
    assert f.macdonald_operator((1, -1)) == m(f).macdonald_operator((1, -1))
    assert E_star[2, 0].cherednik((1, -1)) == X(E_star[2, 0]).cherednik((1, -1))


@pytest.mark.parametrize(
    "values",
    [{"q": 0}, {"q": 1}, {"t": 1}, {"q": t}, {"t": Infinity}, {"q": -1}, {"t": -1}, {"q": 1 / t}]
    + [{"q": GF(5)(2), "t": 3}, {"q": 4, "t": QQ(1) / 2}, {"t": 0}],
)
@pytest.mark.parametrize("letter", ["E_star", "P_star"])
def test_special_parameters(values, letter):
    generic, N = getattr(GL2, letter)(), GL2.specialize(**values)
    basis, X = getattr(N, letter)(), N.X()

    referee, compared = Referee(N), 0

    @cache
    def known(mu):
        """Sage evaluates the generic monomials, and so decides where a pole is."""
        terms = referee.evaluated(generic[mu])
        return None if terms is None else X.sum_of_terms(terms.items())

    for mu in indices(generic, 3):
        for call, expected in (
            (partial(X, basis[mu]), known(mu)),
            (partial(basis.binomial, (3, 1), mu), referee.value(generic.binomial((3, 1), mu))),
        ):
            if expected is None:
                with pytest.raises(PoleError):
                    call()
            else:
                assert call() == expected
    for mu, nu in product(indices(generic, 2), repeat=2):
        if known(mu) and known(nu):
            f = generic[mu] * generic[nu]
            for call in (partial(mul, basis[mu], basis[nu]), partial(f.specialize, **values)):
                try:
                    found = call()
                except PoleError:
                    assert not all(map(known, f.dict()))
                else:
                    assert X(found) == known(mu) * known(nu)
                    compared += 1
    assert compared >= (2 if values == {"t": 0} else 16)  # at t = 0 nearly all have poles


@pytest.mark.parametrize("letter", ["E_star", "P_star"])
@pytest.mark.parametrize("jack", [k, 1, 0, -1, -2])
def test_the_jack_limit(letter, jack):
    N = MacdonaldPolynomials("GL2", jack=jack)
    generic, symbolic, basis = (getattr(M, letter)() for M in (GL2, LINEAR[3], N))
    compared = 0
    for mu in indices(basis, 3):
        assert generic[mu].specialize(jack=jack) == basis[mu]
        try:
            expected = symbolic.polynomial_ring.X()(symbolic[mu]).specialize(jack=jack)
        except PoleError:
            with pytest.raises(PoleError):
                N.X()(basis[mu])
        else:
            assert N.X()(basis[mu]) == expected
            compared += 1
    assert compared >= (4 if jack in (-1, -2) else len(indices(basis, 3)))
    if jack not in (-1, -2):
        assert (generic[2, 0] * generic[1, 1]).specialize(jack=jack) == basis[2, 0] * basis[1, 1]
    with refused("limit in the variables"):
        (generic[1, 0] + 1).specialize(jack=jack)


@pytest.mark.parametrize("bases", ["P_star*P_star", ("E_star", "P_star"), "E_starE_star", "ASEP*P"])
def test_tables(bases, tmp_path):
    path, pairs = tmp_path / "table.jsonl", [((1, 0), (2, 1)), ((2, 0), (1, 0))]
    table = GL2.product_table(pairs, path, 1, bases)
    left, right = (getattr(GL2, letter)() for letter in table.bases.split("*"))
    expected = {(mu, lam): left[mu] * right[lam] for mu, lam in pairs}
    for found in (table, ProductTable.read(path), loads(dumps(table))):
        assert dict(found) == expected and found[pairs[0]].parent() is left
    assert '"version":3' in path.read_text().splitlines()[0]
    (tmp_path / "pairs").write_text(f"{left[1, 1]}*{right[1, 0]}\n")
    assert len(GL2.product_table(tmp_path / "pairs", path, 1, (left, right))) == 3
    with refused("stands where"):
        GL2.product_table(tmp_path / "pairs", None, 1, "PP")
    with refused('another "bases"'):
        GL2.product_table(pairs, path, 1, "PP")


def test_stored_files_open():
    """Sage 9.5 wrote them: a table of version 3, and one element of each of these bases."""
    folder, E, P = TESTS / "data" / "families-1", GL2.E_star(), GL2.P_star()
    assert dict(ProductTable.read(folder / "table.jsonl")) == {((0, 1), (2, 0)): E[0, 1] * P[2, 0]}
    expected = [E[0, 1] ** 2, P[1, 0] ** 2, GL2.ASEP()[0, 1] ** 2, K2.P_star()[1, 0] ** 2]
    stored = load(str(folder / "elements.sobj"))
    assert [(f, f.parent()) for f in stored] == [(f, f.parent()) for f in expected]


def test_the_command_line():
    result = python("-m", "sage_alcove", "expand", "GL2", "P_star[1,0]", "--basis", "m")
    assert result.stdout == "m[1,0] - (t + 1)/t*m[0,0]\n"


@pytest.mark.parametrize(
    "call, text",
    [
        (lambda: GL2.E_star()[1, -1], "negative part"),
        (lambda: GL2.P_star()[0, 1], "not dominant"),
        (lambda: GL2.P_star().binomial((1, -1), (0, 0)), "negative part"),
        (lambda: GL2.E_star()(GL2.X()[1, -1]), r"X\[1,-1\] has a negative exponent"),
        (lambda: GL2.P_star()(GL2.P()[0, -1]), "negative exponent"),
        (lambda: GL2.P_star()(GL2.E_star()[1, 0]), "not symmetric"),
        (lambda: GL2.E_star()[1, 1] ** -1, "inverse"),
        (lambda: MacdonaldPolynomials("A2").P_star(), "no interpolation"),
        (lambda: MacdonaldPolynomials("B2").E_star(), "no nonsymmetric interpolation"),
        (lambda: K2.E_star(), "no nonsymmetric interpolation"),
        (lambda: GL2.product_table([((1, 0), (1, -1))], bases="P_star*P_star"), "negative part"),
        (lambda: GL2.product_table([], bases="P_star*E"), "bases is"),
        (lambda: GL3.E_star()[10**9, 0, 0] * GL3.E_star()[1, 0, 0], "too large"),
        (lambda: GL3.P_star()[300, 200, 100] ** 2, "too large"),
        (lambda: GL3.X()(GL3.E_star()[10**9, 0, 0]), "too large"),
        (lambda: GL3.X()(GL3.E_star()[200, 100, 300]), "too large"),
        (lambda: GL3.m()(GL3.P_star()[300, 200, 100]), "too large"),
        (lambda: GL3.P_star().binomial((10**9, 0, 0), (10**8, 0, 0)), "too large"),
    ],
)
def test_errors_name_their_cause(call, text):
    with refused(text):
        call()


def test_a_long_row_or_column_needs_no_polynomial():
    star = MacdonaldPolynomials("GL3", 2, 3).P_star()
    expected = prod(QQ(2 ** (1000 - i) - 1) / (2 ** (i + 1) - 1) for i in range(3))
    assert star.binomial((1000, 0, 0), (3, 0, 0)) == expected
    column = MacdonaldPolynomials("GL40", jack=1).P_star()
    assert column.binomial([2] * 40, [1] * 40) == 41
