"""What is measured. Each function times one case, checks its result, and returns a table row."""

import os
import tempfile
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, product

from measure import built, cold, floor, isolated, once, timed
from sage.combinat.partition import Partition
from sage.combinat.root_system import non_symmetric_macdonald_polynomials as original
from sage.combinat.root_system.cartan_type import CartanType
from sage.combinat.sf.sf import SymmetricFunctions
from sage.misc.randstate import set_random_seed
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

import sage_alcove  # noqa: F401  (starts Sage)
from sage_alcove import DoubleAffineHeckeAlgebra, KoornwinderPolynomials, MacdonaldPolynomials
from sage_alcove.arithmetic.vectors import plus
from sage_alcove.compat import NonSymmetricMacdonaldPolynomials
from sage_alcove.kernel.methods.choice import PRODUCTS, product_task, ranked
from sage_alcove.kernel.methods.modular_operator import p_times_p_by_operator
from sage_alcove.kernel.paper.transfer import p_times_symmetric
from sage_alcove.kernel.size import dominant_count
from sage_alcove.verification.oracle import SagePolynomials

PRIME = 2**61 - 1


def label(cartan_type, letters, indices):
    factors = (f"{x}[{','.join(map(str, mu))}]" for x, mu in zip(letters, indices))
    return f"{cartan_type} {'*'.join(factors)}"


def _work(M, letters, indices):
    """One factor is expanded in monomials; two are multiplied."""
    X, (first, *rest) = M.X(), [getattr(M, x)()[mu] for x, mu in zip(letters, indices)]
    return (lambda: first * rest[0]) if rest else (lambda: X(first))


def _row(name, work):
    row, f = timed(name, work)
    row["floor"], row["terms"] = floor(f)
    return row, f


def check(condition, name):
    if not condition:
        raise AssertionError(f"{name}: the results disagree")


def in_factors(cartan_type, letters, indices, expected):
    """Return the time with ``factored=True``, until each coefficient lies in that field."""
    work = _work(MacdonaldPolynomials(cartan_type, factored=True), letters, indices)
    seconds, f = cold(lambda: built(work()))
    check(f == expected, cartan_type)
    return seconds


def beside_sage(cartan_type, letters, *indices):
    M = MacdonaldPolynomials(cartan_type)
    row, f = _row(label(cartan_type, letters, indices), _work(M, letters, indices))
    row["factored"] = in_factors(cartan_type, letters, indices, f)
    N = M
    if "P" in letters:
        q, v = QQ["q,v"].fraction_field().gens()
        N = MacdonaldPolynomials(cartan_type, q=q, v=v)
    sage = SagePolynomials(N)

    def theirs():
        first, *rest = (getattr(sage, x)(mu) for x, mu in zip(letters, indices))
        return sage.expand(first * rest[0], letters == "PP").items() if rest else first

    row["theirs"], terms = once(theirs)
    basis = getattr(N, f.parent().letter)()
    ours = basis.sum_of_terms((mu, c(N.q(), N.t())) for mu, c in f)
    check(ours == basis.sum_of_terms(terms), row["case"])
    return row


def sages_class(cartan_type, letters, mu):
    """Sage's class beside our subclass of it, with their default parameters."""
    affine = CartanType(cartan_type).affine()
    ours, theirs = (
        NonSymmetricMacdonaldPolynomials(affine),
        original.NonSymmetricMacdonaldPolynomials(affine),
    )
    space = ours.L0()
    weight = space.linear_combination(zip(space.fundamental_weights(), mu))
    seconds, f = once(lambda: ours[weight])  # the family keeps its answers, so this runs once
    other, g = once(lambda: theirs[weight])
    check(f == g, cartan_type)
    return {"case": label(cartan_type, letters, [mu]), "ours": seconds, "theirs": other}


def beside_untwisted(twisted, untwisted, *case):
    """Our ratio to Sage in a twisted type, and in an untwisted one with the same weights."""
    row, other = (isolated(beside_sage, cartan_type, *case) for cartan_type in (twisted, untwisted))
    return row | {"untwisted ratio": f"{other['theirs'] / other['ours']:.0f} in {untwisted}"}


def by_other_method(N, M, mu, lam):
    """Multiply in ``N``, modulo a prime, by a method that the generic ring ``M`` did not use."""
    table, one = N.params.table, N.base_ring().one()
    if "operator" in ranked(PRODUCTS, product_task(M.params.table, {mu: one}, {lam: one}))[0].name:
        terms = p_times_symmetric(table, mu, {lam: one})
    elif dominant_count(table.geometry, plus(mu, lam)) < 500:
        terms = p_times_p_by_operator(table, {mu: one}, {lam: one})
    else:
        terms = p_times_symmetric(table, lam, {mu: one})
    return N.P().sum_of_terms(terms.items())


def large(cartan_type, letters, *indices):
    """Check at a random point modulo a prime, with the product that is computed there."""
    M = MacdonaldPolynomials(cartan_type)
    row, f = _row(label(cartan_type, letters, indices), _work(M, letters, indices))
    set_random_seed(0)
    q, v = (GF(PRIME).random_element() for _ in range(2))
    N = MacdonaldPolynomials(cartan_type, q=q, v=v)

    power = cache(lambda base, e: pow(base, e, PRIME))
    x, y = int(q), int(v**2)

    def value(poly):
        terms = zip(poly.coefficients(), poly.exponents(as_ETuples=False))
        return q.parent()(sum(int(c) * power(x, a) * power(y, b) for c, (a, b) in terms))

    terms = ((mu, value(c.numerator()) / value(c.denominator())) for mu, c in f)
    image = getattr(N, f.parent().letter)().sum_of_terms(terms)
    if letters == "PP":
        check(image == by_other_method(N, M, *indices), row["case"])
    found = image.principal_specialization()  # this is multiplicative
    for letter, mu in zip(letters, indices):
        found /= getattr(N, letter)()[mu].principal_specialization()
    check(found == 1, row["case"])
    return row


def koornwinder():
    P = KoornwinderPolynomials(2).P()
    row, f = _row("Koornwinder P[1,1]*P[2,1]", lambda: P[1, 1] * P[2, 1])
    values = dict(zip("qtabcd", (2, 3, 5, 7, 11, 13)))
    N = KoornwinderPolynomials(2, **values)
    check(N.X()(f.specialize(**values)) == N.X()(N.P()[1, 1]) * N.X()(N.P()[2, 1]), row["case"])
    return row


def beside_symfn():
    import symfn

    P, shape = MacdonaldPolynomials("A5", lattice="GL").P(), [3, 2, 1]
    row, f = _row("symfn, P(3,2,1)^2", lambda: P[Partition(shape)] ** 2)
    row["theirs"], g = once(lambda: symfn.macdonald.P(shape) * symfn.macdonald.P(shape))
    point = {"q": Fraction(2, 3), "t": Fraction(5, 7)}
    values = {name: QQ(x) for name, x in point.items()}
    special = f.specialize(**values)
    terms = [(Partition(nu), QQ(c.at(**point))) for nu, c in g.terms.items()]
    check(special == special.parent().sum_of_terms(terms), row["case"])
    return row


def beside_symmetric_functions():
    P = MacdonaldPolynomials("A3", lattice="GL").P()
    row, f = _row(
        "Sage's symmetric functions, P(3,1)*P(3,2)", lambda: P[3, 1, 0, 0] * P[3, 2, 0, 0]
    )
    theirs = SymmetricFunctions(P.base_ring()).macdonald().P()
    row["theirs"], g = once(lambda: theirs[3, 1] * theirs[3, 2])
    check(f == P.sum_of_terms(g), row["case"])
    return row


def hecke_product(cartan_type):
    H = DoubleAffineHeckeAlgebra(cartan_type)
    X, Y, f = H.X((1, 1)), H.Y((1, 1)), H.polynomial_representation().X()[-1, 0]
    row, h = _row(f"{cartan_type} Y[1,1]*X[1,1]", lambda: Y * X)
    check(h * f == Y * (X * f), row["case"])
    return row


def one_coefficient(cartan_type, mu, nu):
    P = MacdonaldPolynomials(cartan_type).P()
    seconds, c = cold(lambda: P.structure_constant(mu, mu, nu))
    whole, f = cold(lambda: built(P[mu] ** 2))
    check(P.term(nu, c) == P.term(nu, f[nu]), cartan_type)
    return {
        "case": f"{label(cartan_type, 'P', [nu])} in {label('', 'P', [mu])[1:]}^2",
        "ours": seconds,
        "theirs": whole,
    }


def numerical(cartan_type, mu, field):
    values = {"q": field(2) / 3, "t": field(5) / 7}
    P, generic = (
        MacdonaldPolynomials(cartan_type, **values).P(),
        MacdonaldPolynomials(cartan_type).P(),
    )
    seconds, f = cold(lambda: built(P[mu] ** 2))
    symbolic, g = cold(lambda: built(generic[mu] ** 2))
    check(f == g.specialize(**values), cartan_type)
    where = "QQ" if field is QQ else f"GF({field.order()})"
    return {
        "case": f"{label(cartan_type, 'P', [mu])}^2 over {where}",
        "ours": seconds,
        "theirs": symbolic,
    }


def two_cores():
    M = MacdonaldPolynomials("A2")
    pairs = list(combinations_with_replacement(product(range(6), repeat=2), 2))
    times, lines = [], []
    with tempfile.TemporaryDirectory() as folder:
        for workers in (1, 2):
            path = os.path.join(folder, str(workers))
            times.append(once(lambda path=path, n=workers: M.product_table(pairs, path, n))[0])
            with open(path, "rb") as file:
                lines.append(sorted(file))
    check(lines[0] == lines[1], "the tables")
    return {"case": f"{len(pairs)} products in A2", "ours": times[1], "theirs": times[0]}
