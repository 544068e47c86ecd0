"""The terms that are not 0, against a test of each term and against the polynomial."""

import pytest
from sage_prompt import GF, QQ, Infinity, dumps, latex, loads

from sage_alcove import (
    Alcoves,
    AlcoveWalks,
    KoornwinderPolynomials,
    MacdonaldPolynomials,
    PoleError,
)

POINTS = [{}, {"t": 0}, {"q": 0}, {"q": 0, "t": 0}, {"t": Infinity}, {"q": Infinity}, {"t": 1}]
POINTS.append({"q": GF(101)(2), "t": 0})


@pytest.mark.parametrize("values", POINTS, ids=str)
@pytest.mark.parametrize(
    "name, formula, indices",
    [
        ("A2", "E", [(-2, -1)]),
        ("B2", "E", [(-1, -1)]),
        ("G2", "E", [(0, -1)]),
        ("D4^3", "E", [(-1, 0)]),
        ("C2", "P", [(1, 0)]),
        ("A2", "X", [(-1, -1)]),
        ("B2", "EP", [(0, -1), (1, 0)]),
        ("A2", "PP", [(1, 1), (1, 1)]),
    ],
)
def test_against_a_test_of_each_term(name, formula, indices, values):
    if Infinity in values.values() and formula not in ("E", "P"):
        values = {"q": 2, "t": 3}
    terms = getattr(MacdonaldPolynomials(name, **values).walks(), formula)(*indices)
    kept = terms.nonzero()
    assert [x.walk() for x in kept] == [x.walk() for x in terms if x.coefficient()]
    assert kept.sum() == terms.sum() and kept.cardinality() == len(kept.list())


@pytest.mark.parametrize(
    "q, short, long",
    [(2, QQ(1) / 2, 0), (1, 1, 0), (Infinity, 1, 0), (0, 0, Infinity), (0, 0, 3), (0, 0, 0)],
)
def test_a_later_fold_that_divides_by_zero(q, short, long):
    def is_kept(term):
        try:
            return bool(term.coefficient())
        except PoleError:
            return True

    terms = MacdonaldPolynomials("B2", q=q, t={"short": short, "long": long}).walks().E((0, -2))
    assert terms.nonzero().list() == [x for x in terms if is_kept(x)]


def test_koornwinder():
    terms = KoornwinderPolynomials(1, d=0).walks().E((-2,))
    assert terms.nonzero().list() == [x for x in terms if x.coefficient()]


def test_the_other_walks_are_not_visited():
    M = MacdonaldPolynomials("G2", t=0)
    terms = M.walks().E((-2, -1))
    f, kept = M.X()(M.E()[-2, -1]), terms.nonzero()
    assert terms.cardinality() > 10**6
    assert kept.cardinality() == sum(c(1, 1) for c in f.coefficients())


def test_what_comes_next():
    M = MacdonaldPolynomials("B2", t=0)
    kept, f = M.walks().E((-1, -1)).nonzero(), M.X()(M.E()[-1, -1])
    assert loads(dumps(kept)).list() == kept.list() == kept.nonzero().list()
    assert kept[-1] == kept.list()[-1] and kept[0] in kept
    assert kept.restrict((0, 1)).sum() == f[0, 1] * M.X()[0, 1]
    assert "t" not in str(kept[-1]).removeprefix("Term") and "q" in latex(kept)
    with pytest.raises(IndexError, match="only"):
        kept[kept.cardinality()]


@pytest.mark.parametrize("name, mu", [("A1", (-7,)), ("G2", (-1, 0)), ("A3", (1, -1, 0))])
def test_shadows_against_the_walks(name, mu):
    walks = AlcoveWalks(name, Alcoves(name).x(mu), positive=True)
    assert walks.shadow() == {walk.end() for walk in walks}


def test_a_long_shadow():
    assert len(AlcoveWalks("A1", Alcoves("A1").x(-3000), positive=True).shadow()) == 3001
