"""Several motifs: each must add to what those before it tell about the condition (Discrover, eq. 29 to 31)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from motifsmith.core.types import Floats
from motifsmith.finders.discrover.association import conditional_information, corrected_log_p, direction
from motifsmith.finders.discrover.candidates import Candidate
from motifsmith.finders.discrover.conditions import Conditions

# The least ratio of what a motif adds to how far it goes with an earlier one, as in the paper.
_LEAST_RATIO = 5.0


class Choice(NamedTuple):
    """A motif with its corrected ln p given the earlier ones, and whether it mostly accompanies them."""

    candidate: Candidate
    log_p: float
    redundant: bool


def conditional_association(conditions: Conditions, new: Floats, earlier: Floats) -> tuple[float, float]:
    """cMICO, I(condition; new | earlier), and the pair's I(new; earlier | condition), from sequences' posteriors.

    Two motifs that avoid each other are not variants, so the pair's information counts only where they coincide.
    cMICO counts against a motif in a contrast whose signal lacks it.
    """
    table = np.array([[conditions.sums(a * b) for b in (earlier, 1 - earlier)] for a in (new, 1 - new)])
    added = paired = 0.0
    for contrast in conditions.contrasts:
        counts = table[..., contrast]
        sign = float(direction(counts[0].sum(axis=0), conditions.totals[contrast]))
        added += sign * conditional_information(counts.transpose(2, 0, 1))
        paired += conditional_information(counts[..., counts[0, 0] * counts[1, 1] > counts[0, 1] * counts[1, 0]])
    return added, paired


def _judged(conditions: Conditions, candidate: Candidate, chosen: Sequence[Choice]) -> Choice:
    """The p-value is from the least favourable comparison with an earlier motif.

    That with any of them only tells redundancy: a dozen motifs leave few sequences to test the next one on.
    """
    earlier = [choice.candidate.held for choice in chosen]
    earlier.append(1 - np.prod([1 - held for held in earlier], axis=0))
    pairs = [conditional_association(conditions, candidate.held, held) for held in earlier]
    log_p = corrected_log_p(min(added for added, _ in pairs[:-1]), 2 * conditions.degrees, candidate.model.size)
    return Choice(candidate, log_p, any(added < _LEAST_RATIO * paired for added, paired in pairs))


def choose(conditions: Conditions, candidates: Sequence[Candidate], significant: float) -> list[Choice]:
    """The best candidate, then those accepted in turn with ln p below `significant`, then the rest by ln p."""
    first, *waiting = sorted(candidates, key=lambda each: -each.merit)
    chosen = [Choice(first, first.log_p(conditions), False)]
    while True:
        judged = sorted((_judged(conditions, each, chosen) for each in waiting), key=lambda choice: choice.log_p)
        accepted = next((each for each in judged if each.log_p < significant and not each.redundant), None)
        if accepted is None:
            return chosen + judged
        chosen.append(accepted)
        waiting = [each for each in waiting if each is not accepted.candidate]
