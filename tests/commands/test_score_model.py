import json

import numpy as np
import pytest

import motifsmith as package
from motifsmith.matching import prediction
from motifsmith.model.motif import Motif
from samples import planted, random_texts, reverse_text, rows_of, write_fasta

WORD = "TGACTCAGC"


@pytest.fixture(scope="module")
def training():
    rng = np.random.default_rng(0)
    bound = planted(rng, planted(rng, random_texts(rng, 300, 50), "CCGATAAG", 0.6), WORD, 0.6)
    return bound, random_texts(rng, 300, 50)


@pytest.fixture(scope="module", params=[False, True], ids=["dna", "rna"])
def model(request, training):
    motifs = [Motif.from_word(WORD, id="long"), Motif.from_word("CAGC", id="short")]
    return package.train_model(training[0], motifs, control=training[1], rna=request.param)


@pytest.fixture
def stored(model, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    model.write("model.json")
    return json.loads((tmp_path / "model.json").read_text())


def slow_prediction(stored, text):
    """The formula of the manual, from the stored file alone."""
    strands, known = [text, reverse_text(text)][: 1 + stored["both_strands"]], len(text) - text.count("N")
    total = stored["intercept"] + sum(weight * text.count(key) / known for key, weight in stored["composition"].items())
    for motif in stored["motifs"]:
        matrix = motif["log_odds"]
        width, free = len(matrix), len(matrix) // 4
        padded = ["N" * free + each + "N" * free for each in strands]
        windows = [each[i : i + width] for each in padded for i in range(len(each) - width + 1)]
        odds = [
            np.exp(
                sum(row["ACGT".index(base)] for row, base in zip(motif["log_odds"], each, strict=True) if base != "N")
            )
            for each in windows
            if "N" not in each[free : width - free]
        ]
        total += motif["weight"] * np.log1p(motif["level"] * np.mean(odds or 0))
    codes = np.arange(4**8)
    complements = sum((3 - (codes >> 2 * place & 3)) << 2 * (7 - place) for place in range(8))
    first = np.minimum(codes, complements) if stored["both_strands"] else codes
    weights = np.array(stored["words"]["weights"])[np.searchsorted(np.unique(first), first)]
    words = [text[i : i + 8].translate(str.maketrans("ACGT", "0123")) for i in range(len(text) - 7)]
    found = [weights[int(word, 4)] for word in words if "N" not in word]
    return total + stored["words"]["unit"] * sum(found) / max(len(found), 1) ** 0.5


def test_predictions_follow_the_manuals_formula_at_any_length(motifsmith, model, stored, tmp_path):
    rng = np.random.default_rng(1)
    texts = ["A", "ACGTCG", WORD, f"NN{WORD}NACG", *random_texts(rng, 2, 300, "ACGTN", [0.245] * 4 + [0.02])]
    expected = [slow_prediction(stored, text) for text in texts]
    assert model.predict(texts) == pytest.approx(expected, abs=1e-9)
    done = motifsmith("score", write_fasta(tmp_path / "s.fa", [*texts, "NNN", "N"]), "--model=model.json", "-o", "t")
    *cells, masked, last = (row["prediction"] for row in rows_of(tmp_path / "t"))
    assert [float(cell) for cell in cells] == pytest.approx(expected, abs=1e-6)
    assert last == "NA" and "no sequence in 1 row" in done.err and "only Ns in 1 sequence" in done.err
    background = stored["intercept"] + sum(stored["composition"][base] for base in "ACGT") / 4
    assert float(masked) == pytest.approx(background, abs=1e-6)
    assert "6 sequences are under a third or over three times the model's 50 bases" in done.err


def test_a_model_read_back_predicts_and_writes_the_same_bytes(model, stored, training, tmp_path):
    again = package.read_model("model.json")
    assert again.predict(training[0], threads=2).tobytes() == model.predict(training[0], threads=1).tobytes()
    assert model.predict(training[0][7:8])[0] == model.predict(training[0])[7]
    again.write("again.json")
    assert (tmp_path / "again.json").read_bytes() == (tmp_path / "model.json").read_bytes()


def test_a_contribution_is_the_mean_loss_from_changing_the_base(model, monkeypatch):
    monkeypatch.setattr(prediction, "_STRETCH", 13)
    text = f"CGTTAGCATCGGANC{WORD}GCGTATTACGGCATCGATTACGGATATATCGGCGATCGTATG"
    changed = [text[:i] + base + text[i + 1 :] for i in range(len(text)) for base in "ACGT"]
    expected = (model.predict([text]) - model.predict(changed).reshape(-1, 4)).sum(axis=1) / 3
    expected[text.index("N")] = np.nan
    assert model.contributions(["ACGTACGTAA", text])[1] == pytest.approx(expected, abs=1e-6, nan_ok=True)


def test_the_track_of_peaks_is_sorted_and_averages_overlaps(motifsmith, model, stored, training, tmp_path):
    text = "".join(training[0][:4])
    (tmp_path / "g.fa").write_text(f">chr1\n{text}\n")
    (tmp_path / "p.bed").write_text("chr1\t100\t150\tb\t0\t+\nchr1\t10\t60\ta\t0\t+\nchr1\t140\t190\tc\t0\t+\n")
    motifsmith("score", "p.bed", "--genome=g.fa", "--model=model.json", "--contributions-output=track", "-o", "t")
    assert [row["sequence"] for row in rows_of(tmp_path / "t")] == ["b", "a", "c"]
    a, b, c = model.contributions([text[10:60], text[100:150], text[140:190]])
    starts, values = np.loadtxt(tmp_path / "track", usecols=(1, 3)).T
    assert starts.tolist() == [*range(10, 60), *range(100, 190)]
    assert values == pytest.approx([*a, *b[:40], *(b[40:] + c[:10]) / 2, *c[10:]], abs=1e-4)


def test_discover_report_and_model_train_write_one_model(motifsmith, training, tmp_path):
    data = write_fasta(tmp_path / "s.fa", training[0]), "--control", write_fasta(tmp_path / "c.fa", training[1])
    motifsmith("discover", *data, "--threads=2", "-o", tmp_path / "a")
    motifsmith("report", *data, "--motifs", tmp_path / "a/motifs.json", "--threads=1", "-o", tmp_path / "b")
    motifsmith("model-train", *data, "--motifs", tmp_path / "a/motifs.json", "-o", tmp_path / "model.json")
    assert len({(tmp_path / folder / "model.json").read_bytes() for folder in ("a", "b", ".")}) == 1
    motifsmith("discover", *data, "--no-train-model", "-o", tmp_path / "a")
    assert not (tmp_path / "a/model.json").exists()


def test_against_shuffles_the_page_and_score_both_warn(motifsmith, training, tmp_path):
    fasta = write_fasta(tmp_path / "s.fa", training[0])
    motifsmith("discover", fasta, "-o", tmp_path / "out")
    assert "learns what any genome looks like" in (tmp_path / "out/report.html").read_text()
    assert "trained against shuffles" in motifsmith("score", fasta, "--model", tmp_path / "out/model.json").err


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda m: m.update(version=99), "version 99"),
        (lambda m: m.pop("intercept"), "lacks the member 'intercept'"),
        (lambda m: m["words"]["weights"].pop(), "weights for"),
        (lambda m: m["motifs"][1]["log_odds"][0].pop(), "motif 2 has a column without four numbers"),
        (lambda m: m["motifs"][0].update(weight="high"), "'weight' of motif 1 is of the wrong type"),
    ],
)
def test_a_damaged_model_is_refused_in_one_line(motifsmith, stored, tmp_path, damage, message):
    damage(stored)
    (tmp_path / "model.json").write_text(json.dumps(stored))
    (line,) = motifsmith(
        "score", write_fasta(tmp_path / "s.fa", [WORD]), "--model=model.json", status=1
    ).err.splitlines()
    assert "model.json" in line and message in line
