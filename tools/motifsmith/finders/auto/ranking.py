"""The winners of the search as motifs, in the order in which they are reported."""

import math
from collections.abc import Callable, Iterator
from functools import cache, partial

from motifsmith.core.runtime.threads import both
from motifsmith.finders.auto import placement
from motifsmith.finders.auto.evalue import log_evalue
from motifsmith.finders.auto.search import DOMINANT, SEEDS, Candidate, Search
from motifsmith.finders.shared.division import Division
from motifsmith.model.motif import NEAR_MISSES, Motif, Value

MOST_MOTIFS = 10

# The search goes on to this many motifs even if fewer are asked for, since a later one may take the first place.
COMPARED = 3


def _motif(winner: Candidate, division: Division) -> Motif:
    fit = winner.fit
    statistics: dict[str, Value] = {"ln Bayes factor": winner.score}
    if place := placement.describe_position(fit.guess.position_shape):
        statistics["Sites gather at"] = place
    return Motif(
        probabilities=fit.matrix,
        n_sites=fit.n_sites,
        score=winner.score,
        # A search cannot find more motifs than it has seeds.
        log_evalue=min(
            log_evalue(winner.score, len(division.bound.sequences), division.ranks is not None), math.log(SEEDS)
        ),
        statistics=statistics,
    )


def _standing(motif: Motif) -> float:
    """A long motif in a few peaks, such as CTCF's, has much evidence but explains little.

    So sites count as well, among motifs beyond doubt. A faint pattern of the genome has many sites too.
    """
    score = motif.score or 0.0
    return score * (motif.n_sites or 1.0) if score >= DOMINANT else score


def _in_order_found(search: Search, division: Division, n_motifs: int | None) -> Iterator[Motif]:
    misses = 0
    for winner in search.winners(max(n_motifs or MOST_MOTIFS, COMPARED)):
        yield (motif := _motif(winner, division))
        misses += not motif.significant
        if not n_motifs and misses == NEAR_MISSES:
            return


def leading_motifs(
    search: Search, division: Division, n_motifs: int | None, sharpen: Callable[[Motif], Motif]
) -> list[Motif]:
    """Without `n_motifs`, the significant motifs and a few near misses.

    Only the first is sharpened: the regression sees no erasures, and would draw the others to it.
    """
    found, sharpen = _in_order_found(search, division, n_motifs), cache(sharpen)
    if (earliest := next(found, None)) is None:
        return []
    # The earliest mostly stays first, so a spare thread sharpens it meanwhile.
    later, _ = both(lambda: list(found), partial(sharpen, earliest), search.threads)
    first, *others = sorted([earliest, *later], key=_standing, reverse=True)[:n_motifs]
    return [sharpen(first), *others]
