"""Parameters from towers and unusual fields, large numbers, and numerical values."""

from contextlib import nullcontext

import numpy
import pytest
from helpers import K, bases, q, refused, t
from sage.symbolic.ring import SR
from sage_prompt import (
    AA,
    CBF,
    CC,
    GF,
    QQ,
    RBF,
    RIF,
    RR,
    ZZ,
    FunctionField,
    InfinitePolynomialRing,
    Infinity,
    LaurentPolynomialRing,
    Permutation,
    PolynomialRing,
    PowerSeriesRing,
    QQbar,
    QuadraticField,
    RealField,
    SymmetricFunctions,
    UniversalCyclotomicField,
    oo,
)

from sage_alcove import (
    DoubleAffineHeckeAlgebra,
    KoornwinderPolynomials,
    MacdonaldPolynomials,
    set_size_limit,
)

M = MacdonaldPolynomials("A1")
X, E, P, m = bases(M)


def test_a_tower():
    ring = ZZ["q"]["t"]
    Q, T = ring.base_ring().gen(), ring.gen()
    for N in (MacdonaldPolynomials("A1", q=Q, t=T), MacdonaldPolynomials("A1", t=T)):
        assert N.base_ring() is ring.fraction_field() and N.q() == Q
        assert N.X()(Q) == N.X().term(0, N.q()) == N.X()(q)
        f = N.P()[1] ** 2
        assert f.specialize(q=0).dict() == {(2,): 1, (0,): 1 + t}
        assert f.specialize(q=Infinity, t=2).dict() == {(2,): 1, (0,): QQ(3) / 2}
        assert f.specialize(jack=2).dict() == {(2,): 1, (0,): QQ(2) / 3}
        assert N.E()[-1].scalar(N.E()[-1] * Q) == N.E().norm(-1) / Q
        assert N.P()(f.expand()) == N.P()(f.to_polynomial()) == f


def test_parameters_from_different_rings():
    assert MacdonaldPolynomials("A1", q=QQ["q"].gen(), t=QQ["t"].gen()) is M
    u = LaurentPolynomialRing(QQ, "u").gen()
    N = MacdonaldPolynomials("A1", q=q, t=u)
    assert N.base_ring().variable_names() == ("q", "t", "u") and str(N.t()) == "u"


def test_the_name_of_a_parameter_means_its_value():
    theirs, T = SymmetricFunctions(K).macdonald().P()[2], QQ["t"].gen()
    for values in ({"v": QQ["v"].gen()}, {"q": 2, "t": 3}, {"q": GF(11)(2), "t": 3}):
        N = MacdonaldPolynomials("GL2", **values)
        with (
            nullcontext() if "v" in values else pytest.warns(UserWarning, match="sets q = 2, t = 3")
        ):
            assert N.P()(theirs) == N.P()[2, 0] == theirs
        assert T * N.P()[1, 0] == N.P().term((1, 0), N.t())
    N = MacdonaldPolynomials("A1", v=QQ["v"].gen())
    assert (N.P()[1] ** 2).specialize(q=T).dict() == {(2,): 1, (0,): 1}
    with refused("no value at these parameters"):
        MacdonaldPolynomials("A1", q=2, t=1).P()(1 / (1 - t))


def test_symbolic_parameters():
    Q, T, u = SR.var("q t u")
    assert MacdonaldPolynomials("A1", Q, T) is M
    assert MacdonaldPolynomials("A1", T, T) is MacdonaldPolynomials("A1", t, t)
    assert MacdonaldPolynomials("A1", q=SR(oo)) is MacdonaldPolynomials("A1", q=oo)
    N = MacdonaldPolynomials("A1", q=1 / u, t=(1 + u) ** 2)
    assert (N.P()[1] ** 2)[0](2) == QQ(1) / 2 * (1 + 9) / (1 - QQ(9) / 2)
    f = P[1] ** 2
    assert f.subs(Q == 0) == f.subs({Q: 0}) == f.subs({"q": 0}) == f.specialize(q=0)
    assert str(DoubleAffineHeckeAlgebra("A1", v=u, q=Q**2).q_root()) == "q"
    assert str(KoornwinderPolynomials(1, a=u).parameters()["a"]) == "u"


@pytest.mark.parametrize(
    "call, text",
    [
        (lambda: P[1].subs(x1=2), "no parameter x1"),
        (lambda: P[1].subs({q * t: 2}), "not a variable"),
        (lambda: P[1].subs({q: 2}, q=3), "twice"),
        (lambda: P[1].subs(2), "no substitution"),
        (lambda: MacdonaldPolynomials("A1", t, t).P()[1].specialize(q=2, t=3), "two values"),
        (lambda: MacdonaldPolynomials("A1", t=-oo), "give Infinity"),
        (lambda: MacdonaldPolynomials("GL3").P()[2, 1], r"Partition\(\[2, 1\]\)"),
        (lambda: MacdonaldPolynomials("GL3", lattice="root"), "names its lattice"),
        (lambda: MacdonaldPolynomials("GL1"), "from 2 on"),
        (lambda: X(QQ["t,u"].gen(1)), "variable u"),
        (lambda: P.term(1, QQ["t,u"].gen(1)), "variable u"),
        (lambda: X(InfinitePolynomialRing(QQ, "z").gen()[0]), "GL"),
        (lambda: P[1].expand(3), "have 1 variables"),
        (lambda: P[1].expand(["q"]), "q names a parameter"),
        (lambda: MacdonaldPolynomials("GL2").P()[1, 0].expand("y,y"), "different names"),
        (lambda: P[1].to_polynomial(K["x1"]), "fraction_field"),
        (lambda: P[1].to_polynomial(K), "no ring with variables"),
        (lambda: P[2].to_polynomial(QQ["q,x1"].fraction_field()), "variable t"),
        (lambda: P[2].evaluate([2], q=0.5), "give t="),
        (lambda: P[2].evaluate([2], q=0.5, t=2.0), "denominator vanishes"),
        (lambda: P[2].evaluate([0]), "negative exponent"),
        (lambda: P[2].evaluate(["x"]), "no value for a variable"),
        (lambda: P[2].evaluate([GF(7)(2)], q=0.5, t=0.1), "not a real or complex"),
    ],
)
def test_refusals(call, text):
    with refused(text):
        call()


def test_generating_functions():
    z = QQ["z"].gen()
    assert (z * P[1] + 1) ** 2 == PolynomialRing(P, "z")([1, 2 * P[1], P[1] ** 2])
    assert (PowerSeriesRing(QQ, "z").gen() * P[1] + 1)[1] == P[1]
    T, y = QQ["t,y"].gens()
    assert (T * y * P[1]).list() == [0, t * P[1]]
    w = LaurentPolynomialRing(QQ, "w").gen()
    assert (w**-2 * P[1]).dict() == {-2: P[1]}
    assert (K["z"]([0, q]) * P[1] * t)[1] == q * t * P[1]


def test_coefficients_that_print_alike():
    a = AA(3).sqrt()
    b = a + QQ(10) ** -30
    P = MacdonaldPolynomials("A1", q=AA(2).sqrt(), t=0).P()
    assert (a * P[1] + b * P[3]) * P[1] == a * (P[1] * P[1]) + b * (P[3] * P[1])


def test_large_exponents_do_not_wrap():
    GL2, big = MacdonaldPolynomials("GL2"), 2**40
    assert GL2.P()[1000, 1000].principal_specialization() == t**1000
    assert MacdonaldPolynomials("A1", v=numpy.int32(100000)).t() == 10**10
    H = DoubleAffineHeckeAlgebra("A1")
    set_size_limit(Infinity)
    for call in (
        lambda: GL2.P()[big, big].principal_specialization(),
        lambda: GL2.P()[2**33, 2**33].principal_specialization(),
        lambda: GL2.X()[big, big].principal_specialization(),
        lambda: GL2.X()[big, 0].at_spectral_point((0, 0)),
        lambda: E.eigenvalue(big, 2),
        lambda: MacdonaldPolynomials("GL2", 2, 3).P()[2**33, 2**33].principal_specialization(),
        lambda: MacdonaldPolynomials("GL2", t, t).X()[1, 0].at_spectral_point((big, 0)),
        lambda: (2 * X[1]) ** big,
        lambda: H.localization().Y(big),
        lambda: H.localization().Y(2**30) ** 1024,
        lambda: H.Y(big) * H.polynomial_representation().E()[1],
        lambda: H.monomial(H.group().q(big)),
    ):
        with refused("too large"):
            call()


many = PolynomialRing(QQ, 70, "y").gens()


@pytest.mark.parametrize(
    "Q, T",
    [
        (UniversalCyclotomicField().gen(5), UniversalCyclotomicField().gen(3)),
        (UniversalCyclotomicField().gen(4), 2),
        (QQbar.zeta(5), 0),
        QQ["α,β"].gens(),
        (many[0], many[69]),
        (many[0] + many[69], 1 + sum(many[1:9])),
        (FunctionField(QQ, "t").gen(), 2),
        GF(5)["q,t"].gens(),
    ],
    ids=lambda x: str(x)[:20],
)
def test_unusual_fields(Q, T):
    N, weight = MacdonaldPolynomials("A2", Q, T), (1, 1) if len(str(T)) > 20 else (2, 1)
    generic, Q, T = MacdonaldPolynomials("A2"), N.q(), N.t()
    for work in (lambda R: R.P()[weight] * R.P()[1, 0], lambda R: R.m()(R.P()[weight])):
        f = work(N)
        for mu, c in work(generic).dict().items():
            top, bottom = (p.change_ring(ZZ)(Q, T) for p in (c.numerator(), c.denominator()))
            assert f[mu] * bottom == top
        assert str(f.factored()) and f.specialize() == f


def test_many_variables_in_large_sums():
    P = MacdonaldPolynomials("A2", many[3], many[68]).P()
    expected = MacdonaldPolynomials("A2").P()[3, 3] ** 2
    assert (P[3, 3] ** 2).specialize(y3=2, y68=5).dict() == expected.specialize(q=2, t=5).dict()


def test_numerical_values_are_free_of_cancellation():
    G2 = MacdonaldPolynomials("G2")
    f, point = G2.m()(G2.P()[2, 2]), (RR(1.25), RR(-0.5))
    Q, T = RR(0.999), RR(0.998)
    exact = f.evaluate(
        [x.exact_rational() for x in point], q=Q.exact_rational(), t=T.exact_rational()
    )
    c = f[0, 0]
    assert (
        abs(
            c.numerator()(Q, T) / c.denominator()(Q, T) / c(Q.exact_rational(), T.exact_rational())
            - 1
        )
        > 1e-3
    )
    value = f.evaluate(point, q=Q, t=T)
    assert value.parent() is RR and abs(value / exact - 1) < 1e-15
    assert abs(f.evaluate([float(x) for x in point], q=float(Q), t=float(T)) / exact - 1) < 1e-15
    for ring in (RBF, CBF, RIF):
        Q, T = QQ(999) / 1000, QQ(998) / 1000
        exact = f.evaluate((2, 3), q=Q, t=T)
        ball = f.evaluate((2, 3), q=ring(Q), t=ring(T))
        assert ball.parent() is ring and CBF(ball).overlaps(CBF(exact))
        assert CBF(ball).rad() < 1e-10 * abs(exact)


def test_complex_and_mixed_values():
    f, i = P[3], QuadraticField(-1).gen()
    exact = f.evaluate([2 + i], q=i / 2, t=QQ(1) / 4)
    assert abs(f.evaluate([2 + 1j], q=0.5j, t=0.25) - CC(exact)) < 1e-14
    assert abs(f.evaluate([2 + i], q=i / 2, t=RR(0.25)) - CC(exact)) < 1e-14
    assert f.evaluate([RR(2)], q=t, t=RR(0.3)) == 8 + 2 + 0.5 + 0.125
    assert f.evaluate([RR(2)], jack=1) == 10.625
    assert (X[1] - 2).evaluate([RR(2)], q=RR(0.1)) == 0
    high = RealField(300)
    assert (
        abs(
            f.evaluate([2], q=1 / high(3), t=1 / high(7))
            - f.evaluate([2], q=QQ(1) / 3, t=QQ(1) / 7)
        )
        < 1e-85
    )


def test_polynomials_that_one_can_go_on_with():
    N = MacdonaldPolynomials("GL3")
    f = N.E()[0, 2, 1]
    g, swapped = f.to_polynomial(), Permutation([2, 1, 3]) * f
    x1, x2, x3 = g.parent().gens()
    assert g.parent() is K["x1,x2,x3"] and N.E()(g) == f
    assert N.E()(g.subs({x1: x2, x2: x1})) == swapped == N.E()(g(x2, x1, x3))
    assert N.E()(q + g) == q + f and N.X()(g.subs(x3=1)) == N.X()(f.evaluate((x1, x2, 1)))
    for ring in (
        g.parent(),
        f.expand().parent(),
        QQ["x1,x2,x3"],
        LaurentPolynomialRing(QQ, "x1,x2,x3"),
        QQ["x3,t,x1,x2"],
        QQ["q,t,x1,x2,x3"].fraction_field(),
        SR,
    ):
        a, b, c = (ring.var(x) if ring is SR else ring.gens_dict()[x] for x in ("x1", "x2", "x3"))
        assert N.E()(f.evaluate((b, a, c))) == swapped
        assert N.E()(N.E()[0, -1, 0].evaluate((a, b, c))) == N.E()[0, -1, 0]
    assert f.evaluate(f.expand().parent().gens()) == f.expand() and f.evaluate((x1, x2, x3)) == g
    f = N.E()[0, -1, 1]
    g = f.to_polynomial()
    assert g.denominator() == x2 * x3 and N.E()(q + g) == q + f
    assert N.E()(g.subs(x1=x2, x2=x1)) == Permutation([2, 1, 3]) * f
    for ring in (
        QQ["x3,t,x1,q,x2,z"].fraction_field(),
        LaurentPolynomialRing(K, "y0,y1,y2"),
        K["x3,x2,x1"].fraction_field(),
        SR,
    ):
        assert f.to_polynomial(ring).parent() is ring and N.E()(f.to_polynomial(ring)) == f
    assert f.expand(3) == f.expand()


@pytest.mark.parametrize("name", ["s", "m", "h", "e", "p", "Macdonald", "Hall-Littlewood"])
def test_symmetric_functions_in_few_variables(name):
    sym, N = SymmetricFunctions(K), MacdonaldPolynomials("GL2")
    special = {"Macdonald": sym.macdonald().P, "Hall-Littlewood": sym.hall_littlewood(t=t).P}
    basis, f = (special.get(name) or getattr(sym, name))(), N.P()[3, 1] + N.P()[1, 0]
    g = f.to_symmetric_function(basis)
    assert g.parent() is basis and g.expand(2, "x1,x2") == f.to_polynomial()
    assert all(len(shape.conjugate() if name == "e" else shape) <= 2 for shape in g.support())


def test_no_false_counterexample_to_schur_positivity():
    f, s = MacdonaldPolynomials("GL2").P()[2, 1].specialize(q=t), SymmetricFunctions(QQ).s()
    assert f.to_symmetric_function(s) == s[2, 1]
    with pytest.warns(UserWarning, match="degree exceeds"):
        assert str(f.to_symmetric_function()) == "m[2, 1]"
