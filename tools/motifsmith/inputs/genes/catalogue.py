"""An annotation laid on a genome: every gene's region, and the way from names to regions."""

import logging
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np

from motifsmith.core.types import Flags, Floats, Ints
from motifsmith.errors import DataError, examples
from motifsmith.formats.genes.gene_table import GeneTable, read_gene_table
from motifsmith.formats.genes.names import GeneIndex
from motifsmith.formats.regions.chromosomes import same_chromosomes
from motifsmith.formats.regions.locus import gene_label
from motifsmith.formats.sequences.genome import Genome
from motifsmith.model.genes import Annotation
from motifsmith.model.regions import Regions
from motifsmith.options.genes import BARE_UTRS
from motifsmith.options.regions import GenomicInput
from motifsmith.prepare import gene_parts
from motifsmith.prepare.gene_parts import Bounds
from motifsmith.prepare.regions import best_order, merged_groups, touching

log = logging.getLogger(__name__)

_SHORTEST = 10
# An annotation in which fewer of the coding genes have a UTR does not record UTRs.
_LEAST_WITH_UTR = 0.2
_PLURALS = {"promoter": "promoters", "5utr": "5'UTRs", "3utr": "3'UTRs", "transcript": "transcripts"}


class Named(NamedTuple):
    """Regions, and for each the name of its sequence, which begins with its genes."""

    regions: Regions
    names: Sequence[str]


def _flanks(annotation: Annotation, where: str, bounds: Bounds, options: GenomicInput) -> tuple[Regions, str]:
    edges = gene_parts.anchors(annotation, where)
    regions, point = (
        gene_parts.around(annotation, edges, bounds),
        "gene's start" if where == "start" else where.replace("_", " "),
    )
    sides = [f"{count} bases {side}" for count, side in zip(bounds, ("before", "after"), strict=True) if count]
    words = f"{' and '.join(sides) or 'no bases about'} the {point}"
    if not options.stop_at_genes:
        return regions, words
    outwards = 1 if where == "stop_codon" else -1
    return gene_parts.short_of_neighbours(annotation, regions, edges, outwards), words + ", or up to the next gene"


def _parts(annotation: Annotation, options: GenomicInput) -> tuple[Regions, str]:
    """Every gene's region, and what that is."""
    part, up, down = options.gene_part or ("3utr" if options.rna else "promoter"), options.upstream, options.downstream
    if part == "promoter":
        usual = gene_parts.usual_promoter(annotation)
        bounds = Bounds(usual.upstream if up is None else up, usual.downstream if down is None else down)
        regions, words = _flanks(annotation, "start", bounds, options)
        if usual == gene_parts.BACTERIAL and options.stop_at_genes:
            regions = regions.take(gene_parts.operon_heads(annotation))
            words += f", and genes under {gene_parts.OPERON_GAP} bases apart share their operon's"
        return regions, f"promoters are {words}"
    regions, coding = gene_parts.spliced_parts(annotation, part), gene_parts.is_coding(annotation)
    if part == "transcript" or np.count_nonzero(regions.ends) >= max(_LEAST_WITH_UTR * coding.sum(), 1):
        if up is not None or down is not None:
            log.warning("--upstream and --downstream have no effect on annotated %s", _PLURALS[part])
        return regions, f"spliced {_PLURALS[part]} are taken, of one isoform each"
    if part == "5utr":
        regions, words = _flanks(annotation, "start_codon", Bounds(up or BARE_UTRS[part], 0), options)
    else:
        regions, words = _flanks(annotation, "stop_codon", Bounds(0, down or BARE_UTRS[part]), options)
    regions = replace(regions, ends=np.where(coding, regions.ends, regions.starts))
    return regions, f"the annotation has few {_PLURALS[part]} or none, so these are taken as {words}"


@dataclass(frozen=True, eq=False)
class Catalogue:
    """`regions` has one for each gene, which only for the `usable` genes is fit to cut."""

    annotation: Annotation
    index: GeneIndex
    regions: Regions
    usable: Flags
    understood: str
    options: GenomicInput

    @classmethod
    def of(cls, annotation: Annotation, genome: Genome, blacklist: Regions, options: GenomicInput) -> Self:
        """The genome may be a part of the annotated one."""
        regions, understood = _parts(annotation, options)
        own = regions.chromosomes.tolist()
        if not (spelling := same_chromosomes(Counter(own), genome.lengths)):
            cause = f"its chromosomes are named like {examples(dict.fromkeys(own))}"
            raise DataError(f"{cause}, and the genome's like {examples(genome.lengths)}", options.annotation)
        chromosomes = [spelling.get(name, "") for name in own]
        lengths = np.array([genome.lengths.get(name, 0) for name in chromosomes])
        if past := np.count_nonzero((lengths > 0) & (annotation.places.starts >= lengths)):
            log.warning("%s: %d genes lie past a chromosome's end; is this the right genome?", options.annotation, past)
        starts, ends = np.maximum(regions.starts, 0), np.minimum(regions.ends, lengths)
        regions = replace(regions, chromosomes=np.array(chromosomes), starts=starts, ends=ends)
        usable = (ends - starts >= _SHORTEST) & ~touching(regions, blacklist)
        return cls(
            annotation, GeneIndex(annotation.genes, (lengths > 0).tolist()), regions, usable, understood, options
        )

    def read(self, path: Path) -> GeneTable:
        return read_gene_table(path, self.index)

    def warn_of_unusable(self, path: Path, genes: Ints, names: Sequence[str]) -> None:
        if lost := {gene: name for gene, name in zip(genes.tolist(), names, strict=True) if not self.usable[gene]}:
            causes = f"it is under {_SHORTEST} bases long, outside the genome or on the blacklist"
            fault = f"{len(lost)} of its genes have no region to cut ({causes}), such as {examples(lost.values())}"
            if not self.usable[genes].any():
                raise DataError(f"{fault}; see --gene-part and --no-stop-at-genes", path)
            log.warning("%s: %s", path, fault)

    def each(self, genes: Ints) -> Named:
        regions = self.regions.take(genes)
        labels = (gene_label([self.annotation.genes[gene].id]) for gene in genes.tolist())
        return Named(regions, [label + name for label, name in zip(labels, regions.names, strict=True)])

    def joined(self, genes: Ints, scores: Floats | None = None) -> Named:
        """Best first. Regions that overlap become one, as the promoter between two genes does."""
        regions = self.regions.take(genes)
        regions = regions if scores is None else replace(regions, scores=scores)
        groups = np.arange(len(genes))
        if self.options.merge:
            regions, groups = merged_groups(regions, across_strands=self.options.both_strands)
        members: list[list[str]] = [[] for _ in range(len(regions))]
        for group, gene in sorted(zip(groups.tolist(), genes.tolist(), strict=True)):
            members[group].append(self.annotation.genes[gene].id)
        names, order = regions.names, best_order(regions)
        return Named(regions.take(order), [gene_label(members[i]) + names[i] for i in order.tolist()])

    def apart_from(self, genes: Ints, searched: Regions) -> Named:
        """Those of the genes whose regions share no base with the searched ones."""
        searched = replace(searched, strands=searched.strands * (not self.options.both_strands))
        return self.joined(genes[self.usable[genes] & ~touching(self.regions.take(genes), searched)])
