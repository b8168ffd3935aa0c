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

STRONG_RANK = 0.95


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
        self._ranker = Ranker(self._cutter, lambda changes: self._effects(Alleles.of(changes))["effect"], seed)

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

    def _effects(self, alleles: Alleles) -> Effects:
        effects = no_effects(len(alleles.starts) // 2)
        if self._predictor:
            ref, alt = self._predictor.predict(alleles.sequences).reshape(2, -1)
            effects["ref_prediction"], effects["alt_prediction"], effects["effect"] = ref, alt, alt - ref
        else:
            self.sites.fill(alleles, effects, np.zeros(len(effects)))
            # An allele without a window counts as background does.
            effects["effect"] = np.nan_to_num(effects["alt_score"]) - np.nan_to_num(effects["ref_score"])
        return effects

    def _weighed(self, changes: Sequence[Change]) -> Effects:
        effects = self._effects(alleles := Alleles.of(changes))
        effects["status"][np.isnan(effects["effect"])] = Status.UNKNOWN_BASES
        effects["rank"] = self._ranker.ranks(changes, effects["effect"])
        effects["window_start"] = [change.start for change in changes]
        effects["window_end"] = effects["window_start"] + alleles.sequences.lengths[: len(changes)]
        if self._predictor:
            # Among many known motifs some site changes either way, so one that could explain a strong effect is named.
            strong = (effects["rank"] >= STRONG_RANK) & (self.sites.motifs is not self._predictor.model.motifs)
            self.sites.fill(alleles, effects, np.where(strong, np.sign(effects["effect"]), 0.0))
        return effects

    def weigh(self, variants: Sequence[Variant]) -> Effects:
        effects, strands = no_effects(len(variants)), list(map(self._strand_of, variants))
        cut = list(map(self.change_of, variants, strands))
        effects["status"] = [each if isinstance(each, Status) else Status.OK for each in cut]
        if changes := [each for each in cut if not isinstance(each, Status)]:
            effects[effects["status"] == Status.OK] = self._weighed(changes)
        effects["position"] = [variant.position for variant in variants]
        effects["strand"] = list(map(STRANDS.index, strands))
        return effects
