"""From peaks, reads, coverage or genes, and a genome, to sequences, controls and scores."""

import contextlib
import itertools
import logging
from dataclasses import replace
from pathlib import Path

import numpy as np

from motifsmith.errors import DataError, UsageError
from motifsmith.files.pipes import rereadable
from motifsmith.formats.genes.annotation import read_annotation
from motifsmith.formats.genes.genbank import is_genbank
from motifsmith.formats.names import DistinctNames
from motifsmith.formats.regions.locus import parse_locus
from motifsmith.formats.sequences.fasta import read_sequences
from motifsmith.formats.sequences.genome import Genome, open_genome
from motifsmith.inputs.genes.catalogue import Catalogue, Named
from motifsmith.inputs.genes.choice import choose, read_rows
from motifsmith.inputs.notes import lower_case_note
from motifsmith.inputs.peaks.assays import load_blacklist
from motifsmith.inputs.peaks.chooser import Chooser, GenomicData, cut
from motifsmith.inputs.roles import SIGNALS, Roles, roles
from motifsmith.inputs.scores import load_scores
from motifsmith.model.regions import Regions
from motifsmith.model.sequences import Sequences
from motifsmith.options.declare import changed
from motifsmith.options.genes import GeneOptions
from motifsmith.options.regions import GenomicInput, RegionOptions
from motifsmith.prepare.evidence import varying
from motifsmith.prepare.regions import best_first

log = logging.getLogger(__name__)

_NOT_FOR_GENES = ("open_chromatin", "ensemble", "layout", "summit_column", "origin", "region_width")


def _cut_named(named: Named, genome: Genome, label: str = "sequences") -> Sequences:
    return cut(named.regions, genome, label, DistinctNames("seq").admit(list(named.names)))


def _of_genes(chooser: Chooser, catalogue: Catalogue, found: Roles, every_row: bool) -> tuple[GenomicData, Regions]:
    options, path = chooser.options, chooser.options.sequences
    for option in changed(RegionOptions, options):
        if option.name in _NOT_FOR_GENES:
            log.warning("%s has no effect, as the input holds genes", option.flag)
    if every_row:
        rows = read_rows(catalogue, path)
        catalogue.warn_of_unusable(path, rows.genes, rows.names)
        kept = catalogue.usable[rows.genes]
        searched, genes = catalogue.each(rows.genes[kept]), [catalogue.annotation.genes[i] for i in rows.genes[kept]]
        chooser.tell(path, "The input", rows.understood, rows.scoring.understood, catalogue.understood)
        written, scores = list(itertools.compress(rows.names, kept)), rows.scoring.values[kept]
        aliases = [written, [gene.id for gene in genes], [gene.symbol or gene.id for gene in genes]]
        data = GenomicData(
            sequences=_cut_named(searched, chooser.genome), aliases=aliases, table=rows.table.only(kept.tolist())
        )
    else:
        searched, control, words = choose(catalogue, path, found.splits and not (found.sets or options.genome_controls))
        chooser.tell(path, "The input", *words)
        controls, scores = [_cut_named(control, chooser.genome, "control")] if control else [], searched.regions.scores
        data = GenomicData(sequences=_cut_named(searched, chooser.genome), controls=controls)
    return replace(data, scores=scores if varying(scores) else None), searched.regions


def _of_input(chooser: Chooser, found: Roles, every_row: bool) -> tuple[GenomicData, Regions]:
    """With any control that the input implies, and with the regions that controls must avoid."""
    options, path, others = chooser.options, chooser.options.sequences, None
    if found.kind == "sequences":
        sequences = read_sequences(path, lower_as_n=options.mask_lower_case)
        scores, understood = load_scores(options, sequences, path)
        chooser.understood.extend(understood)
        return GenomicData(sequences=sequences, scores=scores, genomic_names=False), Regions.joined([])
    if found.kind in SIGNALS:
        regions = chooser.of_signal(path, found.kind, found.signals)
    elif every_row and not options.adds_unbound:
        data = chooser.of_rows(path)
        loci = map(parse_locus, data.sequences.names)
        return data, Regions.of(*zip(*(locus[:3] for locus in loci), strict=True))
    elif found.splits:
        regions, others = chooser.of_changed_peaks(path)
    else:
        regions = chooser.of_peaks(path, found.all_bound)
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
        genes = catalogue.read(path).genes
        genes = np.unique(genes[genes >= 0])
        named = catalogue.apart_from(genes, searched)
        if not named.names:
            raise DataError("none of its genes has a region apart from the input's", path)
        apart = f"{len(named.names):,} sequences lie apart from the input's"
        chooser.tell(path, "A control", f"read as {len(genes):,} genes", apart)
        return _cut_named(named, chooser.genome)
    return cut(chooser.joined(chooser.windows(chooser.peaks(path, "A control"), path)), chooser.genome)


def _load(chooser: Chooser, found: Roles, every_row: bool) -> GenomicData:
    options, annotation, catalogue = chooser.options, chooser.annotation, None
    if annotation and "genes" in (found.kind, *(kind for _, kind in found.sets)):
        catalogue = Catalogue.of(annotation, chooser.genome, chooser.blacklist, options)
    if catalogue and found.kind == "genes":
        data, regions = _of_genes(chooser, catalogue, found, every_row)
    else:
        data, regions = _of_input(chooser, found, every_row)
        for option in () if catalogue else changed(GeneOptions, options):
            if option.name != "annotation":
                log.warning("%s has no effect, as the input holds %s; see --input-kind", option.switch, found.kind)
    controls = []
    for number, given in enumerate(found.sets, 1):
        label = f"control {number}" if len(found.sets) > 1 else "control"
        controls.append(replace(_control(chooser, catalogue, given, regions), label=label))
    if options.genome_controls and not controls:
        controls.append(chooser.matched_control(data.sequences, regions))
    if options.mask_lower_case:
        chooser.understood.append(lower_case_note(options.sequences, [data.sequences, *(controls or data.controls)]))
    return replace(
        data,
        controls=controls or data.controls,
        implied_control=bool(data.controls and not controls),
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


def load_regions(options: GenomicInput, every_row: bool = False) -> GenomicData:
    """What `regions` writes and `discover --genome` searches. The input and each control may be FASTA too.

    `every_row` gives a sequence for each usable row of the input, in its order, and joins none.
    """
    if not options.is_genomic:
        raise UsageError("--genome is needed, to cut the regions from")
    twice = [options.sequences, *options.control, *filter(None, [options.scores, options.annotation])]
    with rereadable(twice) as copies:
        copy = dict(zip(twice, copies, strict=True))
        options = replace(
            options,
            sequences=copy[options.sequences],
            control=tuple(copy[path] for path in options.control),
            scores=options.scores and copy[options.scores],
            annotation=options.annotation and copy[options.annotation],
        )
        found = roles(options)
        with _genome(options, found) as genome:
            annotation = read_annotation(options.annotation) if options.annotation else None
            chooser = Chooser(options, genome, load_blacklist(options.blacklist, genome), annotation)
            return _load(chooser, found, every_row)
