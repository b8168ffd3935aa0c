"""GRISOTTO's successes on bound yeast promoters by prior, as published and tuned (section 3.3)."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from motifsmith.benchmarks.experiments._suite import VARIANTS, real_cases, searched, successes
from motifsmith.inputs.tracks import load_track
from motifsmith.model.motif import Table
from motifsmith.options.priors import WORD_WIDTH
from motifsmith.options.settings import Settings
from motifsmith.prepare.priors import prior_from_scores, scores, stretched

# Whether each row has DC, and the weight of D.
_PRIORS = {"none": (False, 0.0), "D": (False, 1.0), "DC": (True, 0.0), "D and DC": (True, 1.0)}
_PAPER = {"D and DC": "93 of 156 first, with DC, DE and DN"}


@dataclass(frozen=True)
class Parameters:
    """The cases are the suite `promoter` of `data`, which also holds the `track` of conservation."""

    data: Path
    track: str = "genome/promoters.cons.txt.gz"
    every: int = 1


def run(parameters: Parameters, threads: int) -> list[Table]:
    counts: dict[tuple[str, str], list[list[int]]] = {}
    for case in real_cases(parameters.data, "promoter", parameters.every):
        data = case.masked()
        sequences, control = sets = data.sets[:2]
        own, others = scores.track_scores(load_track(parameters.data / parameters.track, sets, None), WORD_WIDTH)
        contrast = stretched(scores.contrasted(sequences, own, control, others, WORD_WIDTH, both_strands=True))
        conserved = replace(data, priors=[prior_from_scores(contrast, sequences, WORD_WIDTH, "DC")])
        for variant, published in VARIANTS.items():
            settings = Settings(method="grisotto", as_published=published, n_motifs=4, threads=threads)
            for prior, (with_dc, weight) in _PRIORS.items():
                found = searched(conserved if with_dc else data, replace(settings, control_weight=weight))
                counts.setdefault((variant, prior), []).append(successes(found, case.known, "priority"))
    rows = [[*key, len(each), *np.sum(each, axis=0).tolist(), _PAPER.get(key[1])] for key, each in counts.items()]
    return [Table("grisotto_priors", ["variant", "prior", "cases", "top1", "top4", "paper"], rows)]
