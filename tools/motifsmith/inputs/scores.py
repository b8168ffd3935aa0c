"""Scores from a table or a peak file, as evidence, matched to their sequences."""

import itertools
import logging
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from motifsmith.core.types import Flags, Floats, Ints
from motifsmith.errors import DataError, examples, quoted
from motifsmith.formats.numbers import is_number, whole_number
from motifsmith.formats.regions.peak_table import column_roles
from motifsmith.formats.regions.peaks import PeakFile
from motifsmith.formats.sequences.probes import Probes, is_probe_table, read_probes
from motifsmith.formats.tables.cells import SAMPLE
from motifsmith.formats.tables.differential import significance_columns
from motifsmith.formats.tables.named import counts_rows
from motifsmith.formats.tables.table import TextTable, read_table
from motifsmith.inputs.changes import DIRECTION_WORDS, Changes
from motifsmith.inputs.notes import told
from motifsmith.model.sequences import Sequences
from motifsmith.options.declare import changed
from motifsmith.options.regions import RegionOptions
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
_INTENSITY = re.compile(r"signal|intensity", re.IGNORECASE)
_NO_INTENSITY = re.compile(r"background|noise|dev|err|(?<![a-z])(bg|sd|se|cv|std)(?![a-z])", re.IGNORECASE)
_TINY = 1e-6
_MEANINGS = {
    "plain": "{} being bound",
    "ratio": "as ratios, {} being bound",
    "p-value": "as p-values, low being bound",
    "log10-p": "as −log10 of p-values, high being bound",
    "density": "as densities, high being bound",
    "absolute": "far from 0 being bound",
    "rank": "as ranks, 1 being the most bound",
}
_BOUNDS = {
    "p-value": (0, 1, "lie between 0 and 1"),
    "log10-p": (0, np.inf, "are not negative"),
    "density": (0, np.inf, "are not negative"),
    "ratio": (0, np.inf, "are not negative"),
    "rank": (1, np.inf, "begin at 1"),
}


@dataclass(frozen=True, eq=False)
class Scoring:
    """Evidence for each row, higher being more bound and NaN for none; and what it is, as a part of a sentence.

    changes: of a table of fold changes, for its `rows` that gave the values; -1 where none did.
    unused: without scores, the columns of numbers that might give them.
    """

    values: Floats
    understood: str
    changes: Changes | None = None
    rows: Ints | None = None
    unused: Sequence[int] = ()

    def changed(self, options: RegionOptions, table: TextTable) -> tuple[Flags, str]:
        if self.changes is None or (options.max_fdr is not None and self.changes.fdr is None):
            raise DataError("--max-fdr needs a column of fold changes and one of adjusted p-values", table.path)
        changed, rule = self.changes.significant(options.fdr_limit, table)
        return changed if self.rows is None else changed[self.rows] & (self.rows >= 0), rule


def _only_scores(table: TextTable, names: Sequence[int]) -> int:
    if (titled := table.find("score")) is not None and titled not in names:
        return titled
    numeric = [column for column in range(table.width) if column not in names and table.is_numeric(column)]
    if not numeric:
        raise DataError("expected a column of names and a column of numbers, but found no numbers", table.path)
    if len(numeric) > 1:
        raise DataError(
            f"several columns hold numbers; choose with --score-column: {table.listed(numeric)}", table.path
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
            return kind
    return "plain"


def _may_be_ranks(title: str, known: Floats) -> bool:
    """By a title such as gene_rank, or by being 1 to n. Tied ranks may be halves."""
    if "rank" in title.lower():
        return bool(known.min() >= 1 and np.array_equal(2 * known, np.rint(2 * known)))
    return np.array_equal(np.sort(known), np.arange(1, len(known) + 1))


def _kind_by_values(table: TextTable, column: int, values: Floats, low_is_bound: bool) -> str:
    """For a title that does not settle it. Taking p-values as they are would turn the ranking upside down."""
    title = table.title(column)
    if not varying(values):
        return "plain"
    shares = 0 <= np.nanmin(values) < np.nanmax(values) <= 1
    mentioned = _MENTIONS_P.search(re.sub(r"(?i)log\d*", " ", title))
    if shares and mentioned and not re.search(r"(?i)log|^1 ?-", title):
        return "p-value"
    # No signal spans so many powers of ten below 1.
    if (
        shares
        and (table.titles_guessed or title.lower() in ("", "score"))
        and np.mean((values > 0) & (values < _TINY)) >= 0.25
    ):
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


def _evidence(table: TextTable, column: int, options: ScoreOptions, wanted: Sequence[bool] | None = None) -> Scoring:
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
    changes = Changes.of(table, options) if options.score_column else None
    if options.direction and kind in ("plain", "ratio"):
        values, kind = (np.log(values), "plain") if kind == "ratio" and options.direction == "both" else (values, kind)
        kind = "absolute" if options.direction == "both" else kind
    elif options.direction and not changes:
        raise DataError("--direction needs a column of fold changes", table.path)
    low_is_bound = options.low_is_bound or options.direction == "down"
    values, words = evidence(values, kind, low_is_bound), _MEANINGS[kind].format("low" if low_is_bound else "high")
    if changes and kind in ("p-value", "log10-p"):
        values = np.where(changes.sizes < 0, 0.0, values)
        words += f", for what {DIRECTION_WORDS[changes.direction]}"
    title = f" ({table.title(column)})" if table.title(column) else ""
    place = f"the {table.title(column)}" if title.startswith(" (highest ") else f"column {column + 1}{title}"
    return Scoring(values, f"scores from {place}, {words}", changes)


def _of_changes(changes: Changes) -> Scoring:
    weighed = f" × (1 − {changes.fdr_title})" if changes.fdr is not None else ""
    words = f"scores from {changes.size_title}{weighed}, for what {DIRECTION_WORDS[changes.direction]}"
    return Scoring(evidence(changes.shrunk, "plain"), words, changes)


def row_scores(table: TextTable, names: Sequence[int], options: ScoreOptions, wanted: Sequence[bool]) -> Scoring:
    """For the `wanted` rows of a table whose columns `names` hold no scores."""
    if options.score_column:
        return _evidence(table, table.column(options.score_column), options, wanted)
    if table.find("score") is None and (changes := Changes.of(table.only(wanted), options)):
        return _of_changes(changes)
    return _evidence(table, _only_scores(table, names), options, wanted)


def _keys(table: TextTable) -> Iterator[tuple[Sequence[int], list[str]]]:
    """Each way to name the rows, with the columns that it uses: one column, or coordinates as bedtools joins them."""
    for column in range(table.width):
        yield [column], table.texts(column)
    if table.width > 3:
        spans = [(row[0], whole_number(row[1]), row[2]) for row in table.rows]
        for first in (0, 1):
            yield [0, 1, 2], [f"{name}:{start and start - first}-{end}" for name, start, end in spans]


def _by_name(options: ScoreOptions, table: TextTable, spellings: Sequence[Sequence[str]]) -> Scoring:
    """Scores for sequences that may each go by several names, from the naming that matches most of them."""
    if not table.rows:
        raise DataError("it has a header but no scores", table.path)
    column = table.column(options.score_column) if options.score_column else None
    sets = [(names, set(names)) for names in spellings]
    namings = [(used, keys, *each) for used, keys in _keys(table) if column not in used for each in sets]
    if not namings:
        raise DataError("expected a column of names and a column of numbers, but found one column", table.path)
    used, keys, names, wanted = max(namings, key=lambda naming: len(naming[3].intersection(naming[1])))
    matched = [key in wanted for key in keys]
    scoring = row_scores(table, used, options, matched)
    values, row_of = scoring.values.tolist(), dict[str, int]()
    for row, (key, line) in enumerate(itertools.compress(zip(keys, table.lines, strict=True), matched)):
        if (first := row_of.setdefault(key, row)) != row and repr(values[first]) != repr(values[row]):
            raise DataError(f"{quoted(key)} has a second score, which differs from its first", table.path, line)
    strays, missing = [key for key in keys if key not in wanted], [name for name in names if name not in row_of]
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
    rows = np.array([row_of.get(name, -1) for name in names])
    scores = _counting_unknown(np.append(scoring.values, np.nan)[rows], len(missing), table)
    return replace(
        scoring, values=scores, rows=rows, understood=scoring.understood.replace("from", "from a table's", 1)
    )


def _counting_unknown(scores: Floats, reported: int, table: TextTable) -> Floats:
    if np.isnan(scores).all():
        raise DataError("all of its scores are NA", table.path)
    if unknown := np.count_nonzero(np.isnan(scores)) - reported:
        log.warning("%s: leaving out %d of the scores, for being NA", table.path, unknown)
    return scores


def _probe_scores(probes: Probes, options: ScoreOptions, sequences: Sequences) -> Scoring:
    """Of an array's measures of each spot, the score is its mean or only signal. Bad spots may be flagged."""
    table, _, names = probes
    titles = [title for title in table.header or () if _INTENSITY.search(title) and not _NO_INTENSITY.search(title)]
    titles = [title for title in titles if "mean" in title.lower()] or titles
    if not options.score_column and table.find("score") is None and len(titles) == 1:
        options = replace(options, score_column=titles[0])
    numbering = [
        i for i in range(table.width) if table.texts(i)[:3] == ["1", "2", "3"] and not table.title(i) and table.header
    ]
    scoring = row_scores(table, [probes.column, *numbering], options, [True] * len(names))
    values, words = scoring.values, scoring.understood
    if (flag := table.find("flag", "flags")) is not None and (bad := np.nan_to_num(table.numbers(flag)) != 0).any():
        values, words = np.where(bad, np.nan, values), f"{words}, but none for {np.count_nonzero(bad):,} flagged spots"
    score_of = dict(zip(names, values.tolist(), strict=True))
    values = np.array([score_of.get(name, np.nan) for name in sequences.names])
    return Scoring(_counting_unknown(values, int(np.isnan(values).sum()) * (flag is not None), table), words)


def load_scores(
    options: ScoreOptions, sequences: Sequences, source: Path | None = None
) -> tuple[Floats | None, list[str]]:
    """A score for each sequence, higher being more bound, and NaN where there is none. None if all are equal.

    Without `--scores` they may stand beside the sequences in their `source`. Also gives what was understood.
    """
    path = options.scores or (source if source and holds_scored_probes(source) else None)
    if path is None:
        for option in changed(ScoreOptions, options):
            log.warning("%s has no effect without --scores", option.flag)
        return None, []
    probes = read_probes(path) if is_probe_table(path) else None
    if probes and set(probes.names) >= set(sequences.names):
        scoring = _probe_scores(probes, options, sequences)
        subject, words = "The input was", f"read as a table with sequences in column {probes.column + 1}; "
    else:
        scoring, subject, words = _by_name(options, read_table(path), [sequences.names]), "The sequences have", ""
    if varying(scoring.values):
        return scoring.values, [told(path, subject, words + scoring.understood)]
    log.info("%s: all scores are equal, so the search goes without them", path)
    return None, []


def holds_scored_probes(path: Path) -> bool:
    if not is_probe_table(path):
        return False
    table = read_probes(path).table
    return any(map(table.is_numeric, range(min(table.width, SAMPLE))))


def no_scores(table: TextTable, taken: Collection[int]) -> Scoring:
    """Names the columns of numbers, other than those `taken`, that go unused."""
    others = [
        i for i in range(min(table.width, SAMPLE)) if i not in taken and not (table.titles_guessed and table.title(i))
    ]
    numeric = [i for i in others if table.is_numeric(i) and len({row[i] for row in table.rows[:SAMPLE]}) > 1]
    numeric = [i for i in numeric if table.title(i) or not counts_rows(table.texts(i))]
    samples = "; the tool `activity` takes a column for each sample" * (
        len(numeric) > 1 and not significance_columns(table)
    )
    hint = f" (--score-column can name one of these columns: {table.listed(numeric)}{samples})" if numeric else ""
    return Scoring(np.full(len(table.rows), np.nan), "no scores" + hint, unused=numeric)


def peak_scores(peaks: PeakFile, options: ScoreOptions) -> Scoring:
    """From `--scores`, by the peaks' names or coordinates, or else from a column of their own file."""
    table = peaks.table
    if options.scores:
        unstranded = replace(peaks.regions, strands=0 * peaks.regions.strands)
        return _by_name(options, read_table(options.scores), [peaks.names, peaks.regions.names, unstranded.names])
    column = table.column(options.score_column) if options.score_column else peaks.score_column
    changes = None if options.score_column else Changes.of(table, options)
    if changes and (column is None or changes.has_unchanged or options.direction):
        scoring = _of_changes(changes)
    elif column is None or not (options.score_column or varying(np.array(table.numbers(column)))):
        if options.direction:
            raise DataError("--direction needs a column of fold changes; name it with --score-column", table.path)
        return no_scores(table, column_roles(table.header or ()).values())
    else:
        declared = column == peaks.score_column and options.score_kind == "auto"
        kind = peaks.layout.score_kind if declared else options.score_kind
        scoring = _evidence(table, column, replace(ScoreOptions.of(options), score_kind=kind))
    if scoring.changes and not scoring.changes.changed(None).any():
        way = DIRECTION_WORDS[scoring.changes.direction]
        log.warning("%s: none of its rows %s, so the least changed come first; see --direction", table.path, way)
    return replace(scoring, values=_counting_unknown(scoring.values, 0, table))
