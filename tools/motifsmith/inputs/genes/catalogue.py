"""An annotation laid on a genome: every gene's region, and the way from names to regions."""

import logging
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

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
from motifsmith.options.genes import BARE_UTRS, PROMOTER_RULES, PromoterRule
from motifsmith.options.regions import GenomicInput
from motifsmith.prepare import gene_parts
from motifsmith.prepare.gene_parts import Bounds
from motifsmith.prepare.regions import best_order, merged_groups, touching

log = logging.getLogger(__name__)

_SHORTEST = 10
# An annotation in which fewer of the coding genes have a UTR does not record UTRs.
_LEAST_WITH_UTR = 0.2
# Assemblies name so the contigs that repeat a part of a chromosome, or have no place on one.
_EXTRA_CONTIG = re.compile(r"[_.](alt|fix|hap[0-9]*|patch|random)\b|^(chrUn|CHR_|HSCHR|N[TW]_)", re.IGNORECASE)
_PLURALS = {"promoter": "promoters", "5utr": "5'UTRs", "3utr": "3'UTRs", "transcript": "transcripts"}


class Named(NamedTuple):
    """Regions, and for each the name of its sequence, which begins with its genes."""

    regions: Regions
    names: Sequence[str]


def _promoter_rule(annotation: Annotation, options: GenomicInput) -> tuple[PromoterRule, str]:
    if options.promoter_rule:
        return PROMOTER_RULES[options.promoter_rule], f"--promoter-rule {options.promoter_rule}"
    spacing = gene_parts.gene_spacing(annotation)
    name = next(name for name, rule in PROMOTER_RULES.items() if spacing <= rule.spacing)
    reason = f", as coding genes start {spacing:,.0f} bases apart" if np.isfinite(spacing) else ""
    return PROMOTER_RULES[name], f"--promoter-rule {name}{reason}"


def _flanks(
    annotation: Annotation, targets: Ints, where: str, bounds: Bounds, stop: bool, circles: Mapping[str, int]
) -> tuple[Regions, str]:
    edges = gene_parts.anchors(annotation, where, targets)
    regions = gene_parts.around(annotation, targets, edges, bounds)
    point = "gene's start" if where == "start" else where.replace("_", " ")
    sides = [f"{count} bases {side}" for count, side in zip(bounds, ("before", "after"), strict=True) if count]
    words = f"{' and '.join(sides) or 'no bases about'} the {point}"
    if stop:
        genes, outwards = annotation.gene_of[targets], 1 if where == "stop_codon" else -1
        regions = gene_parts.short_of_neighbours(annotation, genes, regions, edges, outwards, circles)
    return gene_parts.within_circles(regions, circles), words + ", or up to the next gene" * stop


def _parts(
    annotation: Annotation, targets: Ints, options: GenomicInput, circles: Mapping[str, int]
) -> tuple[Regions, str]:
    """Give each target's region, and say what that is. The targets begin with all the genes, in their order."""
    part, up, down = options.gene_part or ("3utr" if options.rna else "promoter"), options.upstream, options.downstream
    genes, stop = annotation.gene_of[targets], options.stop_at_genes
    if part == "promoter":
        rule, reason = _promoter_rule(annotation, options)
        bounds = Bounds(rule.upstream if up is None else up, rule.downstream if down is None else down)
        regions, words = _flanks(annotation, targets, "start", bounds, stop, circles)
        if rule.operons and stop:
            heads = gene_parts.operon_heads(annotation)[genes]
            regions = regions.take(np.where(heads == genes, np.arange(len(genes)), heads))
            words += f", and genes under {gene_parts.OPERON_GAP} bases apart share their operon's"
        return regions, f"promoters are {words} ({reason})"
    regions, coding = gene_parts.spliced_parts(annotation, part, targets), gene_parts.has_cds(annotation)
    if part == "transcript" or np.count_nonzero(regions.ends[: len(coding)]) >= max(_LEAST_WITH_UTR * coding.sum(), 1):
        if (up is not None or down is not None) and len(targets) == len(coding):
            log.warning("--upstream and --downstream have no effect on annotated %s", _PLURALS[part])
        return regions, f"spliced {_PLURALS[part]} are taken, of one isoform each"
    where, bounds = (
        ("start_codon", Bounds(up or BARE_UTRS[part], 0))
        if part == "5utr"
        else ("stop_codon", Bounds(0, down or BARE_UTRS[part]))
    )
    regions, words = _flanks(annotation, targets, where, bounds, stop, circles)
    coding = np.append(coding, annotation.transcripts.coding_ends > 0)[targets]
    regions = replace(regions, ends=np.where(coding, regions.ends, regions.starts))
    return regions, f"the annotation has few {_PLURALS[part]} or none, so these are taken as {words}"


def _ranks(annotation: Annotation, lengths: Ints) -> Ints:
    """Rank the genes, so that the first of several copies is the one that is meant.

    That is one in the genome, on a primary contig, neither minor nor without a CDS, and then on the longest contig.
    """
    contigs, places = np.unique(annotation.places.chromosomes, return_inverse=True)
    extra = np.array([bool(_EXTRA_CONTIG.search(name)) for name in contigs.tolist()])[places]
    minor = np.array([gene.minor for gene in annotation.genes])
    return np.argsort(np.lexsort((-lengths, ~gene_parts.is_coding(annotation), minor, extra, lengths == 0)))


class _Cuts(NamedTuple):
    """Only the `usable` regions are fit to cut."""

    regions: Regions
    usable: Flags
    understood: str


class Catalogue:
    """The regions of transcripts are worked out only if one is named. A target is as in `Annotation`."""

    def __init__(self, annotation: Annotation, genome: Genome, blacklist: Regions, options: GenomicInput) -> None:
        """The genome may be a part of the annotated one."""
        self.annotation, self.options, self._blacklist = annotation, options, blacklist
        own = annotation.places.chromosomes.tolist()
        if not (spelling := same_chromosomes(Counter(own), genome.lengths)):
            cause = f"its chromosomes are named like {examples(dict.fromkeys(own))}"
            raise DataError(f"{cause}, and the genome's like {examples(genome.lengths)}", options.annotation)
        self._chromosomes = np.array([spelling.get(name, "") for name in own])
        self._lengths = lengths = np.array([genome.lengths.get(name, 0) for name in self._chromosomes.tolist()])
        self._circles = {name: genome.lengths[spelling[name]] for name in annotation.circular & spelling.keys()}
        if past := np.count_nonzero((lengths > 0) & (annotation.places.starts >= lengths)):
            log.warning("%s: %d genes lie past a chromosome's end; is this the right genome?", options.annotation, past)
        self._ranks = _ranks(annotation, lengths)
        self.index = GeneIndex(annotation, self._ranks)
        self._cuts = self._cuts_of(len(annotation.genes))
        self.understood = self._cuts.understood

    def _cuts_of(self, n_targets: int) -> _Cuts:
        regions, understood = _parts(self.annotation, np.arange(n_targets), self.options, self._circles)
        genes = self.annotation.gene_of[:n_targets]
        starts, ends = np.maximum(regions.starts, 0), np.minimum(regions.ends, self._lengths[genes])
        regions = replace(regions, chromosomes=self._chromosomes[genes], starts=starts, ends=ends)
        return _Cuts(regions, (ends - starts >= _SHORTEST) & ~touching(regions, self._blacklist), understood)

    def _covering(self, targets: Ints) -> _Cuts:
        if targets.max(initial=0) >= len(self._cuts.usable):
            self._cuts = self._cuts_of(len(self.annotation.gene_of))
        return self._cuts

    def regions(self, targets: Ints) -> Regions:
        return self._covering(targets).regions.take(targets)

    def usable(self, targets: Ints) -> Flags:
        return self._covering(targets).usable[targets]

    @cached_property
    def originals(self) -> Flags:
        """These genes are no lesser copy of another with their identifier or their symbol."""
        genes, seen, first = self.annotation.genes, set[tuple[int, str]](), np.zeros(len(self._ranks), bool)
        for index in np.argsort(self._ranks).tolist():
            symbol = genes[index].symbol * (genes[index].symbol not in self.index.families)
            names = {(0, genes[index].id), (1, symbol or genes[index].id)}
            first[index] = seen.isdisjoint(names)
            seen |= names
        return first

    def read(self, path: Path) -> GeneTable:
        """Read the rows that name a gene, of a file other than the input."""
        found = read_gene_table(path, self.index)
        return found.only(found.targets >= 0)

    def warn_of_unusable(self, path: Path, targets: Ints, names: Sequence[str]) -> None:
        usable = self.usable(targets)
        if lost := {target: name for target, name, fit in zip(targets.tolist(), names, usable, strict=True) if not fit}:
            causes = f"it is under {_SHORTEST} bases long, outside the genome or on the blacklist"
            fault = f"{len(lost)} of its genes have no region to cut ({causes}), such as {examples(lost.values())}"
            if not usable.any():
                raise DataError(f"{fault}; see --gene-part and --no-stop-at-genes", path)
            log.warning("%s: %s", path, fault)

    def each(self, targets: Ints) -> Named:
        regions = self.regions(targets)
        labels = (gene_label([self.annotation.genes[gene].id]) for gene in self.annotation.gene_of[targets].tolist())
        return Named(regions, [label + name for label, name in zip(labels, regions.names, strict=True)])

    def joined(self, targets: Ints, scores: Floats | None = None) -> Named:
        """The best come first. Regions that overlap become one, as the promoter between two genes does."""
        regions = self.regions(targets)
        regions = regions if scores is None else replace(regions, scores=scores)
        groups = np.arange(len(targets))
        if self.options.merge:
            regions, groups = merged_groups(regions, across_strands=self.options.both_strands)
        members: list[list[str]] = [[] for _ in range(len(regions))]
        for group, gene in sorted(set(zip(groups.tolist(), self.annotation.gene_of[targets].tolist(), strict=True))):
            members[group].append(self.annotation.genes[gene].id)
        names, order = regions.names, best_order(regions)
        return Named(regions.take(order), [gene_label(members[i]) + names[i] for i in order.tolist()])

    def apart_from(self, targets: Ints, searched: Regions) -> Named:
        """Take those of the targets whose regions share no base with the searched ones."""
        searched = replace(searched, strands=searched.strands * (not self.options.both_strands))
        return self.joined(targets[self.usable(targets) & ~touching(self.regions(targets), searched)])
