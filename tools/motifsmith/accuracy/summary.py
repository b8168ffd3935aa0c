"""The verdicts on many cases as one result, and two methods' verdicts side by side."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from typing import Any

from motifsmith.accuracy.distances import DISTANCES, RANKS
from motifsmith.accuracy.judging import Measures, Verdict
from motifsmith.accuracy.ranking import SignTest, sign_test
from motifsmith.accuracy.sites import Confusion
from motifsmith.model.motif import Table, Value

FORMAT = "motifsmith-evaluation"
VERSION = 1

SUCCESSES = tuple(f"{name}_top{top}" for name in DISTANCES for top in RANKS)
COUNTS = ("called", "faded", "families", "found", "listed", "reported", "copies", "strays", "false_alarm")
MEASURES = (
    *("motifs", "first_right", "any_right", "recovered", "cosine"),
    *("xxmotif_distance", "harbison_distance", "priority_distance"),
    *("nCC", "sSn", "sPPV", "sAP", "sF1", "AUC", "pAUC"),
    *SUCCESSES,
    *COUNTS,
    *("summed_AUC", "joint_AUC", "model_AUC", "variant_rho", "model_variant_rho"),
)
_TESTED = ("first_right", "any_right", "cosine", "nCC", "AUC", "pAUC", "called", "found", "summed_AUC")
_DECIMALS = 4


def _pooled_counts(verdicts: Sequence[Verdict]) -> Confusion | None:
    counts = [verdict.counts for verdict in verdicts if verdict.counts]
    return sum(counts, Confusion()) if counts else None


def pooled(verdicts: Sequence[Verdict]) -> Measures:
    """The measures of sites come from the summed counts. Successes and counts are summed, and the others are means."""
    result: Measures = {}
    for name in MEASURES:
        if values := [value for verdict in verdicts if (value := verdict.measures.get(name)) is not None]:
            result[name] = sum(values) if name in SUCCESSES + COUNTS else math.fsum(values) / len(values)
    counts = _pooled_counts(verdicts)
    return result | (counts.measures() if counts else {})


def sign_tests(first: Sequence[Verdict], second: Sequence[Verdict]) -> dict[str, SignTest]:
    """For each main measure, how often `first` beats `second` on the same case, at the precision of the tables."""
    tests = {}
    for name in _TESTED:
        pairs = [(a.measures.get(name), b.measures.get(name)) for a, b in zip(first, second, strict=True)]
        known = [(round(a, _DECIMALS), round(b, _DECIMALS)) for a, b in pairs if a is not None and b is not None]
        if known:
            tests[name] = sign_test([a for a, _ in known], [b for _, b in known])
    return tests


def measure_table(name: str, keys: Sequence[str], rows: Iterable[tuple[Sequence[Value], Measures]]) -> Table:
    """A row for each (values of the keys, measures), with a column for every measure."""
    cells = [
        [*labels, *(None if (value := measures.get(each)) is None else round(value, _DECIMALS) for each in MEASURES)]
        for labels, measures in rows
    ]
    return Table(name, [*keys, *MEASURES], cells)


def _entry(measures: Measures, counts: Confusion | None) -> dict[str, Any]:
    named = {key[0] + key[1:].upper(): count for key, count in asdict(counts).items()} if counts else {}
    return measures | named


def as_document(verdicts: Sequence[Verdict], rival: Sequence[Verdict] | None = None) -> dict[str, Any]:
    """What `evaluate` writes: the pooled measures, then each case's, then the comparison with a rival."""
    document = _entry(pooled(verdicts), _pooled_counts(verdicts))
    document["sets"] = [
        {
            "name": verdict.name,
            **_entry(verdict.measures, verdict.counts),
            "nearest": [{"known": p.known, "found": p.found, "rank": p.rank, **p.measures} for p in verdict.pairs],
        }
        for verdict in verdicts
    ]
    if rival is not None:
        document["versus"] = _entry(pooled(rival), _pooled_counts(rival))
        document["sign_tests"] = {name: test._asdict() for name, test in sign_tests(verdicts, rival).items()}
    return document
