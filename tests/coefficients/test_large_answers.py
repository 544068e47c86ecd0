"""Going on with a large answer: each step by the kernel's values, against Sage's fractions."""

import gc
import subprocess
import sys
from copy import copy

import pytest
from helpers import TESTS, general, q, t
from sage.version import version
from sage_prompt import (
    GF,
    QQ,
    CyclotomicField,
    Infinity,
    ascii_art,
    dumps,
    latex,
    load,
    loads,
    unicode_art,
)

from sage_alcove import MacdonaldPolynomials, PoleError
from sage_alcove.coefficients.converter import Converter
from sage_alcove.coefficients.json_form import encode_scalar
from sage_alcove.coefficients.towers import generators
from sage_alcove.roots import runner
from sage_alcove.tables.records import encode_terms

M = MacdonaldPolynomials("B2")
P = M.P()
F = P[3, 2] * P[2, 3]
POINT = {"q": QQ(2) / 3, "t": QQ(-5) / 7}


def at_point(f):
    return {mu: c(**POINT) for mu, c in f.dict().items()}


def test_fractions_are_built_only_on_demand(monkeypatch):
    built, to_sage = [], Converter.to_sage
    target = M.specialize(t=t**2)
    monkeypatch.setattr(Converter, "to_sage", lambda *x: built.append(x[1]) or to_sage(*x))
    f = P[2, 2] * P[2, 3]
    g = (2 * f - f / (1 - q) + P[0, 1] * t + sum([f, f]) + P.sum([f, -f])) * P[1, 0]
    assert g != f == loads(dumps(f)) == P(M.Q()(f)) and M.chi()(f) and (0, 1) in f
    assert len(f.support()) == len(f) == f.length() == len(encode_terms(f)) and not f.is_zero()
    assert "P[4,5]" in str(f.factored()) and f.leading_support() == P[4, 5].leading_support()
    assert built == []
    assert f.specialize(t=t**2).parent() is target.P() and len(built) == 2  # the parameters
    assert f[0, 1] is f[0, 1] is f.dict()[0, 1] and type(f[0, 1]) is type(q) and gc.isenabled()
    assert len(built) == 2 + len(f)


def test_a_summary_builds_only_what_it_shows(monkeypatch):
    f = P[3, 3] * P[3, 4]
    expected = f._summed_up(P.sum_of_terms(loads(dumps(f)))._shown_terms(False))
    built, to_sage = [], Converter.to_sage
    monkeypatch.setattr(Converter, "to_sage", lambda *x: built.append(to_sage(*x)) or built[-1])
    assert f._summary() == expected and max(len(str(c)) for c in built) < 1000


SAGES_METHODS = [
    list, hash, str, latex, copy, lambda f: f.monomial_coefficients(),
    lambda f: str(ascii_art(f)), lambda f: str(unicode_art(f)),
    lambda f: sorted(f.items(), key=str), lambda f: f.coefficients(), lambda f: f.terms(),
    lambda f: f.monomials(), lambda f: f.leading_coefficient(), lambda f: f.trailing_term(),
    lambda f: f.map_coefficients(lambda c: 2 * c), lambda f: f.map_support(lambda mu: 2 * mu),
    lambda f: sorted(f.support(), key=str), lambda f: f._monomial_coefficients,
    lambda f: f.tensor(f), lambda f: P.linear_combination([(f, 2)]), lambda f: f._lmul_(q),
    lambda f: P.module_morphism(lambda mu: P[mu + mu], codomain=P)(f), lambda f: f < f,
]  # fmt: skip


@pytest.mark.filterwarnings("ignore:the console size")
@pytest.mark.parametrize("call", SAGES_METHODS)
def test_sages_methods_find_the_fractions(call):
    def outcome(f):
        try:
            return call(f)
        except (TypeError, AttributeError) as error:
            assert version.startswith("9.")  # that one lacks some
            return str(error)

    plain = P._from_dict({P[mu].leading_support(): c for mu, c in (P[1, 1] ** 2).dict().items()})
    assert outcome(P[1, 1] ** 2) == outcome(plain)


def test_rows_are_those_of_the_fractions():
    k = QQ["k"].gen()
    for f in (
        F,
        F / 6,
        F / (1 - q),
        general(["CC", 1]).P()[2] ** 2,
        M.specialize(jack=k).P()[1, 1] ** 2,
    ):
        rows = {tuple(row["index"]): row["coefficient"] for row in encode_terms(f)}
        assert rows == {mu: encode_scalar(c) for mu, c in f.dict().items()}


def test_sums_and_multiples_print_as_in_sages_arithmetic():
    k = QQ["k"].fraction_field().gen()
    jack = MacdonaldPolynomials("B2", jack=k).P()
    for basis, scalars in (
        (P, [QQ(1) / 2, 1 / (1 - q), 3 / (2 * q + 2), q * t - 1]),
        (jack, [-1, k]),
    ):
        for c in map(basis.base_ring(), scalars):
            f, g, h = (basis[0, 1] * basis[0, 2] for _ in range(3))
            expected = {mu: str(x * c + x) for mu, x in h.dict().items() if c != -1}
            assert {mu: str(x) for mu, x in (c * f + g).dict().items()} == expected
    assert str((P[0, 1] * t / (1 - q) / -(q**0))[0, 1]) == str(-(t / (1 - q)))
    total = sum(P[0, 1] ** 2 / n for n in range(2, 2000))
    assert total[0, 2] == sum(1 / QQ(n) for n in range(2, 2000))


@pytest.mark.parametrize(
    "values",
    [
        POINT,
        {"q": GF(1009)(3), "t": 17},
        {"q": 0},
        {"t": 0},
        {"q": t},
        {"q": t**2, "t": 1 / q},
        {"q": t, "t": q},
        {"q": -q},
        {"t": 2},
        {"q": Infinity},
        {"jack": 2},
        {"jack": QQ["k"].gen()},
    ],
    ids=str,
)
def test_specializing_agrees_with_a_special_parent(values):
    N = MacdonaldPolynomials("B2", **values)
    found, expected = F.specialize(**values), N.P()[3, 2] * N.P()[2, 3]
    assert found.dict() == expected.dict()


def test_a_pole_of_a_large_coefficient():
    for values in ({"q": 1 / t}, {"q": 2, "t": QQ(1) / 2}, {"jack": -1}):
        with pytest.raises(PoleError):
            F.specialize(**values)


def test_linear_arithmetic():
    c, g = (1 - q * t) / (2 + q), P[3, 2] * P[2, 1]
    found, x, y = at_point(c * F - g / 3 + 2 * F * t), at_point(F), at_point(g)
    scale = (c + 2 * t)(**POINT)
    assert found == {mu: scale * x.get(mu, 0) - y.get(mu, 0) / 3 for mu in x | y}
    assert not F - F and not 0 * F and -F + F * 2 == F == P(M.Q()(F))
    assert (F - P.term((0, 1), F[0, 1])).dict().keys() == x.keys() - {(0, 1)}
    assert all(c.numerator().gcd(c.denominator()) == 1 for c in (F + g).coefficients())


def test_further_steps():
    N = MacdonaldPolynomials("B2", **POINT)
    g = N.P()[3, 2] * N.P()[2, 3]
    assert F.scalar(F)(**POINT) == g.scalar(g)
    value = (P[2, 2] ** 2).principal_specialization()
    assert value(**POINT) == N.P()[2, 2].principal_specialization() ** 2
    assert at_point(F * P[1, 0]) == (g * N.P()[1, 0]).dict()
    assert at_point(M.m()(F)) == (N.m()(N.P()[3, 2]) * N.m()(N.P()[2, 3])).dict()


def test_pickles():
    unequal = general("G2").P()
    for f in (F, F / 7 + P[9, 9], unequal[1, 1] ** 2, M.X()(M.E()[-3, -2])):
        g = loads(dumps(f))
        assert g == f and repr(g) == repr(f)
    stored = load(str(TESTS / "data" / "factored-1.sobj"))
    assert stored == P[2, 2] ** 2


def test_factored_multiplies_back():
    f = P[2, 2] ** 2 * (1 + q + t**3)
    text = str(f.factored())
    # The text is our own, so Python may read it.
    assert eval(text.replace("^", "**"), {"q": q, "t": t, "P": P}) == f
    assert text.count("(1 + t^3 + q)") == len(f)
    assert repr(loads(dumps(f.factored()))) == text and latex(f.factored()).count("P_") == len(f)


def tower():
    return QQ["q"].fraction_field()["t"].fraction_field()


@pytest.mark.parametrize(
    "values",
    [
        {"q": CyclotomicField(5).gen()},
        generators(tower()),
        generators(GF(7)["q,t"].fraction_field()),
        {"q": q, "t": (1 - t) / (1 + t)},
        {"q": t**100},
    ],
    ids=["root of unity", "tower", "GF(7)", "Moebius", "high power"],
)
def test_parameters_that_are_lifted_from_generic_ones(monkeypatch, values):
    N = MacdonaldPolynomials("B2", **values)
    monkeypatch.setattr(runner, "_LONG", (0, 0))
    found = (2 * N.P()[1, 2] + N.P()[1, 0]) * N.P()[2, 1]
    monkeypatch.setattr(type(N.params.runner), "_generic_is_faster", lambda *_: False)
    expected = (2 * N.P()[1, 2] + N.P()[1, 0]) * N.P()[2, 1]
    assert found == expected
    assert repr(found) == repr(expected) or N.base_ring().characteristic()


@pytest.mark.parametrize("cartan_type", ["A2", "G2", "D3^2"])
def test_at_t_zero(cartan_type):
    def results(N):
        X, E, P = N.X(), N.E(), N.P()
        return P[1, 1] ** 2, E[-1, 1] * P[1, 1], E[-1, 0] * E[1, -1], X(E[-1, -1]), E(X[-1, 0])

    generic = results(MacdonaldPolynomials(cartan_type))
    for values in ({"t": 0}, {"q": 3, "t": 0}):
        special = results(MacdonaldPolynomials(cartan_type, **values))
        assert [f.dict() for f in special] == [f.specialize(**values).dict() for f in generic]


def test_the_prompt_shows_a_summary():
    script = """
from sage.repl.rich_output import get_display_manager
from sage.repl.rich_output.backend_ipython import BackendIPythonCommandline
import sage_alcove, sage_prompt
from IPython import InteractiveShell
shell = InteractiveShell.instance(user_ns={"P": sage_alcove.MacdonaldPolynomials("G2").P()})
for _ in range(2):  # plain IPython, and then with Sage's display
    for line in "f = P[1,1]**2", "f", "f.factored()", "P[1,0]**2":
        shell.run_cell(line, store_history=True)
    get_display_manager().switch_backend(BackendIPythonCommandline(), shell=shell)
"""
    result = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, cwd=TESTS
    )
    assert result.stdout.count(" terms, too long to show; print(_) shows all") == 4, result.stderr
    assert result.stdout.count(str(MacdonaldPolynomials("G2").P()[1, 0] ** 2)) == 2
    assert len(result.stdout) < 8000
    assert F._repr_latex_() is None and latex(F).count("P_") == str(F).count("P[") == len(F)
