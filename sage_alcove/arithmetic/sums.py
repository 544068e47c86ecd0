"""Many sums at once. Large ones go to all cores, since the compiled sweeps let threads run."""

from __future__ import annotations

from functools import reduce
from operator import add

from .cores import cores, in_threads
from .rational import Rational, Unfinished, rational
from .sweeps import COMPILED, swept
from .vectors import Entries, Value, Vector

_BATCH = 6
THREADS_FROM = 4000  # the cells of an average term; below that, threads mostly wait for Python


def _is_heavy(groups: list[list[Value]]) -> bool:
    """Judge by a sample, which is cheap where the sums are."""
    sample = [group[0] for group in groups[:: 1 + len(groups) // 8]]
    sizes = [len(x.poly) if isinstance(x, Rational) else 0 for x in sample]
    return sum(sizes) > THREADS_FROM * len(sizes)


def _batch(groups: list[list[Value]]) -> list[Rational]:
    """Add up several lists side by side, so that their sweeps need Python's lock only once."""
    totals = [rational(group[0]) for group in groups]
    for step in range(1, max(map(len, groups))):
        begun = {
            k: totals[k].begin_sum(rational(group[step]))
            for k, group in enumerate(groups)
            if step < len(group)
        }
        results = iter(swept([x.job for x in begun.values() if isinstance(x, Unfinished)]))
        for k, x in begun.items():
            totals[k] = x.finish(next(results)) if isinstance(x, Unfinished) else x
    return totals


def summed(terms: dict[Entries, list[Value]]) -> Vector:
    """Return the sum of each list."""
    groups = list(terms.values())
    if len(groups) < 8 or not (COMPILED and _is_heavy(groups) and (count := cores()) > 1):
        return {key: reduce(add, group) for key, group in terms.items()}
    size = min(_BATCH, 1 + len(groups) // (4 * count))
    batches = in_threads(_batch, [groups[k : k + size] for k in range(0, len(groups), size)])
    return dict(zip(terms, (total for batch in batches for total in batch)))
