import numpy as np
import pytest

from motifsmith.benchmarks.experiments.cermit import ranked_sets
from motifsmith.benchmarks.experiments.general import aligned_promoters
from motifsmith.benchmarks.experiments.grisotto import grisotto_priors
from motifsmith.benchmarks.experiments.xxmotif import core_promoters, yeast_orders
from motifsmith.errors import DataError
from samples import planted, random_texts, write_fasta


@pytest.fixture
def folder(tmp_path):
    rng = np.random.default_rng(0)
    texts = planted(rng, random_texts(rng, 30, 40), "TGACGTCA", 1.0) + random_texts(rng, 220, 40)
    write_fasta(tmp_path / "all.fa", texts)
    records = (tmp_path / "all.fa").read_text().splitlines(keepends=True)
    (tmp_path / "bound.fa").write_text("".join(records[:60]))
    (tmp_path / "unbound.fa").write_text("".join(records[60:]))
    (tmp_path / "scores.tsv").write_text("".join(f"s{i}\t{rng.normal() + 4 * (i < 30):.3f}\n" for i in range(250)))
    (tmp_path / "track.txt").write_text("".join(f">s{i}\n{' '.join('01' * 20)}\n" for i in range(250)))
    rows = [
        "suite name fasta control scores flags expected",
        "promoter a bound.fa unbound.fa   TGACGTCA",
        "scored b all.fa  scores.tsv --rna UGACGUCA",
    ]
    (tmp_path / "cases.tsv").write_text("".join(row.replace(" ", "\t") + "\n" for row in rows))
    return tmp_path


def test_a_planted_word_is_a_success_in_each_experiment(folder):
    counts, seeds = ranked_sets.run(ranked_sets.Parameters(folder), 1)
    assert [row[1:5] for row in counts.rows] == [["published", 1, 1, 1], ["tuned", 1, 1, 1]]
    assert seeds.rows[0][4] >= 0.99 * seeds.rows[0][2] > 10
    (priors,) = grisotto_priors.run(grisotto_priors.Parameters(folder, "track.txt"), 1)
    assert [row[2:5] for row in priors.rows] == [[1, 1, 1]] * 8
    (orders,) = yeast_orders.run(yeast_orders.Parameters(folder, (0, 8), ("tuned",), orthologs=None), 1)
    assert [row[2:6] for row in orders.rows] == [[0, 1, 1, 1], [8, 1, 1, 1]]
    (core,) = core_promoters.run(core_promoters.Parameters(folder / "bound.fa", variants=("tuned",)), 1)
    assert {row[0]: row[-1] for row in core.rows if row[-1]} == {"CREB": 1}


def test_ranked_promoters_are_searched_with_and_without_orthologues(folder):
    (folder / "cases.tsv").write_text((folder / "cases.tsv").read_text().replace("--rna", ""))
    texts = (folder / "all.fa").read_text().splitlines()[1::2]
    # The other species has lost the sites, so conservation must lose the word.
    blocks = (
        f"a\ns own.s{i} 0 40 + 40 {text}\ns other.s{i} 0 40 + 40 {text.replace('TGACGTCA', 'TTTTTTTT')}\n\n"
        for i, text in enumerate(texts)
    )
    (folder / "all.maf").write_text("##maf version=1\n" + "".join(blocks))
    counts, _ = ranked_sets.run(ranked_sets.Parameters(folder, "all.fa", "all.maf"), 1)
    assert [(row[0], row[3]) for row in counts.rows] == [("promoters", 1)] * 2 + [("promoters with orthologues", 0)] * 2


def test_an_unknown_motif_is_named(folder):
    (folder / "cases.tsv").write_text((folder / "cases.tsv").read_text().replace("UGACGUCA", "MA0001.1"))
    with pytest.raises(DataError, match=r"MA0001\.1 is neither"):
        ranked_sets.run(ranked_sets.Parameters(folder), 1)


def test_promoters_are_searched_with_and_without_their_alignment(folder):
    texts = (folder / "all.fa").read_text().splitlines()[1::2]
    (folder / "aligned.fa").write_text("".join(f">s{i}\n{text}\n>other\n{text}\n" for i, text in enumerate(texts)))
    (table,) = aligned_promoters.run(aligned_promoters.Parameters(folder, ("auto",), "all.fa", "aligned.fa"), 1)
    assert table.rows == [["auto", "no", 1, 1, 1], ["auto", "yes", 1, 1, 1]]
