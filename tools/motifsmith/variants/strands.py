"""The strand on which a variant is transcribed, for models and motifs that read one strand."""

import bisect
import itertools
from collections import defaultdict

from motifsmith.formats.regions.chromosomes import chromosome_matcher
from motifsmith.formats.variants.records import Variant
from motifsmith.model.genes import Annotation


class GeneStrands:
    """Holds the starts of each strand's genes in order, with the furthest end of those up to each."""

    def __init__(self, annotation: Annotation) -> None:
        places, spans = annotation.places, defaultdict(list)
        rows = zip(
            places.chromosomes, places.strands.tolist(), places.starts.tolist(), places.ends.tolist(), strict=True
        )
        for chromosome, strand, start, end in sorted(rows):
            spans[chromosome, "-" if strand < 0 else "+"].append((start, end))
        self._starts = {key: [start for start, _ in own] for key, own in spans.items()}
        self._reaches = {key: list(itertools.accumulate((end for _, end in own), max)) for key, own in spans.items()}
        self._name_of = chromosome_matcher(set(places.chromosomes))

    def of(self, variant: Variant) -> str:
        """Give + or -, or a dot for a variant in no gene or in genes of both strands."""
        chromosome, found = self._name_of(variant.chromosome) or "", []
        for strand in "+-":
            before = bisect.bisect_left(self._starts.get((chromosome, strand), ()), variant.position)
            if before and self._reaches[chromosome, strand][before - 1] >= variant.position:
                found.append(strand)
        return found[0] if len(found) == 1 else "."
