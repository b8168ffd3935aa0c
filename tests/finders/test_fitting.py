import numpy as np
import pytest

from motifsmith.finders.fitting import fit_motifs
from motifsmith.finders.fitting.response import Response
from motifsmith.formats.motifs.any_format import read_motifs, write_motifs
from motifsmith.matching.alignment import best_cosine
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.options.common import SearchOptions
from samples import likeness, planted, random_matrix, random_texts, rows_of, sequences_of, write_fasta


@pytest.fixture
def rng():
    return np.random.default_rng(2)


def soft(word):
    return 0.9 * Motif.from_word(word).probabilities + 0.025


def fitted(texts, matrices, controls=None, both_strands=False, **evidence):
    controls = [sequences_of(*controls)] if controls else []
    data = Dataset(sequences=sequences_of(*texts), controls=controls, both_strands=both_strands, **evidence)
    return fit_motifs(data, MotifSet().numbered(Motif(probabilities=m) for m in matrices), SearchOptions(threads=1))


def test_intensities_sharpen_a_word_towards_the_matrix_that_made_them(rng):
    truth = np.vstack([random_matrix(rng, 1, 1.0), random_matrix(rng, 6, 0.2), random_matrix(rng, 1, 1.0)])
    texts = random_texts(rng, 20_000, 30)
    (bound,) = Response.of(sequences_of(*texts), False, rng.random(20_000)).occupancies([truth])
    start = soft("".join("ACGT"[base] for base in truth[1:7].argmax(axis=1)))
    (motif,) = fitted(texts, [start], scores=bound + rng.normal(0, 0.1, 20_000)).motifs
    before, after = (best_cosine(each, truth, False).value for each in (start, motif.probabilities))
    assert after > max(before + 0.03, 0.97)
    assert min(motif.information[[0, -1]]) >= 0.15


def test_a_matrix_grows_no_wider_than_the_sequences(rng):
    site = "ATGACGTCAG"
    texts = random_texts(rng, 3000, 8) + [site[first : first + 8] for first in range(3)] * 40
    scores = np.array([text in site for text in texts]) + rng.normal(0, 0.1, len(texts))
    for start in (site[1:9], site):
        (motif,) = fitted(texts, [soft(start)], scores=scores).motifs
        assert motif.width <= 8
        assert likeness(motif, site) > 0.75


def test_a_motif_that_does_not_go_with_binding_keeps_its_matrix(rng):
    result = fitted(random_texts(rng, 300, 60), [soft("TGCATGCA")], random_texts(rng, 300, 60))
    assert np.array_equal(result.motifs[0].probabilities, soft("TGCATGCA"))


def test_the_fit_favours_the_variant_that_the_controls_lack(rng):
    bound = [
        text
        for word in ("TGCGATCCA", "TGCGTTCCA")
        for text in planted(rng, random_texts(rng, 600, 60), word, 1.0, False)
    ]
    unbound = planted(rng, random_texts(rng, 1200, 60), "TGCGTTCCA", 0.8, both_strands=False)
    (motif,) = fitted(bound, [soft("TGCGWTCCA")], unbound).motifs
    assert motif.width == 9
    assert motif.probabilities[4, 0] > 3 * motif.probabilities[4, 3]


def test_a_motif_drifts_neither_to_another_nor_to_the_composition(rng):
    texts = random_texts(rng, 1500, 60, shares=[0.2, 0.3, 0.3, 0.2])
    texts = planted(rng, planted(rng, texts, "TGACTCAG", 0.6, False), "TGACGTTA", 0.08, False)
    common, rare = fitted(texts, [soft("TGACTCAG"), soft("TGACGTTA")], random_texts(rng, 1500, 60)).motifs
    assert rare.width == 8
    assert np.sort(common.information)[:-8].sum() < 0.3
    assert min(likeness(common, "TGACTCAG"), likeness(rare, "TGACGTTA")) > 0.97


def test_refine_fits_a_users_motifs_and_keeps_their_names(motifsmith, rng, tmp_path):
    texts = planted(rng, random_texts(rng, 400, 60), "TGCGATCCA", 0.6)
    mine = Motif(probabilities=soft("CGATC"), id="mine", name="Abc1", log_evalue=2.0, n_sites=20)
    write_motifs(tmp_path / "mine.json", MotifSet(motifs=[mine]))
    fasta = write_fasta(tmp_path / "s.fa", texts)
    motifsmith("refine", fasta, "--motifs", tmp_path / "mine.json", "--fit-only", "-o", tmp_path / "new.json")
    (new,) = read_motifs(tmp_path / "new.json").motifs
    assert (new.id, new.name, new.log_evalue) == ("mine", "Abc1", 2.0)
    assert new.width >= 7 and likeness(new, "TGCGATCCA") > likeness(mine, "TGCGATCCA") + 0.1


@pytest.mark.parametrize("options", [(), ("--method", "xxmotif", "--fit", "always")])
def test_reads_with_constant_flanks_give_their_motif_and_its_accuracy(motifsmith, rng, tmp_path, options):
    for name, inserts in (
        ("late", planted(rng, random_texts(rng, 300, 20), "TGCGATCCA", 0.6) * 2),
        ("early", random_texts(rng, 600, 20)),
    ):
        reads = [f"GGGAGACTCAGT{text}TCGATTGCCATGTTAGGCAT" for text in inserts]
        (tmp_path / f"{name}.fq").write_text("".join(f"@r{i}\n{read}\n+\n{'I' * 52}\n" for i, read in enumerate(reads)))
    motifsmith("discover", tmp_path / "late.fq", "--control", tmp_path / "early.fq", *options, "-o", tmp_path / "out")
    assert likeness(read_motifs(tmp_path / "out/motifs.meme").motifs[0], "TGCGATCCA") > 0.95
    assert float(rows_of(tmp_path / "out/prediction.tsv")[0]["auroc"]) == pytest.approx(0.8, abs=0.04)
    page = (tmp_path / "out/report.html").read_text()
    assert "start with GGGAGACTCAGT" in page
    assert "saw them all" in page
