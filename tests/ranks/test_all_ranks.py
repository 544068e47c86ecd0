"""The rule in all ranks, against ordinary polynomials and Sage's symmetric functions."""

import operator
from itertools import combinations_with_replacement

import pytest
import sage_prompt
from helpers import KV, TESTS, UNEQUAL, K, python, q, refused, t
from hypothesis import given
from hypothesis import strategies as st
from sage_prompt import (
    GF,
    QQ,
    SR,
    ZZ,
    Infinity,
    Partition,
    Partitions,
    SymmetricFunctions,
    dumps,
    latex,
    loads,
)

from sage_alcove import (
    DoubleAffineHeckeAlgebra,
    KoornwinderPolynomials,
    MacdonaldPolynomials,
    PoleError,
    verify,
)

n = SR.var("n")
Q, TS, TL = UNEQUAL.gens()
BOTH = {"q": Q, "t": {"short": TS, "long": TL}}
NUMBERS = {"q": 2, "t": 3, "a": 5, "b": -7, "c": QQ(1) / 11, "d": 13}
LEAST = {"B": 1, "C": 1, "D": 3, "GL": 2, "CC": 1, "BC": 1}
G = QQ["g"].gen()


def ring(name, rank=n, **options):
    letters, suffix = name.rstrip("~*"), name[len(name.rstrip("~*")) :]
    if letters == "CC":
        return KoornwinderPolynomials(rank, **options)
    return MacdonaldPolynomials(f"{letters}{rank}{suffix}", **options)


def ranks(name, options, count=5):
    least = max(LEAST.get(name, 2), 1 + (name in "BC" and isinstance(options.get("t"), dict)))
    return range(least, least + count)


def element(basis, index):
    """What an index stands for in one rank, written without the package's own translation."""
    size, kind = basis.lattice.size, basis.lattice.kind.classical
    if basis.lattice.is_gl:
        left, right = index if index and isinstance(index[0], list) else (index, [])
        zeros = size - len(left) - len(right)
        return basis[*left, *[0] * zeros, *(-x for x in right[::-1])] if zeros >= 0 else basis(0)
    if len(index) > size:
        return basis(0)
    f = basis[Partition(index)]
    if kind.type() == "D" and len(index) == size:
        f += basis[kind.root_system().ambient_space()([*index[:-1], -index[-1]])]
    return f


def product(basis, *indices):
    f, g = (element(basis, index) for index in indices)
    return basis.product(f, g, "transfer") if basis.letter == "P" and f and g else f * g


def test_the_square_in_type_d():
    f, T = MacdonaldPolynomials(["D", n]).P()[1] ** 2, SR(t) ** n
    c = f[Partition([])]
    expected = (1 - q) * (1 - T) * (1 + T / t) * (1 - q * T / t**2)
    assert c == expected / ((1 - t) * (1 - q * T / t) * (1 - q * T**2 / t**3))
    assert "t^n" in str(c) and "t^(n-1)" in str(c) and "t^{n-1}" in latex(f)
    assert "t_n" in c.parent().variable_names() and c.conditions() == ["n >= 3"]
    assert f.subs(n=5).parent() is MacdonaldPolynomials("D5").P()


@pytest.mark.parametrize(
    "name, options",
    [
        *((name, {}) for name in ("B", "C", "D", "GL", "BC")),
        *((name, BOTH) for name in ("B", "C", "B~*", "C~*", "BC", "BC~*")),
        ("CC", NUMBERS),
        ("CC", NUMBERS | {"t": t, "a": 0, "d": 0}),
    ],
)
def test_products_in_five_ranks(name, options):
    P = ring(name, **options).P()
    pairs = [([2, 1], [1, 1]), ([2], [2])] + [([[1, 1], [1]], [[1], [2]])] * (name == "GL")
    for mu, lam in pairs:
        f = P[mu] * P[lam]
        for rank in ranks(name, options):
            assert f.subs(n=rank) == product(ring(name, rank, **options).P(), mu, lam)


def test_all_of_koornwinders_parameters():
    P = KoornwinderPolynomials(n).P()
    f = P[1, 1] * P[1]
    for rank in range(1, 6):
        assert f.subs(n=rank) == product(KoornwinderPolynomials(rank).P(), [1, 1], [1])


SPECIAL = [
    {"t": 0},
    {"q": 0},
    {"q": 0, "t": 0},
    {"q": t, "t": t},
    {"t": 1},
    {"q": 1},
    {"q": q, "t": q**2},
    {"q": 4, "t": 2},
    {"q": 2, "t": 9},
    {"q": KV.gen(0), "v": KV.gen(1)},
    {"jack": G},
    {"jack": 1},
    {"jack": QQ(1) / 2},
    {"jack": 0},
]


def agrees_or_is_outside(f, rank, expected):
    """Return whether a value could be substituted. A refusal needs a condition that fails."""
    try:
        found = f.subs(n=rank)
    except ValueError as error:
        assert "holds" in str(error)
        assert not all(eval(text, {"n": rank}) for text in f.conditions())
        return False
    assert found == expected
    return True


@pytest.mark.parametrize("options", SPECIAL, ids=str)
@pytest.mark.parametrize("name", ["B", "C", "D", "GL"])
def test_special_parameters(name, options):
    M, mu, lam = ring(name, **options), *([[1], [1]] if name == "GL" else [1, 1], [2, 1])
    f, g = M.P()[mu] * M.P()[lam], M.m()(M.P()[lam])
    for rank in ranks(name, options, 6):
        N = ring(name, rank, **options)
        is_known = agrees_or_is_outside(f, rank, element(N.P(), mu) * element(N.P(), lam))
        is_known &= agrees_or_is_outside(g, rank, N.m()(element(N.P(), lam)))
    assert is_known


@pytest.mark.parametrize("values", [{"t": 0}, {"q": 0}, {"q": t}, {"t": 1}, {"jack": G}], ids=str)
@pytest.mark.parametrize("name", ["B", "D"])
def test_specializing_last(name, values):
    M = ring(name)
    N = M.specialize(**values)
    for f, g in (
        (M.P()[2] * M.P()[1, 1], N.P()[2] * N.P()[1, 1]),
        (M.m()(M.P()[2]), N.m()(N.P()[2])),
    ):
        assert f.specialize(**values) == g
        assert f[[]].specialize(**values).subs(n=7) == g[[]].subs(n=7)


@pytest.mark.parametrize("name, letter", [("B", "o"), ("C", "sp"), ("D", "o"), ("GL", "s")])
def test_newell_littlewood_numbers(name, letter):
    P, chi = ring(name, q=t, t=t).P(), ring(name).chi()
    theirs = getattr(SymmetricFunctions(QQ), letter)()
    for mu, lam in combinations_with_replacement([*Partitions(2), *Partitions(3)], 2):
        expected = theirs[mu] * theirs[lam]
        for f in (P[mu] * P[lam], chi[mu] * chi[lam]):
            assert len(f) == len(expected) and all(f[nu].expand() == c for nu, c in expected)
        assert (chi[mu] * chi[lam]).to_symmetric_function(theirs) == expected


def test_sages_macdonald_polynomials():
    M, theirs = ring("GL"), SymmetricFunctions(K).macdonald().P()
    P = M.P()
    assert (P[2, 1] * P[2]).to_symmetric_function(theirs) == theirs[2, 1] * theirs[2]
    assert P(theirs[3, 1]) == P[3, 1] == P[[3, 1], []] and M.m()(P[2, 2]) == theirs[2, 2]
    with refused("negative"):
        P[[1], [1]].to_symmetric_function()


@pytest.mark.parametrize("name", ["B", "C", "D"])
def test_a_symmetric_function_is_evaluated_at_the_eigenvalues(name):
    M, p = ring(name), SymmetricFunctions(QQ).p()
    assert M.m()(p[4]) == M.m()[4] + (name == "B") == M.P()(p[4])
    assert M.P()(M.P()[2, 1].to_symmetric_function()) == M.P()[2, 1]
    for rank in range(3, 6):
        N = ring(name, rank)
        agrees_or_is_outside(M.chi()(p[5]), rank, element(N.m(), [5]) + (name == "B"))


@pytest.mark.parametrize("name", ["B", "C", "D", "GL", "BC", "BC~*", "CC"])
@pytest.mark.parametrize("letter", ["P", "m", "chi"])
def test_conversions_norms_and_values(name, letter):
    options = NUMBERS if name == "CC" else {"q": KV.gen(0), "v": KV.gen(1)}
    M, lam = ring(name, **options), [[2], [1]] if name == "GL" else [2, 1, 1][: 2 + (name == "D")]
    f = getattr(M, letter)()[lam]
    for rank in ranks(name, options, 3):
        N = ring(name, rank, **options)
        g = element(getattr(N, letter)(), lam)
        for other in ("P", "m", "chi"):
            agrees_or_is_outside(getattr(M, other)()(f), rank, g)
        agrees_or_is_outside(f.principal_specialization(), rank, g.principal_specialization())
        is_known = agrees_or_is_outside(f.parent().norm(lam), rank, g.scalar(g))
    assert is_known


def test_a_small_rank_that_differs():
    chi = ring("C").chi()
    f = chi[1, 1] * chi[1, 1]
    assert f.conditions() == ["n >= 3"] and f[1, 1] != 1
    with refused("n >= 3, and fails for n = 2"):
        f.subs(n=2)
    written = chi.sum_of_terms((nu, c.expand()) for nu, c in f)
    assert f != written and f.subs(n=n + 2).conditions() == ["n >= 1"]
    with refused("n >= 3"):
        ring("D").P()[1].subs(n=2)


SHAPES = st.sampled_from([[], [1], [2], [1, 1], [1, 1, 1]])
LETTERS = st.sampled_from(["P", "m", "chi"])


@given(
    st.sampled_from(["B", "C", "D", "GL"]),
    st.sampled_from([{}, *SPECIAL]),
    st.lists(st.tuples(st.sampled_from([operator.add, operator.mul]), LETTERS, SHAPES), max_size=2),
    LETTERS,
    st.integers(0, 2),
)
def test_substituting_last_is_substituting_first(name, options, steps, last, extra):
    rank = LEAST[name] + extra
    M, N = ring(name, **options), ring(name, rank, **options)
    f, g = (n - 1) * M.P()[1], (rank - 1) * element(N.P(), [1])
    for operation, letter, lam in steps:
        f = operation(f, getattr(M, letter)()[lam])
        g = operation(g, element(getattr(N, letter)(), lam))
    f, g = getattr(M, last)()(f), getattr(N, last)()(g)
    agrees_or_is_outside(f, rank, g)
    agrees_or_is_outside(f[[]], rank, g[Partition([])])


def test_ways_to_name_a_type():
    k = ZZ["k"].gen()
    assert (
        MacdonaldPolynomials(["D", ZZ["n"].gen()]) is ring("D") is MacdonaldPolynomials(("D", n, 1))
    )
    assert MacdonaldPolynomials(["A", 2 * n, 2]) is MacdonaldPolynomials(["BC", n, 2]) is ring("BC")
    assert MacdonaldPolynomials(["A", 2 * n - 1, 2]) is ring("B~*")
    assert MacdonaldPolynomials(["D", n + 1, 2]) is ring("C~*")
    f = MacdonaldPolynomials(["D", 2 * k + 1]).P()[1] ** 2
    assert f == (ring("D").P()[1] ** 2).subs(n=2 * k + 1)
    assert f.subs(k=2) == MacdonaldPolynomials("D5").P()[1, 0, 0, 0, 0] ** 2


def test_scalars_on_either_side():
    M = ring("C")
    f, T = M.P()[1], M.t() ** n
    for c in (2, QQ(1) / 2, q, SR(q), n, ZZ["n"].gen(), T, SR(t) ** (n - 1), 1 / (n + 1), M.q()):
        assert (c * f) / c == f == (f + c) - c and c - f == -(f - c) and (f * c)[1] == c
    with pytest.raises(PoleError):
        (f / (n - 2)).subs(n=2)
    assert M.P().linear_combination([(f, 2)]) == f.map_coefficients(lambda c: 2 * c)


@pytest.mark.parametrize(
    "call, text",
    [
        (lambda: MacdonaldPolynomials(["A", n]), "GL"),
        (lambda: MacdonaldPolynomials(["A", n, 2]), "2\\*n - 1"),
        (lambda: MacdonaldPolynomials(["E", n]), "no classical"),
        (lambda: MacdonaldPolynomials(["B", 5 - n]), "must grow"),
        (lambda: MacdonaldPolynomials(["B", n**2]), "not linear"),
        (lambda: MacdonaldPolynomials(["B", SR(t)]), "another name"),
        (lambda: DoubleAffineHeckeAlgebra(["B", n]), "must be an integer"),
        (lambda: ring("B", lattice="root"), "leave out"),
        (lambda: ring("D", **BOTH), r"\['D', n\] have one length"),
        (lambda: ring("B", q=GF(7)(3)), "over the rationals"),
        (lambda: ring("B", t=Infinity), "all ranks"),
        (lambda: ring("B", t=-1).P()[1] ** 2, "t = -1"),
        (lambda: ring("B", q=1 / t, t=t).P()[1] ** 2, "has a pole"),
        (lambda: ring("B").P()[0, 1], "not a list of coordinates"),
        (lambda: ring("B").P()[QQ(1) / 2], "partition"),
        (lambda: ring("B").P()[[1], [1]], "partition"),
        (lambda: ring("GL").P()[1, -1], "a pair"),
        (lambda: ring("B").P()[1] * ring("C").P()[1], "does not combine"),
        (lambda: ring("B").P()[1] + ring("B", 2).P()[1, 0], "does not combine"),
        (lambda: ring("B", 2).P()(ring("B").P()[1]), "substitute"),
        (lambda: ring("B").P()[1] * QQ["u"].gen(), "no.* parameter"),
        (lambda: ring("B").P()[40] ** 2, "too large"),
        (lambda: ring("D").m()[9, 8, 7, 6, 5, 4, 3, 2, 1] ** 2, "product is too large"),
        (lambda: ring("D").P()[1] ** 100, "power is too large"),
        (lambda: ring("D").P()(2) ** 10**12, "power is too large"),
        (lambda: ring("B", q_root=0), "leave out"),
    ],
)
def test_refusals(call, text):
    with refused(text):
        call()


def test_short_products_of_large_orbit_sums_are_not_refused():
    m = ring("GL").m()
    assert (m[10**9] ** 5)[(10**9,) * 5] == 120
    assert len(m[range(20, 0, -1)] * m[1]) == 21


def test_the_bases_are_parents():
    for M in (ring("C"), ring("GL", jack=G)):
        for x in (M, M.P(), M.m(), M.chi(), M.base_ring()):
            sage_prompt.TestSuite(x).run(catch=False, max_runs=8)


def test_pickles():
    f = ring("C", q=t, t=t).P()[1, 1] ** 2
    g = loads(dumps(f))
    assert g == f and g.parent() is f.parent() and g.conditions() == f.conditions()
    assert loads(dumps(f[[]])).subs(n=3) == 1
    code = "import sage_alcove; from sage.misc.persist import load; "
    done = python("-c", code + f"print(load('{TESTS}/data/ranks-1.sobj')[0].subs(n=3))")
    assert done.stdout.strip() == str(f.subs(n=3)), done.stderr


@pytest.mark.parametrize("name", ["B4", "C4", "D4", "D5", "A4", "GL4", "A8^2", "D5^2", "CC3"])
def test_the_method_for_one_rank(name):
    P = (ring("CC", 3, **NUMBERS) if name == "CC3" else MacdonaldPolynomials(name, q=2, t=3)).P()
    f, g = P[Partition([2, 1])], P[Partition([1, 1])] + 2 * P[Partition([1])]
    assert P.product(f, g, "all ranks") == P.product(f, g, "transfer")


def test_a_spin_weight_has_no_partition():
    for name, mu in (("B3", (0, 0, 1)), ("D4", (0, 0, 0, 2))):
        P = MacdonaldPolynomials(name).P()
        assert "all ranks" not in P.algorithms(P[mu], P[mu])


def test_verify_and_the_command_line():
    assert verify(["GL", n], 2).counts and verify("Cn", 2, q=0) and verify(["CC", n], 1)
    done = python("-m", "sage_alcove", "expand", "GLn", "n*t^n*P[[1],[]]*P[[],[1]]", "--t", "3")
    assert done.stdout.strip() == str(
        n * 3**n * ring("GL", t=3).P()[1] * ring("GL", t=3).P()[[], [1]]
    )
    assert python("-m", "sage_alcove", "verify", "Dn", "--max-length", "2").returncode == 0
