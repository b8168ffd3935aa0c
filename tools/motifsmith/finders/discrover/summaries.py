"""The tables of the report: occurrences by condition, measures of association, and the word analysis."""

from collections.abc import Sequence

import numpy as np

from motifsmith.core.types import Floats, N
from motifsmith.finders.discrover import association
from motifsmith.finders.discrover.association import BITS
from motifsmith.finders.discrover.conditions import Conditions
from motifsmith.finders.discrover.words import exact_holders, holders, word_positions
from motifsmith.model.alphabet import sets_of_codes, word_sets, word_text
from motifsmith.model.motif import Motif, Table, Value

_WORDS = 50


def occurrence_table(conditions: Conditions, motifs: Sequence[Motif], present: Sequence[Floats]) -> Table:
    rows = [
        (motif.id, label, total, float(count), float(100 * count / total))
        for motif, counts in zip(motifs, present, strict=True)
        for label, total, count in zip(conditions.labels, conditions.sizes.tolist(), counts, strict=True)
    ]
    columns = ("motif", "condition", "sequences", "with_site", "percent")
    return Table("occurrences", columns, rows)


def _measures(present: Floats, totals: Floats) -> list[Value]:
    pooled = [np.array([counts[0], counts[1:].sum()]) for counts in (present, totals)]
    chi_squared = association.pearson_chi_squared(present, totals)
    enrichment = association.normalised_enrichment(present, totals)
    return [
        float(association.mico(present, totals) * BITS),
        float(association.mcc(*pooled)),
        float(association.log_fisher(present, totals)),
        float(chi_squared),
        float(association.log_chi_squared_tail(chi_squared, len(totals) - 1)),
        None if enrichment is None else float(enrichment),
    ]


def association_table(conditions: Conditions, motifs: Sequence[Motif], present: Sequence[Floats]) -> Table:
    rows = [
        (motif.id, " / ".join(conditions.labels[contrast]), *_measures(counts[contrast], conditions.totals[contrast]))
        for motif, counts in zip(motifs, present, strict=True)
        for contrast in conditions.contrasts
    ]
    measures = ("mico_bits", "mcc", "log_fisher_p", "chi_squared", "log_chi_squared_p", "normalised_enrichment")
    return Table("association", ("motif", "contrast", *measures), rows)


def _word_columns(conditions: Conditions) -> list[str]:
    return ["word", *(f"percent in {label}" for label in conditions.labels), "mico_bits", "log_corrected_p"]


def _word_row(conditions: Conditions, word: str, present: Floats) -> list[Value]:
    percents = (100 * present / conditions.totals).tolist()
    information = conditions.summed(association.mico, present)
    log_p = association.corrected_log_p(float(information), conditions.degrees, len(word))
    return [word, *percents, float(information * BITS), float(min(log_p, 0))]


def typed_word_table(conditions: Conditions, words: Sequence[str], rna: bool) -> Table:
    """The columns are those of the paper's tables T8 and T9."""
    sets = [word_sets(word) for word in words]
    rows = [_word_row(conditions, word_text(each, rna), holders(conditions, each[None])[:, 0]) for each in sets]
    return Table("typed_words", _word_columns(conditions), rows)


def word_table(conditions: Conditions, width: int, rna: bool) -> Table:
    """The paper's algorithm 1: take the exact word with the highest MICO, mask it, and repeat."""
    unmasked = exact_holders(conditions, width)
    counts, scores = unmasked.copy(), np.zeros(unmasked.shape[1])
    masked = conditions.with_sequences(conditions.sequences.with_codes(conditions.sequences.codes.copy()))
    changed, rows = np.flatnonzero(counts.any(axis=0)), []
    for _ in range(_WORDS):
        scores[changed] = conditions.summed(association.signed_mico, counts[:, changed].astype(np.float64))
        code = int(scores.argmax())
        if scores[code] <= 0:
            break
        word = sets_of_codes(np.array([code]), width)[0]
        row = _word_row(conditions, word_text(word, rna), unmasked[:, code].astype(np.float64))
        rows.append([*row, float(scores[code] * BITS)])
        # Only the sequences that still hold the word need counting again.
        windows = word_positions(conditions, word)[:, None] + np.arange(width)
        windows = windows[(masked.sequences.codes[windows] != N).all(axis=1)]
        among = np.flatnonzero(np.bincount(masked.sequences.sequence_of(windows[:, 0])))
        lost = exact_holders(masked, width, among)
        masked.sequences.codes[windows] = N
        lost -= exact_holders(masked, width, among)
        counts -= lost
        changed = np.flatnonzero(lost.any(axis=0))
    return Table("words", [*_word_columns(conditions), "residual_mico_bits"], rows)
