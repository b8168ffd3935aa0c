"""Several motifs: each must add to what those before it tell about the condition (Discrover, eq. 29 to 31)."""

import itertools
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from motifsmith.core.matrices.hmm import forward
from motifsmith.core.runtime.threads import map_in_order
from motifsmith.core.types import Floats
from motifsmith.finders.discrover.association import conditional_information, corrected_log_p, direction
from motifsmith.finders.discrover.candidates import Candidate
from motifsmith.finders.discrover.conditions import Conditions
from motifsmith.finders.discrover.hmm import JointHmm, SiteHmm
from motifsmith.finders.discrover.training import ITERATIONS, HmmFit, train

# The least ratio of what a motif adds to how far it goes with an earlier one, as in the paper.
_LEAST_RATIO = 5.0


class Choice(NamedTuple):
    """A motif with its corrected ln p given the earlier ones, and whether it mostly accompanies them."""

    candidate: Candidate
    log_p: float
    redundant: bool


def conditional_association(
    conditions: Conditions, new: Floats, earlier: Floats, both: Floats | None = None
) -> tuple[float, float]:
    """cMICO, I(condition; new | earlier), and the pair's I(new; earlier | condition), from sequences' posteriors.

    Two motifs that avoid each other are not variants, so the pair's information counts only where they coincide.
    cMICO counts against a motif in a contrast whose signal lacks it. `both` is the chance of both motifs where
    they compete in one model, as in the paper, and then any association of the pair counts.
    """
    joint = new * earlier if both is None else both
    cells = ((joint, new - joint), (earlier - joint, 1 - new - earlier + joint))
    table = np.array([[np.maximum(conditions.sums(cell), 0) for cell in row] for row in cells])
    added = paired = 0.0
    for contrast in conditions.contrasts:
        counts = table[..., contrast]
        sign = float(direction(counts[0].sum(axis=0), conditions.totals[contrast]))
        added += sign * conditional_information(counts.transpose(2, 0, 1))
        coincide = counts[0, 0] * counts[1, 1] > counts[0, 1] * counts[1, 0]
        paired += conditional_information(counts[..., coincide | (both is not None)])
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


def _judged_jointly(conditions: Conditions, accepted: Sequence[SiteHmm], candidate: Candidate) -> Choice:
    """The candidate as one more chain, against each accepted motif and against any of them."""
    model, new = JointHmm.joining([*accepted, candidate.model]), len(accepted)
    fit = HmmFit.scanned(model, conditions, "mico")
    windows, odds = fit.lattice.windows, fit.lattice.odds([model])
    chains = model.chain_of_shapes(conditions.both_strands)[windows.shapes]
    log_all = forward(windows, odds, len(conditions.sequences))[0]

    def lacking(*without: int) -> Floats:
        """For each sequence, the probability that it has no site of these chains (eq. 65)."""
        return np.exp(forward(windows, odds * ~np.isin(chains, without), len(log_all))[0] - log_all)

    no_new, pairs = lacking(new), []
    for earlier in {*((index,) for index in range(new)), tuple(range(new))}:
        no_earlier = lacking(*earlier)
        both = 1 - no_new - no_earlier + lacking(new, *earlier)
        pairs.append(conditional_association(conditions, 1 - no_new, 1 - no_earlier, both))
    log_p = corrected_log_p(min(added for added, _ in pairs), 2 * conditions.degrees, candidate.model.size)
    return Choice(candidate, log_p, any(added < _LEAST_RATIO * paired for added, paired in pairs))


def choose_jointly(conditions: Conditions, fits: Sequence[HmmFit], significant: float, threads: int) -> list[Choice]:
    """The accepted motifs as they were last trained, then the discarded ones, best first.

    Further motifs are for MICO alone; under another objective the best model is the one with its highest value.
    """
    objective = fits[0].objective
    ranked = sorted(fits, key=lambda fit: -(fit.merit if objective == "mico" else fit.own_value))
    first, *waiting = map(Candidate.of, ranked)
    chosen, discarded = [Choice(first, first.log_p(conditions), False)], list[Choice]()
    models, to_beat = [first.model], chosen[0].log_p
    while waiting:
        choices = map_in_order(partial(_judged_jointly, conditions, models), waiting, threads)
        choices.sort(key=lambda choice: choice.log_p)
        passed = [each for each in choices if each.log_p < significant and not each.redundant and objective == "mico"]
        discarded += [each._replace(redundant=True) for each in choices if not any(each is p for p in passed)]
        if not passed:
            break
        fit = train(
            HmmFit.scanned(JointHmm.joining([*models, passed[0].candidate.model]), conditions, "mico"), ITERATIONS
        )
        if -fit.merit >= to_beat:
            discarded += [each._replace(redundant=True) for each in passed]
            break
        assert isinstance(fit.model, JointHmm)
        models, to_beat, waiting = fit.model.parts(), -fit.merit, [each.candidate for each in passed[1:]]
        pairs = zip([*chosen, passed[0]], models, strict=True)
        chosen = [choice._replace(candidate=Candidate.of(fit.of(model))) for choice, model in pairs]
    # A variant of an accepted motif says nothing as a near miss.
    rest: list[Choice] = []
    for choice in sorted(discarded, key=lambda choice: choice.log_p):
        if choice.candidate.is_new([each.candidate for each in itertools.chain(chosen, rest)], conditions):
            rest.append(choice)
    return chosen + rest
