"""The tables of the report: occurrences by condition, measures of association, and the word analysis."""

from collections.abc import Sequence

import numpy as np

from motifsmith.core.types import Floats, N
from motifsmith.finders.discrover import association
from motifsmith.finders.discrover.association import BITS
from motifsmith.finders.discrover.conditions import Conditions
from motifsmith.finders.discrover.words import exact_holders, holders, word_positions
from motifsmith.model.alphabet import sets_of_codes, word_sets, word_text
from motifsmith.model.motif import Motif, Table, Value, format_from_log

_WORDS = 50


def rounded(value: float | Floats, digits: int = 2) -> float:
    return round(float(value), digits) + 0.0


def occurrence_table(conditions: Conditions, motifs: Sequence[Motif], present: Sequence[Floats]) -> Table:
    rows = [
        (motif.id, label, total, rounded(count, 1), rounded(100 * count / total))
        for motif, counts in zip(motifs, present, strict=True)
        for label, total, count in zip(conditions.labels, conditions.sizes.tolist(), counts, strict=True)
    ]
    caption = "The expected number of sequences with at least one site, under each motif's own HMM."
    columns = ("motif", "condition", "sequences", "with_site", "percent")
    return Table("occurrences", "Occurrences by condition", caption, columns, rows)


def _measures(present: Floats, totals: Floats) -> list[Value]:
    pooled = [np.array([counts[0], counts[1:].sum()]) for counts in (present, totals)]
    chi_squared = association.pearson_chi_squared(present, totals)
    enrichment = association.normalised_enrichment(present, totals)
    return [
        rounded(association.mico(present, totals) * BITS),
        rounded(association.mcc(*pooled), 3),
        format_from_log(association.log_fisher(present, totals)),
        rounded(chi_squared),
        format_from_log(association.log_chi_squared_tail(chi_squared, len(totals) - 1)),
        None if enrichment is None else rounded(enrichment),
    ]


def association_table(conditions: Conditions, motifs: Sequence[Motif], present: Sequence[Floats]) -> Table:
    rows = [
        (motif.id, " / ".join(conditions.labels[contrast]), *_measures(counts[contrast], conditions.totals[contrast]))
        for motif, counts in zip(motifs, present, strict=True)
        for contrast in conditions.contrasts
    ]
    caption = (
        "MCC and Fisher's test set the first condition against the others together. The normalised enrichment "
        "needs two or more controls. These p-values are not corrected for the search."
    )
    measures = ("mico_bits", "mcc", "fisher_p", "chi_squared", "chi_squared_p", "normalised_enrichment")
    return Table("association", "Association with the conditions", caption, ("motif", "contrast", *measures), rows)


def _word_columns(conditions: Conditions) -> list[str]:
    return ["word", *(f"percent in {label}" for label in conditions.labels), "mico_bits", "corrected_p"]


def _word_row(conditions: Conditions, word: str, present: Floats) -> list[Value]:
    percents = map(rounded, 100 * present / conditions.totals)
    information = conditions.summed(association.mico, present)
    log_p = association.corrected_log_p(float(information), conditions.degrees, len(word))
    return [word, *percents, rounded(information * BITS), format_from_log(min(log_p, 0))]


def typed_word_table(conditions: Conditions, words: Sequence[str], rna: bool) -> Table:
    """As the paper's tables T8 and T9."""
    sets = [word_sets(word) for word in words]
    rows = [_word_row(conditions, word_text(each, rna), holders(conditions, each[None])[:, 0]) for each in sets]
    caption = "The sequences that hold each word as typed, before any training. A depleted word has MICO too."
    return Table("typed_words", "The given words", caption, _word_columns(conditions), rows)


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
        rows.append([*row, rounded(scores[code] * BITS)])
        # Only the sequences that still hold the word need counting again.
        windows = word_positions(conditions, word)[:, None] + np.arange(width)
        windows = windows[(masked.sequences.codes[windows] != N).all(axis=1)]
        among = np.flatnonzero(np.bincount(masked.sequences.sequence_of(windows[:, 0])))
        lost = exact_holders(masked, width, among)
        masked.sequences.codes[windows] = N
        lost -= exact_holders(masked, width, among)
        counts -= lost
        changed = np.flatnonzero(lost.any(axis=0))
    caption = "Enriched words, in order of residual MICO: what each tells once the words above it are masked."
    return Table("words", "Word analysis", caption, [*_word_columns(conditions), "residual_mico_bits"], rows)
