"""Which genes of a list or table are searched, and which are their control."""

import logging
from pathlib import Path
from typing import NamedTuple

import numpy as np

from motifsmith.core.types import Flags, Floats, Ints
from motifsmith.errors import DataError, quoted
from motifsmith.formats.genes.gene_table import GeneTable, read_gene_table
from motifsmith.formats.tables.table import TextTable
from motifsmith.inputs.changes import LOOSEST_FDR, Changes
from motifsmith.inputs.genes.catalogue import Catalogue, Named
from motifsmith.inputs.results.table import LEAST_UNCHANGED, one_group, warn_of_pooling
from motifsmith.inputs.scores import Scoring, no_scores, row_scores
from motifsmith.options.regions import GenomicInput
from motifsmith.prepare.evidence import varying
from motifsmith.prepare.gene_parts import is_coding

log = logging.getLogger(__name__)

# Scored genes that are over this share of all are a ranking, not a selection. Its best tenth is then searched.
_MOST_SELECTED, _BEST_SHARE, _FEWEST_BEST = 1 / 3, 0.1, 200
_MOSTLY_CODING = 0.9
_MOST_UNSCORED, _NEARLY_ALL = 0.5, 0.8


class GeneRows(NamedTuple):
    """The rows of the input that name a gene or a transcript, with that target, its name as written, and their scores.

    every_name, found: the names of all rows, and which of them are here.
    """

    table: TextTable
    targets: Ints
    names: list[str]
    scoring: Scoring
    understood: str
    every_name: list[str]
    found: Flags


def _own_scores(found: GeneTable, options: GenomicInput) -> Scoring:
    """A table of genes may hold any numbers, such as lengths, so only a title or an option makes them scores."""
    matched = (found.targets >= 0).tolist()
    table = found.table.only(matched)
    if options.score_column or table.find("score") is not None or Changes.of(table, options):
        return row_scores(found.table, [found.column], options, matched)
    if options.direction:
        raise DataError("--direction needs a column of fold changes; name it with --score-column", table.path)
    return no_scores(table, [found.column])


def _listed_scores(catalogue: Catalogue, path: Path, targets: Ints) -> Scoring:
    """Read scores from a table of their own, which may call the genes otherwise."""
    found, gene_of = read_gene_table(path, catalogue.index), catalogue.annotation.gene_of
    scoring = row_scores(found.table, [found.column], catalogue.options, (found.targets >= 0).tolist())
    found = found.only(found.targets >= 0)
    warn_of_pooling(found.table, found.targets.tolist(), is_input=False)
    of_target, of_gene = (
        {key: row for row, key in reversed(list(enumerate(keys.tolist())))}
        for keys in (found.targets, gene_of[found.targets])
    )
    rows = [of_target.get(target, of_gene.get(gene_of[target], -1)) for target in targets.tolist()]
    values = np.append(scoring.values, np.nan)[rows]
    missing = f", but for {count:,} that have none" if (count := np.count_nonzero(np.isnan(values))) else ""
    return Scoring(values, scoring.understood.replace("from", "from a table's", 1) + missing)


def read_rows(catalogue: Catalogue, path: Path, by_changes: bool = False) -> GeneRows:
    """With `by_changes`, columns of fold changes that stand side by side are groups."""
    options = catalogue.options
    found = read_gene_table(
        path, catalogue.index, options.name_column, options.name_kind, by_changes or bool(options.only_group)
    )
    if options.only_group:
        found = found.only(one_group(found.table, found.table.texts(found.column), options.only_group))
        n_genes = len(np.unique(catalogue.annotation.gene_of[found.targets[found.targets >= 0]]))
        if not n_genes:
            raise DataError(f"the group {quoted(options.only_group)} holds no gene of the annotation", path)
        found = found._replace(
            understood=f"{found.understood}, of which {n_genes:,} are in the group {options.only_group}"
        )
    known = found.only(matched := found.targets >= 0)
    scoring = (
        _listed_scores(catalogue, options.scores, known.targets) if options.scores else _own_scores(found, options)
    )
    names, every_name = known.table.texts(found.column), found.table.texts(found.column)
    return GeneRows(known.table, known.targets, names, scoring, found.understood, every_name, matched)


def _best_of_each(targets: Ints, scores: Floats) -> tuple[Ints, Floats]:
    """A target with several rows takes its best. The targets come best first."""
    order = np.lexsort((targets, -scores))
    order = order[np.sort(np.unique(targets[order], return_index=True)[1])]
    return targets[order], scores[order]


def _comparable(catalogue: Catalogue, genes: Ints) -> tuple[Ints, str]:
    """Beside protein-coding genes, the promoters of tRNAs and pseudogenes would differ by their kind alone."""
    coding = is_coding(catalogue.annotation)
    if coding.all() or coding[genes].mean() < _MOSTLY_CODING:
        return np.flatnonzero(catalogue.originals), "genes"
    return np.flatnonzero(catalogue.originals & coding), "protein-coding genes"


def _changed(rows: GeneRows, genes: Ints, options: GenomicInput) -> tuple[Flags, str]:
    if options.no_all_bound or (rows.scoring.changes is None and options.max_fdr is None):
        return np.ones(len(genes), bool), ""
    changed, rule = rows.scoring.changed(options, rows.table)
    return changed, f"{len(set(genes[changed].tolist())):,} {rule}"


def _has_null_rows(rows: GeneRows, n_tested: int, catalogue: Catalogue) -> bool:
    """Tell whether the table holds all tested genes. One that was cut to those that went up or down does not."""
    fdr = rows.scoring.changes.fdr if rows.scoring.changes else None
    if fdr is None:
        return n_tested > _MOST_SELECTED * len(_comparable(catalogue, catalogue.annotation.gene_of[rows.targets])[0])
    return bool(np.mean(fdr > LOOSEST_FDR) >= LEAST_UNCHANGED)


def choose(catalogue: Catalogue, rows: GeneRows, with_control: bool) -> tuple[Named, Named | None, list[str]]:
    """Give the regions to search, those of the control, and what was understood."""
    options, path, gene_of = catalogue.options, rows.table.path, catalogue.annotation.gene_of
    changed, rule = _changed(rows, gene_of[rows.targets], options)
    catalogue.warn_of_unusable(path, rows.targets[changed], np.array(rows.names, object)[changed].tolist())
    targets, scores = _best_of_each(rows.targets[changed], rows.scoring.values[changed])
    selected, tested, usable = np.unique(gene_of[targets]), np.unique(gene_of[rows.targets]), catalogue.usable(targets)
    targets, scores = targets[usable], scores[usable]
    if options.expressed:
        others, which = np.unique(gene_of[catalogue.read(options.expressed).targets]), "expressed genes"
    elif rows.scoring.changes and len(tested) >= 1.5 * len(selected) and _has_null_rows(rows, len(tested), catalogue):
        others, which = tested, "genes of the table"
    else:
        others, which = _comparable(catalogue, gene_of[targets])
    top, total = options.top, len(np.union1d(others, selected))
    if top and top < len(targets) and not varying(scores):
        raise DataError("--top needs scores that differ, and it has none; see --score-column", path)
    if not top and with_control and varying(scores) and len(selected) > _MOST_SELECTED * total:
        top = max(round(_BEST_SHARE * total), min(round(_MOST_SELECTED * total), _FEWEST_BEST), 1)
    if top and top < len(targets):
        rule = ", and ".join(filter(None, [rule, f"the best {top:,} are searched (--top)"]))
        targets, scores = targets[:top], scores[:top]
    searched, genes = catalogue.joined(targets, scores), np.unique(gene_of[targets])
    words = [rows.understood, rows.scoring.understood, rule, catalogue.understood]
    if n_named := np.count_nonzero(targets != gene_of[targets]):
        words.append(f"{n_named:,} transcripts are taken as named")
    words.append(f"{len(genes):,} genes give {len(searched.names):,} sequences")
    if not with_control:
        return searched, None, words
    fault = f"it names {len(selected):,} of {total:,} genes"
    if rows.scoring.unused and len(selected) > _MOST_UNSCORED * total:
        raise DataError(f"{fault}, too many to search them all, and has {rows.scoring.understood}", path)
    if len(genes) > _NEARLY_ALL * total:
        log.warning("%s: %s, so few are left as a control", path, fault)
    control = catalogue.apart_from(np.setdiff1d(others, genes), searched.regions)
    if not control.names:
        raise DataError(f"no other {which} are left as a control; see --control and --no-all-bound", path)
    return searched, control, [*words, f"the control is {len(control.names):,} sequences of the other {which}"]
