import numpy as np

from motifsmith.benchmarks.experiments.general import conserved_sites
from motifsmith.benchmarks.experiments.grisotto import planted_priors, promoter_priors
from samples import planted, random_texts, write_fasta


def test_a_prior_on_either_planted_motif_puts_it_first():
    (table,) = planted_priors.run(planted_priors.Parameters(methods=("grisotto",), sets=2), 1)
    assert dict(table.rows)["A first, prior on A"] == dict(table.rows)["B first, prior on B"] == 2


def test_conserved_sites_are_counted_with_and_without_their_orthologues():
    (table,) = conserved_sites.run(conserved_sites.Parameters(sites=(0, 15), sets=1, sequences=30, length=50), 1)
    assert table.rows == [[0, "no", 1, 0, 0], [0, "yes", 1, 0, 0], [15, "no", 1, 1, 1], [15, "yes", 1, 1, 1]]


def test_promoter_cases_are_judged_against_their_own_answers(tmp_path):
    rng = np.random.default_rng(1)
    write_fasta(tmp_path / "bound.fa", planted(rng, random_texts(rng, 30, 100), "TGACTCAG", 0.8))
    write_fasta(tmp_path / "control.fa", random_texts(rng, 60, 100))
    marks = random_texts(rng, 60, 100, "01")
    (tmp_path / "marks").write_text("".join(f">s{i}\n{text}\n" for i, text in enumerate(marks)))
    cases = (f"promoter\t{word}\tbound.fa\tcontrol.fa\t{word}\n" for word in ("TGACTCAG", "CCCCCCCCCCCC"))
    (tmp_path / "cases.tsv").write_text("suite\tname\tfasta\tcontrol\texpected\n" + "".join(cases))
    summary, by_case = promoter_priors.run(promoter_priors.Parameters(tmp_path, "marks"), 1)
    assert {row[1:3] for row in summary.rows} == {(1, 1)} and min(by_case.rows[0][1:]) > 0.9
