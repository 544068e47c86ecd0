"""Products with symbols in a weight or in the rank."""

from cases import check, label
from measure import cold, megabytes
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_alcove import MacdonaldPolynomials
from sage_alcove.arithmetic.vectors import dot


def printed(cartan_type, mu):
    """Check a substitution against the ordinary product."""
    P, symbols = MacdonaldPolynomials(cartan_type).P(), PolynomialRing(ZZ, len(mu), "k").gens()

    def work():
        f = P[mu] * P[symbols]
        return f, str(f.factored())

    seconds, (f, _) = cold(work)
    lam = (2, *[int(len(mu) <= 3)] * (len(mu) - 1))
    substituting, g = cold(lambda: f.subs(dict(zip(symbols, lam))))
    name, (ordinary, h) = label(cartan_type, "P", [mu]), cold(lambda: P[mu] * P[lam])
    check(g == h, name)
    times = {"subs (s)": f"{substituting:.2g}", "ordinary (s)": f"{ordinary:.2g}"}
    return {"case": name, "ours": seconds, "MB": megabytes()} | times


def slowest(name, *cases):
    """Return the row of the slowest of several cases."""
    row = max((printed(*case) for case in cases), key=lambda row: row["ours"])
    return row | {"case": f"{name}: {row['case']}"}


def small_weights(*types):
    """Yield the minuscule and quasi-minuscule weights of some types."""
    for name in types:
        geometry = MacdonaldPolynomials(name).lattice.geometry
        for mu in (*map(geometry.fundamental, geometry.minuscule), geometry.phi.weight):
            yield name, mu


def fundamental_weights(*types):
    for name in types:
        lattice = MacdonaldPolynomials(name).lattice
        for j in range(1, lattice.size + 1):
            yield (
                name,
                tuple(
                    int(i <= j if lattice.is_ambient else i == j)
                    for i in range(1, lattice.size + 1)
                ),
            )


def _row(name, work):
    seconds, result = cold(work)
    return {"case": name, "ours": seconds, "MB": megabytes()}, result


def near_top(cartan_type, beta):
    """Print a structure constant with symbols in both factors, and check it at small weights."""
    P, n = MacdonaldPolynomials(cartan_type).P(), len(beta)
    symbols = PolynomialRing(ZZ, 2 * n, "k").gens()
    weight = [dot(beta, column) for column in zip(*P.lattice.geometry.simple_roots)]

    def constant(values):
        mu, lam = values[:n], values[n:]
        gap = P.lattice.join(tuple(weight), 0)
        return P.structure_constant(mu, lam, [x + y - z for x, y, z in zip(mu, lam, gap)])

    name = f"{cartan_type} both weights symbolic, beta = {beta}, printed"
    row, (c, _) = _row(name, lambda: (c := constant(symbols), str(c)))
    values = [2, 1, 1] * 2 if P.lattice.is_ambient else [1] * (2 * n)
    check(c.subs(dict(zip(symbols, values))) == constant(values), name)
    return row


def commuting(cartan_type):
    P = MacdonaldPolynomials(cartan_type).P()
    n = P.lattice.size
    u, w = (P[P.lattice.geometry.fundamental(i)] for i in (1, n))
    f = P[PolynomialRing(ZZ, n, "k").gens()]
    row, equal = _row(f"{cartan_type} two Pieri rules commute", lambda: u * (w * f) == w * (u * f))
    check(equal, cartan_type)
    return row


def long_formula(cartan_type, letters, mu, index):
    """The time includes what a prompt shows, which is a summary if the formula is long."""
    M, ring = MacdonaldPolynomials(cartan_type), PolynomialRing(ZZ, "a,b,k")
    first, basis = getattr(M, letters[0])()[mu], getattr(M, letters[1])()
    name = label(cartan_type, letters, [mu, index])
    row, (f, _) = _row(name, lambda: (f := first * basis[[*map(ring, index)]], f._summary()))
    values = dict.fromkeys(filter(None, index), 1)
    check(f.subs(**values) == first * basis[[int(bool(x)) for x in index]], name)
    return row


def all_ranks(name, index, rank):
    """Print a square for a symbolic rank, and check it in one rank by the transfer at numbers."""
    P = MacdonaldPolynomials(f"{name}n").P()  # CCn is Koornwinder's type
    row, (f, _) = _row(f"{name}n {P[index]}^2, printed", lambda: (f := P[index] ** 2, str(f)))
    values = dict(zip(P.params.names, (2, 3, 5, 7, 11, 13)))
    g = P[index].specialize(**values).subs(n=rank)
    check(f.specialize(**values).subs(n=rank) == g.parent().product(g, g, "transfer"), name)
    return row


def norm_at_rho(cartan_type):
    P = MacdonaldPolynomials(cartan_type, factored=True).P()
    name = f"{cartan_type} the norm of P[rho], factored and printed"
    return _row(name, lambda: str(P.norm((1,) * P.lattice.size)))[0]


def sum_of_coefficients(cartan_type, mu, lam):
    P = MacdonaldPolynomials(cartan_type, factored=True).P()
    name = f"{label(cartan_type, 'PP', [mu, lam])}, factored, and the sum of its coefficients"
    return _row(name, lambda: sum((P[mu] * P[lam]).coefficients()))[0]
