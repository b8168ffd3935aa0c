"""What each prior adds on bound yeast promoters: none, D, conservation, both, and the discriminative form DC.

Controls train the background in every row, so the rows differ only in their priors.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from motifsmith import pipeline
from motifsmith.accuracy.distances import MATCHING_COSINE
from motifsmith.formats.motifs.any_format import read_motifs
from motifsmith.formats.sequences.fasta import read_sequences
from motifsmith.formats.tables.table import read_table
from motifsmith.inputs.tracks import load_track
from motifsmith.matching.alignment import best_cosine
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, Table
from motifsmith.model.sequences import Sequences
from motifsmith.options.common import BackgroundOptions
from motifsmith.options.priors import WORD_WIDTH
from motifsmith.options.settings import Settings
from motifsmith.prepare.priors import prior_from_scores, scores, stretched

_ROWS = ("none", "D", "conservation", "D and conservation", "DC", "D and DC")


@dataclass(frozen=True)
class Parameters:
    """`data` holds cases.tsv, reference/*.meme and the `track`."""

    data: Path
    track: str = "genome/promoters.cons.txt.gz"
    prior_strength: float | None = None


def _likenesses(
    sets: Sequence[Sequences], track: Path, known: Sequence[Motif], settings: Settings
) -> list[list[float]]:
    """For each of _ROWS, how like the known motif each of the first three is."""
    sequences, control = sets
    data = pipeline.masked(Dataset(sequences=sequences, controls=[control]))
    data = pipeline.with_background(data, BackgroundOptions(), "grisotto")
    own, others = scores.track_scores(load_track(track, sets, None), WORD_WIDTH)
    contrast = stretched(scores.contrasted(sequences, own, control, others, WORD_WIDTH, both_strands=True))
    plain, contrasted = (prior_from_scores(each, sequences, WORD_WIDTH, "prior") for each in (own, contrast))
    rows = []
    for priors, control_weight in (([], 0), ([], 1), ([plain], 0), ([plain], 1), ([contrasted], 0), ([contrasted], 1)):
        found = pipeline.search(replace(data, priors=priors), replace(settings, control_weight=control_weight)).motifs
        values = [max(best_cosine(m.probabilities, k.probabilities, True).value for k in known) for m in found]
        rows.append(values + [0.0] * (3 - len(values)))
    return rows


def run(parameters: Parameters, threads: int) -> Sequence[Table]:
    folder = parameters.data
    reference = {m.id: m for path in sorted(folder.glob("reference/*.meme")) for m in read_motifs(path).motifs}
    table = read_table(folder / "cases.tsv", ["suite"])
    cases = [dict(zip(table.header or (), row, strict=True)) for row in table.rows if row[0] == "promoter"]
    settings = Settings(method="grisotto", n_motifs=3, prior_strength=parameters.prior_strength, threads=threads)
    results = []
    for case in cases:
        known = [reference.get(name) or Motif.from_word(name) for name in case["expected"].split(",")]
        sets = [read_sequences(folder / case[role]) for role in ("fasta", "control")]
        results.append(_likenesses(sets, folder / parameters.track, known, settings))
    first, best = np.array(results)[:, :, 0], np.max(results, axis=2)
    sums = (
        (first >= MATCHING_COSINE).sum(axis=0).tolist(),
        (best >= MATCHING_COSINE).sum(axis=0).tolist(),
        best.mean(axis=0).tolist(),
    )
    by_case = [[case["name"], *row] for case, row in zip(cases, best.tolist(), strict=True)]
    columns = ["prior", "top1", "top3", "similarity"]
    return [
        Table("priors", columns, list(zip(_ROWS, *sums, strict=True))),
        Table("priors_by_case", ["case", *_ROWS], by_case),
    ]
