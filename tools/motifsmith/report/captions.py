"""The titles, captions and rounding of the tables that results carry."""

import contextlib
import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from motifsmith.model.enrichment import BINS, FAMILIES, MARKERS, MOTIFS
from motifsmith.model.motif import PREDICTION, PREDICTION_CURVE, REPEATS, Table, Value, format_from_log


class Style(NamedTuple):
    """`caption` is filled in from a table's facts. `formats` round its columns, and that of "*" all the others."""

    title: str
    caption: str | Callable[[Mapping[str, Any]], str] = ""
    formats: Mapping[str, str] = {}


def _families_caption(facts: Mapping[str, Any]) -> str:
    tested = "{motifs:,} motifs in {families:,} families were" if facts["families"] > 1 else "one family was"
    where = {
        "scores": "along the scores of {sequences:,} sequences",
        "set": "in {sequences:,} sequences against {others}",
        "groups": "in {sequences:,} sequences, each group against {others}",
    }[facts["design"]]
    sentences = [f"{tested} tested {where}".format_map(facts), "G-C content, CpG and length are allowed for"]
    return " ".join(f"{each[0].upper()}{each[1:]}." for each in [*sentences, *str(facts["caveats"]).splitlines()])


_ENRICHMENT = {"effect": ".3g", "share": ".4f", "other_share": ".4f", "central_share": ".3f", "shared": ".2f"}

STYLES = {
    FAMILIES: Style("Families of known motifs", _families_caption, _ENRICHMENT),
    MOTIFS: Style("Known motifs", _families_caption, _ENRICHMENT),
    BINS: Style("Families by score", "Bins are percentiles of the score.", {"effect": ".3f", "share": ".4f"}),
    MARKERS: Style(
        "The motifs in each group",
        "Each group against {others}, with G-C content, CpG and length allowed for. These motifs were fitted "
        "to the same sequences, so the p-values and q-values here are too small: go by the E-values.",
        _ENRICHMENT,
    ),
    "known_enrichment": Style(
        "Enrichment of known motifs",
        "The percentage of the {sequences} sequences, and of {null_sequences} {null}, with a site of min_bits "
        "or more, anywhere (whole) or in their middle quarter. The p-values allow for both choices. They hold only "
        "for motifs that were not found in these sequences.",
        {"*": ".2f"},
    ),
    "family_activity": Style("Activity of families", formats={"*": ".3f"}),
    "spacings": Style("Fixed gaps", formats={"expected": ".1f"}),
    "periodicity": Style("Helical periodicity", formats={"amplitude": ".3f", "phase": ".1f"}),
    "cooccurrence": Style("Co-occurrence", formats={"expected": ".1f"}),
    "tier_one": Style(
        "First-tier scores",
        "-ln p of tests that compare the best site of each sequence with those of {null}. "
        "For motifs that were found in these sequences they are scores to compare, not valid p-values.",
    ),
    REPEATS: Style(
        "Repeats",
        "The search set repeats apart, so that they neither pass for motifs nor hide them. These cover {share:.1%} of "
        "the {bases:,} bases that were counted. Close copies, which masking had hidden before, are not counted. "
        "If your protein binds a repeat, search again with --keep-repeats.",
        {"*": ".3f"},
    ),
    PREDICTION: Style("How well the model predicts", "", {"*": "z.3f"}),
    PREDICTION_CURVE: Style(
        "Observed against predicted",
        "The held-out sequences in groups, from the highest prediction down.",
        {"*": ".4g"},
    ),
    "occurrences": Style(
        "Occurrences by condition",
        "The expected number of sequences with at least one site, under each motif's own HMM.",
        {"with_site": ".1f", "*": ".2f"},
    ),
    "association": Style(
        "Association with the conditions",
        "MCC and Fisher's test set the first condition against the others together. The normalised enrichment "
        "needs two or more controls. These p-values are not corrected for the search.",
        {"mcc": "z.3f", "*": "z.2f"},
    ),
    "typed_words": Style(
        "The given words",
        "The sequences that hold each word as typed, before any training. A depleted word has MICO too.",
        {"*": "z.2f"},
    ),
    "words": Style(
        "Word analysis",
        "Enriched words, in order of residual MICO: what each tells once the words above it are masked.",
        {"*": "z.2f"},
    ),
    "word_scores": Style(
        "The given words",
        "The random-set z-score J of the regions that hold each word, whatever their number.",
        {"*": ".3f"},
    ),
}


def _style(table: Table) -> Style:
    return STYLES.get(table.name, Style(table.name))


def title_of(table: Table) -> str:
    return str(table.facts.get("title", _style(table).title))


def caption_of(table: Table) -> str:
    """A stored table may bring a caption of its own, or lack the facts for ours."""
    caption = _style(table).caption
    with contextlib.suppress(KeyError, TypeError, ValueError):
        if "caption" not in table.facts:
            return caption(table.facts) if callable(caption) else caption.format_map(table.facts)
    return str(table.facts.get("caption", ""))


def rounded(table: Table) -> Table:
    """Keep the digits that are printed. Logarithms stay whole."""
    formats = _style(table).formats
    specs = ["" if name.startswith("log_") else formats.get(name, formats.get("*", "")) for name in table.columns]
    rows = [
        [float(format(cell, spec)) if isinstance(cell, float) else cell for cell, spec in zip(row, specs, strict=True)]
        for row in table.rows
    ]
    return replace(table, rows=rows)


def printed(table: Table) -> Table:
    """Round a table, and turn each column `log_X` into the text of X."""

    def text(column: str, cell: Value) -> Value:
        if column.startswith("log_") and isinstance(cell, float) and math.isfinite(cell):
            return format_from_log(cell)
        return cell

    rows = [list(map(text, table.columns, row)) for row in rounded(table).rows]
    return replace(table, columns=[name.removeprefix("log_") for name in table.columns], rows=rows)
