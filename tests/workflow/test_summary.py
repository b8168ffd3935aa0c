import re

import numpy as np

from motifsmith.commands._examples import write_inputs
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.workflow.summary import Result, read_result, write_summary
from samples import random_texts, rows_of


def summary(folder, results):
    write_summary(results, folder / "summary.html", folder / "summary.tsv", folder / "families.tsv")
    return " ".join((folder / "summary.html").read_text().split())


def searched(name, words, **known):
    motifs = MotifSet(method="auto").numbered(Motif.from_word(word, log_evalue=-50.0) for word in words)
    row = {
        "reported": "yes",
        "share": "0.5",
        "expected_share": "0.1",
        "known_id": "NA",
        "status": "significant",
    } | known
    return Result(name, "", motifs, list(row), [row] * len(words))


def test_every_samples_best_motif_is_shown_and_what_is_left_out_is_said(tmp_path):
    rng = np.random.default_rng(0)
    results = [searched(f"s{number}", random_texts(rng, 3, 20)) for number in range(60)]
    page = summary(tmp_path, [*results, searched("nothing", [])])
    assert re.findall(r"<title>(s\d+): motif_1, in 50%", page) == [each.name for each in results]
    assert "120 more families are left out" in page
    assert "have no column: nothing" in page
    assert len(rows_of(tmp_path / "families.tsv")) == 180


def test_a_weak_match_is_marked_and_names_no_row(tmp_path):
    page = summary(tmp_path, [searched(name, ["TGACTCA"], known_id="K", known_name="ZNF9") for name in "ab"])
    assert page.count("weak match") == 2
    assert {row["family"] for row in rows_of(tmp_path / "families.tsv")} == {"TGACTCA"}


def test_a_known_motif_named_like_a_formula_stays_text(motifsmith, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_inputs()
    (tmp_path / "known.txt").write_text("=JUN\tTGACTCAG\n")
    motifsmith("enrich", "sequences.fa", "--known", "known.txt", "-o", "out")
    page = summary(tmp_path, [read_result("a", "", tmp_path / "out/enriched.meme", tmp_path / "out/families.tsv")])
    assert "<b>=JUN</b>" in page
    assert [(row["family"], row["motif"]) for row in rows_of(tmp_path / "families.tsv")] == [("'=JUN", "'=JUN")]
