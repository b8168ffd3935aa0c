"""Which genes of a list or table are searched, and which are their control."""

import logging
from pathlib import Path
from typing import NamedTuple

import numpy as np

from motifsmith.core.types import Flags, Floats, Ints
from motifsmith.errors import DataError
from motifsmith.formats.genes.gene_table import GeneTable
from motifsmith.formats.tables.table import TextTable
from motifsmith.inputs.changes import LOOSEST_FDR, Changes
from motifsmith.inputs.genes.catalogue import Catalogue, Named
from motifsmith.inputs.scores import Scoring, no_scores, row_scores
from motifsmith.options.regions import GenomicInput
from motifsmith.prepare.evidence import varying
from motifsmith.prepare.gene_parts import is_coding

log = logging.getLogger(__name__)

# Scored genes that are over this share of all are a ranking, not a selection. Its best tenth is then searched.
_MOST_SELECTED, _BEST_SHARE, _FEWEST_BEST = 1 / 3, 0.1, 200
_MOSTLY_CODING = 0.9
_MOST_UNSCORED, _NEARLY_ALL = 0.5, 0.8


class Rows(NamedTuple):
    """The rows of the input that name a gene, with that gene, its name as written, and their scores."""

    table: TextTable
    genes: Ints
    names: list[str]
    scoring: Scoring
    understood: str


def _own_scores(found: GeneTable, options: GenomicInput) -> Scoring:
    """A table of genes may hold any numbers, such as lengths, so only a title or an option makes them scores."""
    matched = (found.genes >= 0).tolist()
    table = found.table.only(matched)
    if options.score_column or table.find("score") is not None or Changes.of(table, options):
        return row_scores(found.table, found.columns, options, matched)
    if options.direction:
        raise DataError("--direction needs a column of fold changes; name it with --score-column", table.path)
    return no_scores(table, found.columns)


def _listed_scores(catalogue: Catalogue, path: Path, genes: Ints) -> Scoring:
    """From a table of their own, which may call the genes otherwise."""
    found = catalogue.read(path)
    scoring = row_scores(found.table, found.columns, catalogue.options, (found.genes >= 0).tolist())
    row_of = {gene: row for row, gene in reversed(list(enumerate(found.genes[found.genes >= 0].tolist())))}
    values = np.append(scoring.values, np.nan)[[row_of.get(gene, -1) for gene in genes.tolist()]]
    missing = f", but for {count:,} that have none" if (count := np.count_nonzero(np.isnan(values))) else ""
    return Scoring(values, scoring.understood.replace("from", "from a table's", 1) + missing)


def read_rows(catalogue: Catalogue, path: Path) -> Rows:
    options, found = catalogue.options, catalogue.read(path)
    matched = found.genes >= 0
    table, genes = found.table.only(matched.tolist()), found.genes[matched]
    scoring = _listed_scores(catalogue, options.scores, genes) if options.scores else _own_scores(found, options)
    column = f" from column {found.columns[0] + 1}" * (table.width > 1)
    lost = f" ({np.count_nonzero(~matched):,} more names were not found)" * (not matched.all())
    understood = f"read as {len(set(genes.tolist())):,} genes{column}{lost}"
    return Rows(table, genes, table.texts(found.columns[0]), scoring, understood)


def _best_of_each(genes: Ints, scores: Floats) -> tuple[Ints, Floats]:
    """A gene with several rows, as for its transcripts, takes its best. The genes come best first."""
    order = np.lexsort((genes, -scores))
    order = order[np.sort(np.unique(genes[order], return_index=True)[1])]
    return genes[order], scores[order]


def _comparable(catalogue: Catalogue, genes: Ints) -> Ints:
    """Beside protein-coding genes, the promoters of tRNAs and pseudogenes would differ by their kind alone."""
    coding = is_coding(catalogue.annotation) & ~np.array([gene.minor for gene in catalogue.annotation.genes])
    return np.flatnonzero(coding if coding[genes].mean() >= _MOSTLY_CODING else np.ones_like(coding))


def _changed(rows: Rows, options: GenomicInput) -> tuple[Flags, str]:
    if options.no_all_bound or (rows.scoring.changes is None and options.max_fdr is None):
        return np.ones(len(rows.genes), bool), ""
    changed, rule = rows.scoring.changed(options, rows.table)
    return changed, f"{len(set(rows.genes[changed].tolist())):,} {rule}"


def choose(catalogue: Catalogue, path: Path, with_control: bool) -> tuple[Named, Named | None, list[str]]:
    """The regions to search, those of the control, and what was understood."""
    options, rows = catalogue.options, read_rows(catalogue, path)
    changed, rule = _changed(rows, options)
    catalogue.warn_of_unusable(path, rows.genes[changed], np.array(rows.names, object)[changed].tolist())
    genes, scores = _best_of_each(rows.genes[changed], rows.scoring.values[changed])
    selected, tested = genes, np.unique(rows.genes)
    genes, scores = genes[catalogue.usable[genes]], scores[catalogue.usable[genes]]
    if not len(genes):
        raise DataError("none of these genes has a region to cut; see --gene-part", path)
    if options.expressed:
        listed = catalogue.read(options.expressed).genes
        others, which = np.unique(listed[listed >= 0]), "expressed genes"
    elif rows.scoring.changes and len(tested) >= 1.5 * len(selected) and _has_null_rows(rows, len(tested), catalogue):
        others, which = tested, "genes of the table"
    else:
        others = _comparable(catalogue, genes)
        which = "genes" if len(others) == len(catalogue.usable) else "protein-coding genes"
    top, total = options.top, len(np.union1d(others, selected))
    if top and top < len(genes) and not varying(scores):
        raise DataError("--top needs scores that differ, and it has none; see --score-column", path)
    if not top and with_control and varying(scores) and len(selected) > _MOST_SELECTED * total:
        top = max(round(_BEST_SHARE * total), min(round(_MOST_SELECTED * total), _FEWEST_BEST), 1)
    if top and top < len(genes):
        rule = ", and ".join(filter(None, [rule, f"the best {top:,} are searched (--top)"]))
        genes, scores = genes[:top], scores[:top]
    searched = catalogue.joined(genes, scores)
    words = [rows.understood, rows.scoring.understood, rule, catalogue.understood]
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


def _has_null_rows(rows: Rows, n_tested: int, catalogue: Catalogue) -> bool:
    """Whether the table holds all tested genes. One that was cut to those that went up or down does not."""
    fdr = rows.scoring.changes.fdr if rows.scoring.changes else None
    if fdr is None:
        return n_tested > _MOST_SELECTED * len(_comparable(catalogue, rows.genes))
    return bool(np.mean(fdr > LOOSEST_FDR) >= _MOST_SELECTED / 2)
