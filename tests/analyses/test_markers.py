"""A motif that marks few of the sequences keeps its sites there, though the others hold more matches by chance."""

import numpy as np
import pytest

from gene_models import Model, genbank
from motifsmith.analyses.markers import merge_markers, search_groups
from motifsmith.formats.motifs.any_format import write_motifs
from motifsmith.matching.site_calls import call_sites
from motifsmith.model.dataset import Dataset
from motifsmith.model.groups import Groups
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.options.settings import DiscoverySettings
from samples import planted, random_texts, rows_of, sequences_of

N_MARKED, N_SEQUENCES, LENGTH = 60, 3600, 60
# A quarter of the sites are the matrix's best word.
STEM, LAST = "AGATAC", [0.22, 0.3, 0.24, 0.24]
MOTIF = Motif(id="m", probabilities=np.vstack([0.96 * Motif.from_word(STEM).probabilities + 0.01, LAST]))


@pytest.fixture(scope="module")
def texts():
    rng = np.random.default_rng(0)
    marked = [planted(rng, random_texts(rng, N_MARKED // 4, LENGTH), STEM + base, 1) for base in "ACGT"]
    return [*np.concatenate(marked), *random_texts(rng, N_SEQUENCES - N_MARKED, LENGTH)]


def test_a_markers_cut_off_suits_its_group(texts):
    data = Dataset(sequences=sequences_of(*texts))
    groups = Groups({"few": (few := np.arange(N_SEQUENCES) < N_MARKED), "many": ~few}, few | ~few)

    def search(each):
        return MotifSet(method="auto", motifs=[MOTIF] * (len(each.sequences) == N_MARKED))

    def n_marked_with_site(motif):
        owners = data.sequences.sequence_of(call_sites(data, motif).sites.positions)
        return len(set(owners[owners < N_MARKED]))

    (marker,) = merge_markers(data, groups, search_groups(data, groups, groups.names, search), DiscoverySettings())
    assert n_marked_with_site(MOTIF) < N_MARKED / 2
    assert n_marked_with_site(marker) == N_MARKED
    assert marker.statistics["share_in_that_group"] == 1
    assert marker.statistics["share_in_other_groups"] < 0.1


@pytest.mark.parametrize("comparison", ["--groups=genes", "--score-column=score"])
def test_enrich_lists_the_genes_that_make_a_motif_enriched(motifsmith, texts, tmp_path, monkeypatch, comparison):
    monkeypatch.chdir(tmp_path)
    spans = [((LENGTH + 30) * i + LENGTH, (LENGTH + 30) * (i + 1)) for i in range(N_SEQUENCES)]
    models = [Model(f"G{i}", f"s{i}", "+", span, [[span]]) for i, span in enumerate(spans)]
    (tmp_path / "a.gb").write_text(genbank(models, "".join(text + "ATG" * 10 for text in texts)))
    rows = (f"s{i}\t{'few' if i < N_MARKED else 'many'}\t{-i}\n" for i in range(N_SEQUENCES))
    (tmp_path / "genes").write_text("gene\tgroup\tscore\n" + "".join(rows))
    write_motifs(tmp_path / "m.meme", MotifSet(motifs=[MOTIF]), "meme")
    motifsmith("enrich", "genes", "--annotation=a.gb", "--known=m.meme", comparison, "-o", "out")
    assert {f"s{i}" for i in range(N_MARKED)} <= {row["symbol"] for row in rows_of(tmp_path / "out/genes.tsv")}
