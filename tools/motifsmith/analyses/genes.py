"""The gene of each site, and the genes that hold each motif."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from motifsmith.formats.regions.chromosomes import same_chromosomes
from motifsmith.formats.regions.locus import gene_label, labelled_genes
from motifsmith.formats.regions.site_rows import site_rows
from motifsmith.matching.site_calls import CalledSites
from motifsmith.model.genes import Annotation
from motifsmith.model.motif import MotifSet
from motifsmith.model.regions import Regions
from motifsmith.model.sequences import Sequences
from motifsmith.prepare.gene_parts import anchors, nearest_genes


class SiteGene(NamedTuple):
    """A site as in BED, and its gene. `distance` runs from the gene's start to the site's middle, along the gene."""

    motif: str
    chromosome: str
    start: int
    end: int
    strand: str
    p_value: float
    gene: str | None
    symbol: str | None
    distance: int | None


class Holder(NamedTuple):
    """A gene with sites of a motif. `p_value` and `distance` are those of the best."""

    motif: str
    gene: str
    symbol: str | None
    sites: int
    p_value: float
    distance: int | None


def site_genes(
    annotation: Annotation, sequences: Sequences, motifs: MotifSet, called: Sequence[CalledSites]
) -> list[SiteGene]:
    """A site belongs to each gene that its sequence was cut for, or else to the gene with the nearest start."""
    places, edges, found = annotation.places, anchors(annotation), []
    index_of = {
        (chromosome, gene_label([gene.id])): index
        for index, (chromosome, gene) in enumerate(zip(places.chromosomes.tolist(), annotation.genes, strict=True))
    }
    known = set(places.chromosomes.tolist())
    for number, (motif, each) in enumerate(zip(motifs.motifs, called, strict=True)):
        own, own_p_values = each.sites, each.p_values
        if not len(own):
            continue
        indices, widths = np.full(len(own), number), np.full(len(own), own.width)
        local = site_rows(sequences, motifs, indices, own.positions, own.reverse, own.scores, widths, spelt=False)
        rows = local.in_genome()
        spelling = same_chromosomes(set(rows.names), known)
        theirs = [spelling.get(rows.names[i], "") for i in rows.sequences.tolist()]
        nearest = nearest_genes(places, edges, Regions.of(theirs, rows.starts, rows.ends)).tolist()
        for i, (sequence, start, end) in enumerate(
            zip(*(a.tolist() for a in (rows.sequences, rows.starts, rows.ends)), strict=True)
        ):
            site = motif.id, rows.names[sequence], start, end, "-" if rows.reverse[i] else "+", float(own_p_values[i])
            keys = [(theirs[i], gene_label([name])) for name in labelled_genes(local.names[sequence])]
            for index in [index_of[key] for key in keys if key in index_of] or [nearest[i]]:
                gene = annotation.genes[index]
                distance = int(((start + end) / 2 - edges[index]) * places.strands[index] // 1)
                about = (gene.id, gene.symbol or None, distance) if index >= 0 else (None, None, None)
                found.append(SiteGene(*site, *about))
    return found


def holders(sites: Sequence[SiteGene]) -> list[Holder]:
    """The genes come by motif, and then with the best site first."""
    by_gene: dict[str, dict[str, list[SiteGene]]] = {}
    for site in sites:
        if site.gene is not None:
            by_gene.setdefault(site.motif, {}).setdefault(site.gene, []).append(site)
    found = []
    for motif, genes in by_gene.items():
        best = [(gene, len(own), min(own, key=lambda site: site.p_value)) for gene, own in genes.items()]
        rows = (Holder(motif, gene, site.symbol, count, site.p_value, site.distance) for gene, count, site in best)
        found += sorted(rows, key=lambda row: (row.p_value, -row.sites, row.gene))
    return found
