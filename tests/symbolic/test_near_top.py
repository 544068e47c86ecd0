"""The Harish-Chandra series, against whole products, expansions and Rogers's formula."""

import logging
from itertools import product

import pytest
from helpers import BC1, BC2, BC2_DUAL, general, refused
from sage_prompt import QQ, ZZ, dumps, loads, prod

from sage_alcove import MacdonaldPolynomials
from sage_alcove.kernel.methods import series

a, b, c, d = ZZ["a,b,c,d"].gens()
RING = ZZ[tuple(f"{x}{i}" for x in "mn" for i in range(8))]
ALPHA, T = QQ["alpha"].gen(), QQ["t"].gen()


def lowered(M, index, beta):
    lattice = M.lattice
    weight = [sum(map(prod, zip(beta, x))) for x in zip(*lattice.geometry.simple_roots)]
    return tuple(x - y for x, y in zip(index, lattice.join(tuple(weight), 0)))


def place(index, weight):
    return {x.variable(): n // x.lc() for x, n in zip(index, weight)}


def compare(M, betas, weights):
    """Return the number of pairs at which the formula is accepted. There it must be right."""
    P, size, count = M.P(), M.lattice.size, 0
    mu, lam = RING.gens()[:size], RING.gens()[8 : 8 + size]
    if not (M.lattice.is_full or M.lattice.is_ambient):  # the last coordinate is even
        mu, lam = ((*x[:-1], 2 * x[-1]) for x in (mu, lam))
    for beta in betas:
        found = P.structure_constant(mu, lam, lowered(M, map(sum, zip(mu, lam)), beta))
        monomial = P.weight_coefficient(lam, lowered(M, lam, beta))
        for x, y in product(weights, repeat=2):
            nu = lowered(M, map(sum, zip(x, y)), beta)
            try:
                value = found.subs(place(mu, x) | place(lam, y))
                other = monomial.subs(place(lam, y))
            except ValueError as error:
                assert "fails for" in str(error)
                continue
            assert value == (P[x] * P[y]).dict().get(nu, 0), (beta, x, y)
            assert other == M.X()(P[y])[lowered(M, y, beta)]
            count += 1
    return count


RANK_TWO = [(1, 0), (0, 2), (1, 1), (2, 1), (1, 2)]


@pytest.mark.parametrize(
    "cartan_type, betas, weights",
    [
        ("A1", [(0,), (1,), (3,)], [(0,), (2,), (5,)]),
        ("A2", RANK_TWO, [(0, 0), (2, 0), (1, 1)]),
        ("B2", RANK_TWO, [(1, 0), (1, 1), (0, 2)]),
        ("C2", RANK_TWO, [(0, 1), (1, 1)]),
        ("G2", RANK_TWO, [(1, 0), (0, 1)]),
        ("D3^2", RANK_TWO, [(0, 1), (1, 1)]),
        ("D4^3", [(1, 1), (2, 1)], [(1, 0), (0, 1)]),
        ("A5^2", [(1, 1, 1), (1, 0, 1), (1, 1, 0)], [(1, 0, 1)]),
        ("B3", [(1, 1, 1), (0, 1, 2), (1, 0, 1)], [(1, 0, 1)]),
        ("F4", [(0, 1, 1, 1), (0, 0, 1, 1), (1, 1, 0, 0)], [(0, 0, 0, 1), (1, 0, 0, 0)]),
        ("GL3", [(1, 1), (2, 0)], [(2, 1, 0), (1, -1, -1)]),
        (BC1, [(1,), (3,)], [(1,), (2,)]),
        (BC2, [(1, 1), (1, 2)], [(1, 0), (0, 1)]),
        (BC2_DUAL, [(1, 1), (0, 2)], [(1, 0), (0, 2)]),
        ("CC1", [(1,), (2,)], [(0,), (2,)]),
        ("CC2", [(1, 0), (0, 1), (1, 1)], [(1, 0), (1, 1)]),
        ("E8", [(0, 0, 0, 0, 0, 1, 1, 1)], [(0,) * 7 + (1,)]),
    ],
    ids=str,
)
def test_every_type_on_and_off_the_walls(cartan_type, betas, weights):
    assert compare(general(cartan_type), betas, weights) == len(betas) * len(weights) ** 2


@pytest.mark.parametrize("cartan_type", ["A2", "B2"])
@pytest.mark.parametrize(
    "values",
    [
        {"t": 0},
        {"jack": ALPHA},
        {"jack": 1},
        {"q": T, "t": T},
        {"t": 1},
        {"q": 0},
        {"q": 2, "t": 3},
    ],
    ids=str,
)
def test_special_parameters(cartan_type, values):
    M = MacdonaldPolynomials(cartan_type, **values)
    assert compare(M, [(1, 0), (1, 1), (2, 1)], [(1, 0), (1, 1), (3, 2)]) >= 3


def test_the_linearization_formula_of_rogers():
    """Gasper and Rahman, Basic hypergeometric series, (8.5.1), made monic."""
    P, n = MacdonaldPolynomials("A1").P(), 4
    found = P.structure_constant(a, b, a + b - 2 * n)
    q, t, x, y = found.parent().gens()

    def rising(z):
        return prod(1 - z * q**j for j in range(n))

    top = x * y / q ** (2 * n)
    expected = rising(t) / rising(q) * rising(top * t * t) / rising(top * q * t)
    assert found == expected * prod(rising(z * q / q**n) / rising(z * t / q**n) for z in (x, y))
    assert found.subs(a=5) == (P[5] * P[b])[b - 3] and len(found.summands()) == 1


def test_what_follows_a_constant():
    P = MacdonaldPolynomials("A2").P()
    found = P.structure_constant((a, b), (c, d), (a + c - 1, b + d - 1))
    assert found.conditions() == ["a >= 0", "b >= 0", "c >= 0", "d >= 0"]
    assert found == P.structure_constant((c, d), (a, b), (a + c - 1, b + d - 1))
    assert found.subs(c=1, d=1) == (P[1, 1] * P[a, b])[a, b] and loads(dumps(found)) == found
    assert found.subs(q=P.base_ring().gen(1)).subs(a=3, b=3, c=2, d=4) == 2
    assert P.structure_constant((a, b), (c, d), (a + c + 1, b + d)) == 0
    assert P.structure_constant((10, 10), (a, b), (a + 10, b + 10)) == 1
    assert P.weight_coefficient((a, b), (-a + 1, a + b - 2)) == P.weight_coefficient(
        (a, b), (a - 1, b - 1)
    )
    with refused("fixed distance"):
        P.structure_constant((a, b), (c, d), (a, b))
    with refused("fixed distance"):
        P.weight_coefficient((a, b), (0, 0))


@pytest.mark.parametrize(
    "values", [{}, {"q": T, "t": T}, {"q": 0}, {"jack": 2}, {"q": 2, "t": 5}], ids=str
)
@pytest.mark.parametrize("cartan_type, lam", [("B2", (2, 2)), ("GL3", (3, 1, -1)), ("G2", (2, 1))])
def test_ordinary_weights(cartan_type, lam, values, monkeypatch):
    M = MacdonaldPolynomials(cartan_type, **values)
    P, monomials = M.P(), M.X()(M.P()[lam])
    f, top = P[lam] ** 2, tuple(2 * x for x in lam)
    assert all(P.weight_coefficient(lam, mu) == x for mu, x in monomials.dict().items())
    assert P.weight_coefficient(lam, top) == 0
    monkeypatch.setattr(series, "_COST", 0)
    for beta in [(1, 0), (1, 1), (0, 1), (2, 1)]:
        nu, mu = lowered(M, top, beta), lowered(M, lam, beta)
        assert P.structure_constant(lam, lam, nu) == f[nu]
        assert M.Q().structure_constant(lam, lam, nu) == (M.Q()[lam] ** 2)[nu]
        assert P.weight_coefficient(lam, mu) == monomials[mu]


def test_the_top_of_a_huge_product(caplog):
    M = MacdonaldPolynomials("E8")
    lam, beta = (3,) * 8, (1, 0, 1, 0, 0, 0, 0, 0)
    with caplog.at_level(logging.INFO, "sage_alcove"):
        found = M.P().structure_constant(lam, lam, lowered(M, (6,) * 8, beta))
    assert '"series"' in caplog.text
    assert found == (MacdonaldPolynomials("A2").P()[3, 3] ** 2)[5, 5]
