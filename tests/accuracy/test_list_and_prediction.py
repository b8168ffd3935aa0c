import json
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from motifsmith.accuracy.listing import is_faded
from motifsmith.accuracy.separation import log_mean_odds, motif_aucs
from motifsmith.accuracy.variant_effects import rank_correlation
from motifsmith.formats.motifs.any_format import write_motifs
from motifsmith.model.motif import Motif, MotifSet
from samples import planted, random_matrix, random_texts, reverse_text, rows_of, sequences_of, write_fasta

AP1, GATA, CCAAT = "ATGACTCAT", "AGATAAGA", "AGCCAATCAG"


def meme(path, *entries):
    """Each entry is a word, its name and its E-value."""
    motifs = [
        Motif.from_word(word, id=f"m{rank}", name=name, log_evalue=math.log(evalue))
        for rank, (word, name, evalue) in enumerate(entries)
    ]
    write_motifs(path, MotifSet(motifs=tuple(motifs)), "meme")
    return path


def test_families_copies_strays_and_false_alarms_are_counted_over_sets(motifsmith, tmp_path):
    sets, results = tmp_path / "sets", tmp_path / "results"
    known = meme(sets / "pool.meme", (AP1, "AP1", 1), ("TGACGTCA", "AP1", 1), (GATA, "GATA", 1), (CCAAT, "NFY", 1))
    found = (AP1, 1e-9), (reverse_text(AP1), 1e-8), ("CCCCGGGG", 0.04), (GATA, 0.06)
    meme(results / "pool" / "motifs.meme", *((word, "", evalue) for word, evalue in found))
    for name, evalue in (("quiet", 0.05), ("alarm", 0.04)):
        (sets / f"{name}.sites.bed").write_text("")
        meme(results / name / "motifs.meme", (GATA, "", evalue))
    for name in ("pool", "quiet", "alarm"):
        write_fasta(sets / f"{name}.fa", ["ACGT" * 10])
    result = json.loads(motifsmith("evaluate", "--sets", sets, "--results", results, "--database", known).out)
    counts = {"families": 3, "found": 1, "listed": 2, "reported": 4, "copies": 1, "strays": 1, "called": 1}
    assert {key: result[key] for key in counts} == counts
    assert [each.get("false_alarm") for each in result["sets"]] == [1, None, 0]
    assert result["false_alarm"] == 1


@pytest.mark.parametrize(
    ("word", "faded"), [("NACGTAN", False), ("NNACGTAN", True), ("ANNNNNCG", False), ("RYR", True), ("NNNN", True)]
)
def test_a_logo_fades_by_few_bits_or_by_empty_ends(word, faded):
    assert is_faded(Motif.from_word(word)) == faded


def test_mean_odds_equal_a_sum_over_every_window():
    rng = np.random.default_rng(1)
    matrix, texts = random_matrix(rng, 9), random_texts(rng, 5, 20)
    odds = [dict(zip("ACGT.", [*(column + 0.01) / 0.26, 1], strict=True)) for column in matrix]

    def slowly(text):
        strands = (f"..{each}.." for each in (text, reverse_text(text)))
        windows = [each[start : start + 9] for each in strands for start in range(len(each) - 8)]
        return math.log(np.mean([math.prod(odds[i][base] for i, base in enumerate(each)) for each in windows]))

    fast = log_mean_odds(Motif(probabilities=matrix), sequences_of(*texts), True)
    assert fast == pytest.approx(list(map(slowly, texts)), abs=1e-4)


def test_the_joint_auc_gains_from_a_second_motif_only_if_that_is_significant():
    rng = np.random.default_rng(1)
    bound = sequences_of(*["C" * 20 + word + "C" * 20 for word in (AP1, GATA) for _ in range(50)])
    unbound, motifs = sequences_of(*random_texts(rng, 100, 50, "CG")), [*map(Motif.from_word, (AP1, GATA))]
    assert motif_aucs(motifs, bound, unbound, True)["joint_AUC"] == 1
    motifs[1] = replace(motifs[1], log_evalue=0.0)
    assert motif_aucs(motifs, bound, unbound, True)["joint_AUC"] == pytest.approx(0.75)


def test_the_rank_correlation_is_spearmans():
    first, second = np.random.default_rng(1).integers(5, size=(2, 40)).astype(float)
    assert rank_correlation(first, first + second) == pytest.approx(stats.spearmanr(first, first + second)[0])
    assert rank_correlation(first, np.ones(40)) == 0


def test_a_model_is_judged_by_what_score_and_variant_effect_give(motifsmith, tmp_path):
    rng = np.random.default_rng(1)
    texts = planted(rng, random_texts(rng, 80, 60), AP1, 0.7)
    bound = write_fasta(tmp_path / "bound.fa", texts)
    unbound = write_fasta(tmp_path / "unbound.fa", random_texts(rng, 80, 60))
    motifs, model = meme(tmp_path / "m.meme", (AP1, "", 1e-9)), tmp_path / "model.json"
    motifsmith("model-train", bound, "--control", unbound, "--motifs", motifs, "-o", model)
    alts = ["C" if text[30] == "A" else "A" for text in texts]
    rows = [f"s{index}\t31\t{text[30]}\t{alts[index]}" for index, text in enumerate(texts)]
    (tmp_path / "places.tsv").write_text("\n".join(["chrom\tpos\tref\talt", *rows]))
    motifsmith("variant-effect", tmp_path / "places.tsv", "--genome", bound, "--model", model, "-o", tmp_path / "out")
    # The table rounds its effects, so only one variant of each value is kept.
    kept = {float(row["effect"]): index for index, row in enumerate(rows_of(tmp_path / "out" / "variants.tsv"))}
    assert len(kept) > 10
    rows = [f"{texts[i][:30]}\t{texts[i][30]}\t{alts[i]}\t{texts[i][31:]}\t{effect}" for effect, i in kept.items()]
    (tmp_path / "v.tsv").write_text("\n".join(["left\tref\talt\tright\teffect", *rows]))

    answers = "--test", bound, "--test-control", unbound, "--variants", tmp_path / "v.tsv"
    result = json.loads(motifsmith("evaluate", "--model", model, *answers).out)
    scores = [motifsmith("score", each, "--model", model).out.splitlines()[1:] for each in (bound, unbound)]
    wins = stats.mannwhitneyu(*([float(line.split()[1]) for line in each] for each in scores)).statistic
    assert result["model_AUC"] == pytest.approx(wins / 80**2, abs=1e-3)
    assert result["model_variant_rho"] == pytest.approx(1)
    assert not {"AUC", "variant_rho", "motifs"} & result.keys()


def test_a_motif_follows_gains_and_losses_of_its_site_and_bad_variants_are_refused(motifsmith, tmp_path):
    table, motifs = tmp_path / "v.tsv", meme(tmp_path / "m.meme", (AP1, "", 1e-9))
    text = "left\tref\talt\tright\teffect\nCCATGA\tC\t-\tTCATCC\t-2\nCCATGA\tA\tC\tTCATCC\t3\nCCCC\tC\tG\tCCCCCCCC\t0\n"

    def evaluate(text, status=0):
        table.write_text(text)
        return motifsmith("evaluate", "--motifs", motifs, "--variants", table, status=status)

    assert json.loads(evaluate(text).out)["variant_rho"] == pytest.approx(1)
    assert "line 4: alt is 'G,T'; expected bases" in evaluate(text.replace("\tG\t", "\tG,T\t"), 1).err
    assert "line 3: effect is 'NA'" in evaluate(text.replace("\t3", "\tNA"), 1).err
    assert "no column 'right'" in evaluate(text.replace("right", "after"), 1).err
