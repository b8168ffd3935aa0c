"""Scores from a table or a peak file, as evidence, matched to their sequences."""

import itertools
import logging
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from motifsmith.core.types import Floats
from motifsmith.errors import DataError, examples, quoted
from motifsmith.formats.numbers import is_number
from motifsmith.formats.regions.intervals import whole_number
from motifsmith.formats.regions.peaks import PeakFile
from motifsmith.formats.tables.table import TextTable, read_table
from motifsmith.model.sequences import Sequences
from motifsmith.options.declare import changed
from motifsmith.options.scores import ScoreOptions
from motifsmith.prepare.evidence import evidence, varying

log = logging.getLogger(__name__)

# Titles in lower case, with nothing but their letters and digits.
_P_VALUE = r"(p|q)(val(ue)?s?)?|padj(ust(ed)?)?|adj(usted)?p(val(ue)?)?|pvaladj|fdr"
_KIND_OF_TITLE = {
    _P_VALUE: "p-value",
    rf"(neg|minus|m|x)?log10({_P_VALUE})": "log10-p",
    r"fc|foldchange": "ratio",
    r"rank": "rank",
}
# A p-value among other words, as in Gal4_pvalue or "P (adjusted)". Such a title counts only with numbers that fit it.
_MENTIONS_P = re.compile(r"(?:[pq][\W_]?val(?:ue)?s?|fdr|padj|(?<![a-z0-9])[pq])(?![a-z0-9])", re.IGNORECASE)
_BOUNDS = {
    "p-value": (0, 1, "lie between 0 and 1"),
    "log10-p": (0, np.inf, "are not negative"),
    "density": (0, np.inf, "are not negative"),
    "ratio": (0, np.inf, "are not negative"),
    "rank": (1, np.inf, "begin at 1"),
}


def _title(table: TextTable, column: int) -> str:
    return table.header[column] if table.header else ""


def _listed(table: TextTable, columns: Sequence[int]) -> str:
    return ", ".join(_title(table, column)[:30] or str(column + 1) for column in columns[:20])


def _named_column(table: TextTable, name: str) -> int:
    # narrowPeak's pValue and qValue, and MACS's, hold logarithms.
    column = table.find(name, f"-log10({name})")
    if column is None and name.isdecimal() and 0 < int(name[:9]) <= table.width:
        column = int(name) - 1
    if column is None and not table.header:
        raise DataError(f"it has no header, so no column {quoted(name)}: give a number up to {table.width}", table.path)
    if column is None:
        raise DataError(f"it has no column {quoted(name)}, but {_listed(table, range(table.width))}", table.path)
    return column


def _only_scores(table: TextTable, names: Sequence[int]) -> int:
    if (titled := table.find("score")) is not None and titled not in names:
        return titled
    numeric = [column for column in range(table.width) if column not in names and table.is_numeric(column)]
    if not numeric:
        raise DataError("expected a column of names and a column of numbers, but found no numbers", table.path)
    if len(numeric) > 1:
        raise DataError(
            f"several columns hold numbers; choose with --score-column: {_listed(table, numeric)}", table.path
        )
    return numeric[0]


def _kind(table: TextTable, column: int, options: ScoreOptions) -> str:
    """Of a header and a row of units, either may have been taken for the header, so both are asked."""
    if options.score_kind != "auto":
        return options.score_kind
    under = itertools.takewhile(lambda row: not is_number(row[column]), table.rows)
    for row in (table.header or (), *(row for row in table.above if len(row) == table.width), *under):
        title = re.sub(r"[^a-z0-9]", "", row[column].lower()) if row else ""
        for kind in (kind for pattern, kind in _KIND_OF_TITLE.items() if re.fullmatch(pattern, title)):
            log.info("%s: reading the column %s with --score-kind %s", table.path, row[column], kind)
            return kind
    return "plain"


def _may_be_ranks(title: str, known: Floats) -> bool:
    """By a title such as gene_rank, or by being 1 to n. Tied ranks may be halves."""
    if "rank" in title.lower():
        return bool(known.min() >= 1 and np.array_equal(2 * known, np.rint(2 * known)))
    return np.array_equal(np.sort(known), np.arange(1, len(known) + 1))


def _kind_by_values(table: TextTable, column: int, values: Floats, low_is_bound: bool) -> str:
    """For a title that does not settle it. Taking p-values as they are would turn the ranking upside down."""
    title = _title(table, column)
    if not varying(values):
        return "plain"
    shares = 0 <= np.nanmin(values) < np.nanmax(values) <= 1
    mentioned = _MENTIONS_P.search(re.sub(r"(?i)log\d*", " ", title))
    if shares and mentioned and not re.search(r"(?i)log|^1 ?-", title):
        log.info("%s: reading the column %s with --score-kind p-value", table.path, title)
        return "p-value"
    if low_is_bound:
        return "plain"
    doubts = {
        "these are p-values, give --score-kind p-value": shares and (not title or table.titles_guessed),
        f"{title} is a logarithm of p, give --low-is-bound": mentioned and np.nanmax(values) <= 0,
        "these are ranks, give --score-kind rank": _may_be_ranks(title, values[~np.isnan(values)]),
    }
    for doubt in itertools.compress(doubts, doubts.values()):
        log.warning("%s: high scores count as bound; if %s", table.path, doubt)
    return "plain"


def _evidence(table: TextTable, column: int, options: ScoreOptions, wanted: Sequence[bool] | None = None) -> Floats:
    """Of the `wanted` rows. The others, such as totals and units, help only to tell the decimal mark."""
    kind = _kind(table, column, options)
    if wanted is None or all(wanted):
        values = np.array(table.numbers(column))
    else:
        parsed = [needed or is_number(row[column]) for needed, row in zip(wanted, table.rows, strict=True)]
        values = np.array(table.only(parsed).numbers(column))[np.array(wanted)[parsed]]
        table = table.only(wanted)
    if (options.score_kind, kind) == ("auto", "plain"):
        kind = _kind_by_values(table, column, values, options.low_is_bound)
    low, high, rule = _BOUNDS.get(kind, (-np.inf, np.inf, ""))
    if len(wrong := np.flatnonzero((values < low) | (values > high))):
        cause = f"found {values[wrong[0]]:g}, but scores of the kind {kind} {rule}; see --score-kind"
        raise DataError(cause, table.path, table.lines[wrong[0]])
    return evidence(values, kind, options.low_is_bound)


def _keys(table: TextTable) -> Iterator[tuple[Sequence[int], list[str]]]:
    """Each way to name the rows, with the columns that it uses: one column, or coordinates as bedtools joins them."""
    for column in range(table.width):
        yield [column], table.texts(column)
    if table.width > 3:
        spans = [(row[0], whole_number(row[1]), row[2]) for row in table.rows]
        for first in (0, 1):
            yield [0, 1, 2], [f"{name}:{start and start - first}-{end}" for name, start, end in spans]


def _by_name(options: ScoreOptions, table: TextTable, spellings: Sequence[Sequence[str]]) -> Floats:
    """Scores for sequences that may each go by several names, from the naming that matches most of them."""
    if not table.rows:
        raise DataError("it has a header but no scores", table.path)
    column = _named_column(table, options.score_column) if options.score_column else None
    namings = [(used, keys, names) for used, keys in _keys(table) if column not in used for names in spellings]
    if not namings:
        raise DataError("expected a column of names and a column of numbers, but found one column", table.path)
    used, keys, names = max(namings, key=lambda naming: len(set(naming[1]).intersection(naming[2])))

    wanted = set(names)
    matched = [key in wanted for key in keys]
    values = _evidence(table, _only_scores(table, used) if column is None else column, options, matched)
    score_of: dict[str, float] = {}
    rows = itertools.compress(zip(keys, table.lines, strict=True), matched)
    for (key, line), value in zip(rows, values.tolist(), strict=True):
        if repr(score_of.setdefault(key, value)) != repr(value):
            raise DataError(f"{quoted(key)} has a second score, which differs from its first", table.path, line)
    strays, missing = [key for key in keys if key not in wanted], [name for name in names if name not in score_of]
    # A table of all genes beside the sequences of some is no fault, so long as those have their scores.
    if 2 * len(strays) > len(keys) and 10 * len(missing) > len(names):
        cause = f"{len(strays)} of {len(keys)} scores have no sequence, such as {examples(strays)}"
        raise DataError(f"{cause}; the sequences without a score are named like {examples(missing)}", table.path)
    if strays:
        log.warning(
            "%s: there is no sequence for %d of the scores, such as %s", table.path, len(strays), examples(strays)
        )
    if missing:
        log.warning(
            "%s: there is no score for %d of the sequences, such as %s", table.path, len(missing), examples(missing)
        )
    return _counting_unknown(np.array([score_of.get(name, np.nan) for name in names]), len(missing), table)


def _counting_unknown(scores: Floats, reported: int, table: TextTable) -> Floats:
    if np.isnan(scores).all():
        raise DataError("all of its scores are NA", table.path)
    if unknown := np.count_nonzero(np.isnan(scores)) - reported:
        log.warning("%s: leaving out %d of the scores, for being NA", table.path, unknown)
    return scores


def load_scores(options: ScoreOptions, sequences: Sequences) -> Floats | None:
    """A score for each sequence, higher being more bound, and NaN where there is none. None if all are equal."""
    if options.scores is None:
        for option in changed(ScoreOptions, options):
            log.warning("%s has no effect without --scores", option.flag)
        return None
    scores = _by_name(options, read_table(options.scores), [sequences.names])
    if varying(scores):
        return scores
    log.info("%s: all scores are equal, so the search goes without them", options.scores)
    return None


def peak_scores(peaks: PeakFile, options: ScoreOptions) -> Floats:
    """From `--scores`, by the peaks' names or coordinates, or else from a column of their own file."""
    if options.scores:
        unstranded = replace(peaks.regions, strands=0 * peaks.regions.strands)
        return _by_name(options, read_table(options.scores), [peaks.names, peaks.regions.names, unstranded.names])
    column = _named_column(peaks.table, options.score_column) if options.score_column else peaks.score_column
    if column is None or not (options.score_column or varying(np.array(peaks.table.numbers(column)))):
        return np.full(len(peaks.regions), np.nan)
    return _counting_unknown(_evidence(peaks.table, column, options), 0, peaks.table)
