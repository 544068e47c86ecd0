"""How far the chosen method is from the best: each that applies is run, in the kernel alone."""

from functools import reduce
from operator import mul

from cases import check, label
from groups import PARAMETERS, fingerprint, second_ring
from measure import cold, within

from sage_alcove import MacdonaldPolynomials
from sage_alcove.kernel.method import ExpansionTask
from sage_alcove.kernel.methods.choice import EXPANSIONS, PRODUCTS, product_task, ranked


def attempt(basis, method, patience):
    """Return the time and the fingerprint, or None if the method is refused or takes too long."""

    def run():
        seconds, vector = cold(method.run)
        return seconds, fingerprint(basis.from_values(vector))

    return within(patience, run)


def proposals(M, *weights):
    """Return the method that is chosen, and all that apply."""
    table = M.params.table
    if len(weights) == 1:
        listed, task = EXPANSIONS, ExpansionTask(table, *weights)
    else:
        listed, task = PRODUCTS, product_task(table, *({mu: table.domain.one} for mu in weights))
    return ranked(listed, task)[0], [x for propose in listed if (x := propose(task))]


def choice(cartan_type, parameters, *weights):
    """A rival is stopped once it cannot be the best."""
    M = MacdonaldPolynomials(cartan_type, **PARAMETERS[parameters])
    (chosen, methods), basis = proposals(M, *weights), M.m() if len(weights) == 1 else M.P()
    name = f"{label(cartan_type, 'PP', weights)}{' in m' * (len(weights) == 1)}, {parameters}"
    seconds, answer = attempt(basis, chosen, None)
    other = basis.counterpart_in(N := second_ring(M))
    check(answer == fingerprint(other(reduce(mul, (N.P()[mu] for mu in weights)))), name)
    times = {chosen.name: seconds}
    for method in methods:
        if method.name not in times and (
            found := attempt(basis, method, min(6 * seconds, 2 + 2 * seconds) + 0.5)
        ):
            check(found[1] == answer, name)
            times[method.name] = found[0]
    best = min(times, key=times.get)
    return {
        "case": name.strip(" ,"),
        "ours": seconds,
        "chosen": chosen.name,
        "best": best,
        "ours / best": f"{seconds / times[best]:.1f}",
    }
