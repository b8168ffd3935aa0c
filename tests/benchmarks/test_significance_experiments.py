import numpy as np
from matplotlib.figure import Figure

from motifsmith.benchmarks.experiments.significance import motif_scores, null_calibration
from motifsmith.formats.motifs.any_format import write_motifs
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.options.em import EM_SCORES
from samples import random_texts, write_fasta


def promoters(folder):
    return write_fasta(folder / "promoters.fa", random_texts(np.random.default_rng(1), 120, 500))


def test_every_score_picks_a_sharp_motif_that_is_in_every_sequence(tmp_path):
    twins = [Motif.from_word("TGACGTCATCGA", id=name) for name in ("one", "copy")]
    write_motifs(tmp_path / "known.meme", MotifSet(motifs=twins), "meme")
    parameters = motif_scores.Parameters(promoters(tmp_path), (tmp_path / "known.meme",), sets_per_motif=1)
    success, tests, sets = tables = motif_scores.run(parameters, 1)
    assert [row[:2] for row in success.rows] == [[score, 100.0] for score in EM_SCORES]
    assert len(tests.rows) == 3 * 13 * 12 // 2
    # The copy is left out, and the staircase has reached its hardest sets.
    assert sets.rows[0][:3] == ["MAYO", 1, 8]
    motif_scores.plot(tables, figure := Figure())
    assert [len(axes.patches) for axes in figure.axes] == [13] * 3


def test_calibration_counts_the_p_values_that_it_plots(tmp_path):
    parameters = null_calibration.Parameters(promoters(tmp_path), sets=3, sequences=5, length=60, null_runs=3)
    alarms, quantiles = tables = null_calibration.run(parameters, 1)
    observed = [row[1] for row in quantiles.rows]
    assert observed == sorted(observed) and all(0.249 < p_value < 1 for p_value in observed)
    assert [row[1] for row in alarms.rows] == [sum(p < row[0] for p in observed) for row in alarms.rows]
    null_calibration.plot(tables, figure := Figure())
    assert list(figure.axes[0].lines[1].get_ydata()) == observed
