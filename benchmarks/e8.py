"""
The 36 products of the fundamental P of E8, with symbolic q and t. Each may take 12 U and 8 GB.

The output is doc/e8_results.txt, and takes about a quarter of an hour.
"""

import resource
import signal
from functools import partial
from itertools import combinations_with_replacement

from cases import beside_sage, check
from groups import RESIDUES
from measure import built, isolated, megabytes, once, within
from run import UNIT, omega, prepare
from sage.structure.proof.all import arithmetic

from sage_alcove import MacdonaldPolynomials
from sage_alcove.kernel.methods.choice import PRODUCTS, product_task, ranked

M = MacdonaldPolynomials("E8", factored=True)


def chosen(pair):
    vectors = ({omega(8, i): 1} for i in pair)
    return ranked(PRODUCTS, product_task(M.params.table, *vectors))[0]


def multiply(pair, patience):
    """Return a row, and the result of its check. Only the product runs against the clock."""
    resource.setrlimit(resource.RLIMIT_DATA, (8 << 30, 8 << 30))
    a, b = (M.P()[omega(8, i)] for i in pair)
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.alarm(round(patience))
    seconds, f = once(lambda: built(a * b))
    signal.alarm(0)
    row = seconds, chosen(pair).name, len(f), megabytes()
    x, y, z = (g.specialize(**RESIDUES).principal_specialization() for g in (a, b, f))
    return *row, x * y == z


def main():
    prepare()
    arithmetic(False)
    unit = isolated(beside_sage, *UNIT)["theirs"]
    print(".. csv-table:: Products of fundamental P in E8, with ``factored=True``")
    print("   :delim: ;\n   :header-rows: 1\n\n   nodes; ours / U; method; coefficients; MB")
    for pair in sorted(combinations_with_replacement(range(1, 9), 2), key=lambda x: chosen(x).cost):
        if found := within(None, partial(multiply, pair, 12 * unit)):
            seconds, *rest, agrees = found
            check(agrees, pair)
            print(f"   {pair}; {seconds / unit:.2g}; {'; '.join(map(str, rest))}", flush=True)
        else:
            print(f"   {pair}; stopped at 12; {chosen(pair).name}; ;", flush=True)


if __name__ == "__main__":
    main()
