"""From peaks, reads, coverage or genes, and a genome, to sequences, controls and scores."""

import contextlib
import itertools
import logging
from collections.abc import Hashable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from motifsmith.errors import DataError, UsageError
from motifsmith.files.pipes import rereadable
from motifsmith.formats.genes.annotation import read_annotation
from motifsmith.formats.genes.genbank import is_genbank
from motifsmith.formats.names import DistinctNames
from motifsmith.formats.sequences.fasta import read_sequences
from motifsmith.formats.sequences.genome import Genome, open_genome
from motifsmith.formats.tables.comparisons import comparison_columns
from motifsmith.formats.tables.table import TextTable
from motifsmith.inputs.genes.catalogue import Catalogue, Named
from motifsmith.inputs.genes.choice import GeneRows, choose, read_rows
from motifsmith.inputs.notes import lower_case_note
from motifsmith.inputs.peaks.assays import Peaks, load_blacklist, on_genome, read_input_peaks
from motifsmith.inputs.peaks.chooser import Chooser, GenomicData, cut
from motifsmith.inputs.peaks.genome_controls import genome_control
from motifsmith.inputs.results.division import divide
from motifsmith.inputs.results.rows import Rows
from motifsmith.inputs.results.table import warn_of_pooling
from motifsmith.inputs.roles import SIGNALS, Roles, roles
from motifsmith.inputs.scores import load_scores
from motifsmith.model.regions import Regions
from motifsmith.model.sequences import Sequences
from motifsmith.options.declare import changed
from motifsmith.options.families import GroupOptions
from motifsmith.options.genes import GeneOptions
from motifsmith.options.regions import GenomicInput, RegionOptions
from motifsmith.prepare.evidence import varying
from motifsmith.prepare.regions import best_first, best_order

log = logging.getLogger(__name__)

Table = Peaks | GeneRows

_NOT_FOR_GENES = ("open_chromatin", "ensemble", "layout", "summit_column", "origin", "region_width")


def _cut_named(named: Named, genome: Genome, label: str = "sequences") -> Sequences:
    return cut(named.regions, genome, label, DistinctNames("seq").admit(list(named.names)))


def _read_input(
    chooser: Chooser, catalogue: Catalogue | None, path: Path, kind: str, labels: GroupOptions | None
) -> Table | None:
    """Read peaks or genes. Comparisons that stand side by side become groups only where groups can be used."""
    options = chooser.options
    by_changes = labels is not None and not (
        labels.groups or labels.group_column or options.score_column or options.scores
    )
    if catalogue and kind == "genes":
        return read_rows(catalogue, path, by_changes)
    if kind != "peaks":
        return None
    return on_genome(read_input_peaks(path, options, by_changes), chooser.genome, options, is_input=True)


def _keys(table: Table) -> tuple[TextTable, Sequence[Hashable]]:
    return (
        (table.table, table.targets.tolist())
        if isinstance(table, GeneRows)
        else (table.file.table, table.regions.names)
    )


def _rows(chooser: Chooser, catalogue: Catalogue | None, table: Table) -> Rows:
    if not isinstance(table, GeneRows):
        return chooser.rows(table)
    assert catalogue
    path, kept = table.table.path, catalogue.usable(table.targets)
    catalogue.warn_of_unusable(path, table.targets, table.names)
    chooser.tell(path, "The input", table.understood, table.scoring.understood, catalogue.understood)
    (regions, names), genes = catalogue.each(table.targets[kept]), catalogue.annotation.gene_of[table.targets[kept]]
    own = [catalogue.annotation.genes[gene] for gene in genes.tolist()]
    return Rows(
        path=path,
        keys=names,
        aliases=[
            list(itertools.compress(table.names, kept)),
            [each.id for each in own],
            [each.symbol or each.id for each in own],
        ],
        scores=table.scoring.values[kept],
        cut=lambda some: cut(regions.take(some), chooser.genome, names=[names[row] for row in some.tolist()]),
        table=table.table.only(kept.tolist()),
        regions=regions,
        genes=genes,
        every_name=table.every_name,
        positions=np.flatnonzero(table.found)[kept],
    )


def _row_by_row(rows: Rows, top: int | None) -> tuple[GenomicData, Regions]:
    regions, kept = rows.regions or Regions.joined([]), np.ones(len(rows.keys), bool)
    if top and varying(rows.scores):
        kept[best_order(replace(regions, scores=rows.scores))[top:]] = False
    sequences, row_sequences = rows.cut(np.flatnonzero(kept)), np.full(len(rows.every_name), -1)
    row_sequences[rows.positions[kept]] = np.arange(len(sequences))
    return GenomicData(
        sequences=replace(sequences, names=DistinctNames("seq").admit(list(sequences.names))),
        scores=rows.scores[kept] if varying(rows.scores[kept]) else None,
        aliases=[list(itertools.compress(names, kept)) for names in rows.aliases],
        table=rows.table and rows.table.only(kept.tolist()),
        row_names=DistinctNames("row").admit(list(rows.every_name)),
        row_sequences=row_sequences,
    ), regions.take(kept)


def _of_genes(chooser: Chooser, catalogue: Catalogue, rows: GeneRows, found: Roles) -> tuple[GenomicData, Regions]:
    options = chooser.options
    searched, control, words = choose(catalogue, rows, found.splits and not (found.sets or options.genome_controls))
    chooser.tell(options.sequences, "The input", *words)
    return GenomicData(
        sequences=_cut_named(searched, chooser.genome),
        controls=[_cut_named(control, chooser.genome, "control")] if control else [],
        scores=searched.regions.scores if varying(searched.regions.scores) else None,
    ), searched.regions


def _of_input(chooser: Chooser, found: Roles, peaks: Peaks | None) -> tuple[GenomicData, Regions]:
    """Give the data with any control that the input implies, and the regions that controls must avoid."""
    options, path, others = chooser.options, chooser.options.sequences, None
    if found.kind == "sequences":
        sequences = read_sequences(path, lower_as_n=options.mask_lower_case)
        scores, understood = load_scores(options, sequences, path)
        chooser.understood.extend(understood)
        return GenomicData(sequences=sequences, scores=scores, genomic_names=False), Regions.joined([])
    if peaks is None:
        regions = chooser.of_signal(path, found.kind, found.signals)
    elif found.splits:
        regions, others = chooser.of_changed_peaks(peaks)
    else:
        regions = chooser.of_peaks(peaks, found.all_bound)
    # Regions without scores are in their order already.
    regions = regions if np.isnan(regions.scores).all() else best_first(regions)
    if not options.both_strands and (unknown := np.count_nonzero(regions.strands == 0)):
        log.warning("%s: no strand is given for %d of the regions, so + is taken", path, unknown)
    return GenomicData(
        sequences=cut(regions, chooser.genome),
        scores=regions.scores if varying(regions.scores) else None,
        controls=[] if others is None or found.sets else [cut(others, chooser.genome, "control")],
    ), regions


def _control(chooser: Chooser, catalogue: Catalogue | None, given: tuple[Path, str], searched: Regions) -> Sequences:
    path, kind = given
    if kind == "sequences":
        return read_sequences(path, lower_as_n=chooser.options.mask_lower_case)
    if kind == "genes" and catalogue:
        genes = np.unique(catalogue.read(path).targets)
        named = catalogue.apart_from(genes, searched)
        if not named.names:
            raise DataError("none of its genes has a region apart from the input's", path)
        apart = f"{len(named.names):,} sequences lie apart from the input's"
        chooser.tell(path, "A control", f"read as {len(genes):,} genes", apart)
        return _cut_named(named, chooser.genome)
    return cut(chooser.joined(chooser.windows(chooser.peaks(path, "A control"), path)), chooser.genome)


def _of_groups(
    chooser: Chooser, catalogue: Catalogue | None, found: Roles, table: Table | None, labels: GroupOptions
) -> tuple[GenomicData, Regions]:
    options, inputs, genomic_names = chooser.options, [], found.kind != "sequences"
    if table is None or options.adds_unbound:
        data, regions = _of_input(chooser, found, None if isinstance(table, GeneRows) else table)
        inputs.append(replace(Rows.of_sequences(options.sequences, data.sequences, data.scores), regions=regions))
    else:
        inputs.append(_rows(chooser, catalogue, table))
    for path in labels.more_sequences:
        kind = roles(replace(options, sequences=path, control=())).kind
        if kind != found.kind or kind in SIGNALS:
            cause = f"it holds {kind}, and {options.sequences} holds {found.kind}"
            raise DataError(f"{cause}; several inputs must all be peaks, all genes or all sequences", path)
        if more := _read_input(chooser, catalogue, path, kind, labels):
            inputs.append(_rows(chooser, catalogue, more))
        else:
            inputs.append(Rows.of_sequences(path, read_sequences(path, lower_as_n=options.mask_lower_case)))
    sequences, scores, regions, groups, unchanged, understood = divide(
        inputs, labels, options, catalogue.index if catalogue else None
    )
    chooser.understood.append(understood)
    controls = [unchanged] if unchanged else []
    return GenomicData(
        sequences=sequences, scores=scores, controls=controls, groups=groups, genomic_names=genomic_names
    ), regions


def _of_any_input(
    chooser: Chooser, catalogue: Catalogue | None, found: Roles, every_row: bool, labels: GroupOptions | None
) -> tuple[GenomicData, Regions]:
    options = chooser.options
    table = _read_input(chooser, catalogue, options.sequences, found.kind, labels)
    if labels and (labels.has_groups or (table and comparison_columns(*_keys(table)))):
        return _of_groups(chooser, catalogue, found, table, labels)
    if table and every_row and not options.adds_unbound:
        return _row_by_row(_rows(chooser, catalogue, table), options.top)
    if table:
        warn_of_pooling(*_keys(table))
    if isinstance(table, GeneRows):
        assert catalogue
        return _of_genes(chooser, catalogue, table, found)
    return _of_input(chooser, found, table)


def _warn_of_idle_options(options: GenomicInput, kind: str, with_genes: bool) -> None:
    for option in changed(RegionOptions, options):
        if kind == "genes" and option.name in _NOT_FOR_GENES:
            log.warning("%s has no effect, as the input holds genes", option.flag)
        elif kind not in ("genes", "peaks") and option.name == "only_group":
            raise UsageError(f"--only-group needs a table of peaks or genes, and the input holds {kind}")
    for option in () if with_genes else changed(GeneOptions, options):
        if option.name != "annotation":
            log.warning("%s has no effect, as the input holds %s; see --input-kind", option.switch, kind)


def _load(
    chooser: Chooser, found: Roles, every_row: bool, labels: GroupOptions | None, takes_controls: bool
) -> GenomicData:
    options, annotation, catalogue = chooser.options, chooser.annotation, None
    if annotation and "genes" in (found.kind, *(kind for _, kind in found.sets)):
        catalogue = Catalogue(annotation, chooser.genome, chooser.blacklist, options)
    _warn_of_idle_options(options, found.kind, catalogue is not None)
    data, regions = _of_any_input(chooser, catalogue, found, every_row, labels)
    controls = []
    for number, given in enumerate(found.sets, 1):
        label = f"control {number}" if len(found.sets) > 1 else "control"
        controls.append(replace(_control(chooser, catalogue, given, regions), label=label))
    # Groups are set against each other.
    if draws := found.draws and (options.genome_controls or (takes_controls and not data.groups)):
        controls += genome_control(chooser, data.sequences, regions)
    if options.mask_lower_case:
        chooser.understood.append(lower_case_note(options.sequences, [data.sequences, *(controls or data.controls)]))
    return replace(
        data,
        controls=controls or data.controls,
        implied_control=bool(data.controls and not controls),
        lacks_control=bool(draws and not controls),
        all_bound=found.all_bound,
        understood=chooser.understood,
        annotation=annotation,
    )


def _genome(options: GenomicInput, found: Roles) -> contextlib.AbstractContextManager[Genome]:
    """Sequences that are named by their coordinates can have an annotation and no genome."""
    if options.genome:
        return open_genome(options.genome, options.mask_lower_case)
    if options.annotation and is_genbank(options.annotation):
        return open_genome(options.annotation)
    if options.genome_controls or {found.kind, *(kind for _, kind in found.sets)} != {"sequences"}:
        raise UsageError("--genome is needed, to cut the regions from")
    return contextlib.nullcontext(Genome(Path(), {}, lambda *_: ""))


def load_regions(
    options: GenomicInput, every_row: bool = False, labels: GroupOptions | None = None, takes_controls: bool = False
) -> GenomicData:
    """What `regions` writes and `discover --genome` searches. The input and each control may be FASTA too.

    `every_row` gives a sequence for each usable row of the input, in its order, and joins none.
    With `labels`, groups are kept apart, be they named there or found in the input. Without, they are pooled.
    A caller that `takes_controls` gets them from the genome by default.
    """
    if not options.is_genomic:
        raise UsageError("--genome is needed, to cut the regions from")
    twice = [
        options.sequences,
        *options.control,
        *(labels.more_sequences if labels else ()),
        *filter(None, [options.scores, options.annotation]),
    ]
    with rereadable(twice) as copies:
        copy = dict(zip(twice, copies, strict=True))
        options = replace(
            options,
            sequences=copy[options.sequences],
            control=tuple(copy[path] for path in options.control),
            scores=options.scores and copy[options.scores],
            annotation=options.annotation and copy[options.annotation],
        )
        labels = labels and replace(labels, more_sequences=tuple(map(copy.__getitem__, labels.more_sequences)))
        found = roles(options)
        with _genome(options, found) as genome:
            annotation = read_annotation(options.annotation) if options.annotation else None
            chooser = Chooser(options, genome, load_blacklist(options.blacklist, genome), annotation)
            return _load(chooser, found, every_row, labels, takes_controls)
