"""What the search found, as motifs in the order in which they are reported, and as a table of repeats."""

import math
from collections.abc import Sequence
from dataclasses import replace

from motifsmith.finders.auto import placement
from motifsmith.finders.auto.competition import Factor
from motifsmith.finders.auto.evalue import log_evalue
from motifsmith.finders.auto.fit import EmFit
from motifsmith.finders.auto.search import FIRST_SEEDS
from motifsmith.model.alphabet import decode
from motifsmith.model.motif import REPEATS, Motif, Table, Value, informative_span
from motifsmith.prepare.repeats import Repeat, Repeats

# Motifs with this score go first. A faint pattern of the genome may be in many sequences too.
CERTAIN = 50.0

_SHOWN_BASES = 60


def _consensus(fit: EmFit, rna: bool) -> str:
    return Motif(probabilities=fit.matrix).short_name(rna)


def motif_of(factor: Factor, level: float, rna: bool, limit: float) -> Motif:
    """The E-value comes from the factor's score, or from `limit` if that is lower."""
    score, fit, _ = factor.main.candidate
    statistics: dict[str, Value] = {"ln Bayes factor": score}
    if place := placement.describe_position(fit.guess.position_shape):
        statistics["Sites gather at"] = place
    if variants := [_consensus(form.candidate.fit, rna) for form in factor.variants if form.candidate.score > level]:
        statistics["Variants"] = ", ".join(dict.fromkeys(variants))
    # A round cannot find more motifs than it has seeds.
    chance = min(log_evalue(min(score, limit), level), math.log(FIRST_SEEDS))
    return Motif(probabilities=fit.matrix, n_sites=fit.n_sites, score=score, log_evalue=chance, statistics=statistics)


def in_order(factors: Sequence[Factor], limits: Sequence[float], level: float, rna: bool) -> list[Motif]:
    """Certain motifs go first, by how many sequences they explain. The others follow by score.

    A long motif in a few peaks, such as CTCF's, has much evidence but explains little of the binding.
    """
    motifs = [motif_of(factor, level, rna, limit) for factor, limit in zip(factors, limits, strict=True)]

    def place(number: int) -> tuple[bool, float, float]:
        score, fit, _ = factors[number].main.candidate
        explained = float(fit.sites.scores.sum()) if score >= CERTAIN else 0.0
        return not motifs[number].significant, -explained, -score

    return [motifs[number] for number in sorted(range(len(motifs)), key=place)]


def trimmed(motif: Motif, min_width: int) -> Motif:
    """The motif without the faint columns at its ends, but no narrower than `min_width`."""
    return replace(
        motif, probabilities=motif.probabilities[informative_span(motif.probabilities, min_width, motif.width)]
    )


def repeat_table(repeats: Repeats, pieces: Sequence[tuple[EmFit, int]], rna: bool) -> Table:
    def row(repeat: Repeat) -> list[Value]:
        text = decode(repeat.bases[:_SHOWN_BASES], rna) + "…" * (len(repeat.bases) > _SHOWN_BASES)
        kind, text = ("simple", f"({text})n") if repeat.simple else ("interspersed", text)
        return [kind, repeat.n_copies, 100 * repeat.n_bases / repeats.n_bases, text]

    rows = [row(repeat) for repeat in repeats.found]
    rows += [["diverged", copies, None, _consensus(fit, rna)] for fit, copies in pieces]
    share = sum(repeat.n_bases for repeat in repeats.found) / max(repeats.n_bases, 1)
    return Table(
        REPEATS, ["kind", "copies", "percent_of_bases", "sequence"], rows, {"share": share, "bases": repeats.n_bases}
    )
