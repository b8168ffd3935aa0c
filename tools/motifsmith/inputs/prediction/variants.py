"""What variants are weighed by: a model or motifs, a genome, and for RNA its genes."""

import contextlib
import hashlib
import logging
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from motifsmith.errors import DataError
from motifsmith.formats import model_json
from motifsmith.formats.sequences.genome import open_genome
from motifsmith.inputs.motifs import motifs_of
from motifsmith.inputs.prediction.model import model_of
from motifsmith.inputs.streams import scan_background
from motifsmith.model.background import Background
from motifsmith.model.binding_model import BindingModel
from motifsmith.model.motif import MotifSet
from motifsmith.variants.effects import Weigher, usual_flank
from motifsmith.variants.sites import SiteChanges
from motifsmith.variants.strands import GeneStrands

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Weights:
    """`options` are those of `variant-effect`. `motifs` are the known ones, or else the model's own."""

    options: Any
    model: BindingModel | None
    motifs: MotifSet
    background: Background
    flank: int

    @cached_property
    def digest(self) -> str:
        """It is the same for the shares of one run."""
        model = model_json.render(self.model) if self.model else None
        arrays = [each.tobytes() for each in (*self.background.words, *(m.probabilities for m in self.motifs.motifs))]
        settings = self.flank, self.options.p_value, self.options.seed, bool(self.options.annotation)
        return hashlib.sha256(repr((model, arrays, self.motifs.both_strands, settings)).encode()).hexdigest()[:16]

    def _genes(self) -> GeneStrands | None:
        from motifsmith.formats.genes.annotation import read_annotation

        if self.motifs.both_strands and (self.model is None or self.model.motifs.both_strands):
            log.info("the annotation is not used, as both strands are read")
            return None
        return GeneStrands(read_annotation(self.options.annotation))

    @contextlib.contextmanager
    def weigher(self) -> Iterator[Weigher]:
        options = self.options
        sites = SiteChanges(self.motifs, self.background, options.p_value, options.threads)
        genes = self._genes() if options.annotation else None
        with open_genome(options.genome) as genome:
            yield Weigher(genome, self.model, sites, genes, self.flank, options.seed)


def load_weights(options: Any) -> Weights:
    model = model_of(options) if options.model else None
    if model and not options.motifs:
        motifs = model.motifs
    else:
        # Known motifs are read on the strand that the model reads.
        motifs = motifs_of(replace(options, one_strand=True) if model and not model.motifs.both_strands else options)
        motifs = motifs if options.motif_id else motifs.without_near_misses()
        if not (model or motifs.motifs):
            raise DataError("it holds no motif to weigh variants by", options.motifs)
    background = scan_background(motifs, options.background)
    return Weights(options, model, motifs, background, options.flank or usual_flank(model, motifs))
