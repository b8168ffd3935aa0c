"""From a batch of variants to their effects."""

from collections.abc import Sequence

import numpy as np

from motifsmith.formats.sequences.genome import Genome
from motifsmith.formats.variants.records import STRANDS, Effects, Status, Variant, no_effects
from motifsmith.matching.prediction import Predictor
from motifsmith.model.binding_model import BindingModel
from motifsmith.model.motif import MotifSet
from motifsmith.variants.ranks import Ranker
from motifsmith.variants.sites import SiteChanges
from motifsmith.variants.strands import GeneStrands
from motifsmith.variants.windows import Alleles, Change, Cutter

# The usual flank is half the length that the model was trained on, within these bounds.
SHORTEST_FLANK, LONGEST_FLANK = 35, 500


def usual_flank(model: BindingModel | None, motifs: MotifSet) -> int:
    """Every site over a change fits into the flanks."""
    half = min(model.length // 2, LONGEST_FLANK) if model else 0
    return max([half, SHORTEST_FLANK, *(motif.width - 1 for motif in motifs.motifs)])


class Weigher:
    """The effect is the model's, or without one the change in the score of the site that changes most."""

    def __init__(
        self,
        genome: Genome,
        model: BindingModel | None,
        sites: SiteChanges,
        genes: GeneStrands | None,
        flank: int,
        seed: int,
    ) -> None:
        self._predictor, self.sites, self._genes = Predictor(model) if model else None, sites, genes
        self.one_strand = not (sites.motifs.both_strands and (model is None or model.motifs.both_strands))
        self._cutter, self.chromosomes = Cutter(genome, flank), genome.lengths.keys()
        self._ranker = Ranker(self._cutter, lambda changes: self._weighed(changes, not model)["effect"], seed)

    def assumes_forward(self, variant: Variant) -> bool:
        return self.one_strand and variant.strand == "." and not self._genes

    def _strand_of(self, variant: Variant) -> str:
        """Give a dot where both strands are read, or where the genes do not tell. Without genes, + is assumed."""
        if not self.one_strand:
            return "."
        return variant.strand if variant.strand != "." else self._genes.of(variant) if self._genes else "+"

    def change_of(self, variant: Variant, strand: str) -> Change | Status:
        change = self._cutter.cut(variant)
        if isinstance(change, Status) or not self.one_strand or strand == "+":
            return change
        return change.on_other_strand() if strand == "-" else Status.NO_STRAND

    def _weighed(self, changes: Sequence[Change], with_sites: bool) -> Effects:
        alleles, effects = Alleles.of(changes), no_effects(len(changes))
        effects["window_start"] = [change.start for change in changes]
        effects["window_end"] = effects["window_start"] + alleles.sequences.lengths[: len(changes)]
        if with_sites:
            self.sites.fill(alleles, effects)
        if self._predictor:
            ref, alt = self._predictor.predict(alleles.sequences).reshape(2, -1)
            effects["ref_prediction"], effects["alt_prediction"], effects["effect"] = ref, alt, alt - ref
        else:
            # An allele without a window counts as background does.
            effects["effect"] = np.nan_to_num(effects["alt_score"]) - np.nan_to_num(effects["ref_score"])
        effects["status"][np.isnan(effects["effect"])] = Status.UNKNOWN_BASES
        return effects

    def weigh(self, variants: Sequence[Variant]) -> Effects:
        effects, strands = no_effects(len(variants)), list(map(self._strand_of, variants))
        cut = list(map(self.change_of, variants, strands))
        effects["status"] = [each if isinstance(each, Status) else Status.OK for each in cut]
        if changes := [each for each in cut if not isinstance(each, Status)]:
            weighed = self._weighed(changes, with_sites=True)
            weighed["rank"] = self._ranker.ranks(changes, weighed["effect"])
            effects[effects["status"] == Status.OK] = weighed
        effects["position"] = [variant.position for variant in variants]
        effects["strand"] = list(map(STRANDS.index, strands))
        return effects
