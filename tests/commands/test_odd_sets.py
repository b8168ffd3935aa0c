"""Every method on sets at the edge of what it can search, and on motifs that are not its own."""

from dataclasses import replace

import numpy as np
import pytest

from motifsmith.formats.motifs.any_format import read_motifs, write_motifs
from motifsmith.options.stages import STAGES
from samples import planted, random_texts, reverse_text, rows_of, write_fasta
from sheets import RESULT_FILES

WORD = "GGATCTCA"
AT_WORD = "TTATAATATT"

pytestmark = [pytest.mark.parametrize("method", STAGES), pytest.mark.filterwarnings("error::RuntimeWarning")]

NOTHING_TO_FIND = {
    "all N": lambda rng: ["N" * 50] * 20,
    "one base": lambda rng: ["A"],
    "one letter": lambda rng: ["A" * 60] * 20,
    "two sequences": lambda rng: random_texts(rng, 2, 60),
    "shorter than any motif": lambda rng: random_texts(rng, 40, 3),
    "broken by N": lambda rng: ["N".join(random_texts(rng, 12, 3)) for _ in range(20)],
    "no G or C": lambda rng: random_texts(rng, 40, 50, "AT"),
}
# The sequences, and the word in them.
SOMETHING_TO_FIND = {
    "no G or C": lambda rng: (planted(rng, random_texts(rng, 150, 40, "AT"), AT_WORD, 0.9), AT_WORD),
    "10 nt": lambda rng: (planted(rng, random_texts(rng, 200, 10), WORD, 0.5), WORD),
    "half too short": lambda rng: (planted(rng, random_texts(rng, 60, 40), WORD, 0.8) + random_texts(rng, 60, 4), WORD),
}


def sites_in(folder):
    rows = (line.split("\t") for line in (folder / "sites.bed").read_text().splitlines() if not line.startswith("#"))
    return {(int(name[1:]), int(start), int(end), strand) for name, start, end, _, _, strand in rows}


def holds(motif, word):
    """Whether the likeliest bases spell the word on either strand, but for two bases at its ends."""
    spelled = "".join("ACGT"[base] for base in motif.probabilities.argmax(axis=1))
    return any(part in text for part in (word[:-2], word[1:-1], word[2:]) for text in (spelled, reverse_text(spelled)))


@pytest.fixture
def discover(motifsmith, tmp_path, method):
    def run(texts, *options):
        fasta, out = write_fasta(tmp_path / "s.fa", texts), tmp_path / "out"
        motifsmith("discover", fasta, "-o", out, "--method", method, "--threads", 1, *options)
        assert {*RESULT_FILES, "run.json"} - {"logos.png"} <= {path.name for path in out.iterdir()}
        return out

    return run


@pytest.mark.parametrize("name", NOTHING_TO_FIND)
def test_a_set_without_a_motif_gives_every_file_and_no_motif(discover, name):
    out = discover(NOTHING_TO_FIND[name](np.random.default_rng(1)))
    assert [row for row in rows_of(out / "motifs.tsv") if row["status"] == "significant"] == []
    assert "MOTIF" not in (out / "motifs.meme").read_text()


def test_a_tiny_set_on_one_strand_with_a_tinier_control(discover, tmp_path):
    texts = random_texts(np.random.default_rng(2), 3, 12)
    out = discover(texts, "--rna", "--control", write_fasta(tmp_path / "c.fa", ["ACG"]))
    assert "MOTIF" not in (out / "motifs.meme").read_text()


@pytest.mark.parametrize("name", SOMETHING_TO_FIND)
def test_a_motif_is_found_in_an_odd_set(discover, name):
    texts, word = SOMETHING_TO_FIND[name](np.random.default_rng(3))
    out = discover(texts, "--null-runs", 0, "--n-motifs", 1)
    (motif,) = read_motifs(out / "motifs.meme").motifs
    assert holds(motif, word), motif.consensus()
    sites = sites_in(out)
    assert len(sites) > 30
    assert all(0 <= start < end <= len(texts[index]) for index, start, end, _ in sites)


@pytest.fixture
def peaks(tmp_path):
    rng = np.random.default_rng(4)
    return planted(rng, random_texts(rng, 80, 40), WORD, 0.8)


def test_the_reverse_complement_mirrors_the_sites(discover, motifsmith, tmp_path, peaks):
    """Of the same motif: a search may end with other flanks on the other strand."""
    out = discover(peaks, "--null-runs", 0, "--n-motifs", 1)
    fasta = write_fasta(tmp_path / "reverse.fa", map(reverse_text, peaks))
    motifsmith("report", fasta, "--motifs", out / "motifs.json", "--n-motifs", 1, "-o", tmp_path / "reverse")
    other = {"+": "-", "-": "+"}
    mirrored = {(index, 40 - end, 40 - start, other[strand]) for index, start, end, strand in sites_in(out)}
    assert len(mirrored) >= 60
    assert sites_in(tmp_path / "reverse") == mirrored


@pytest.mark.parametrize("source", [*STAGES, "jaspar"])
def test_later_stages_take_any_seeds(motifsmith, tmp_path, peaks, method, source):
    fasta, motifs = write_fasta(tmp_path / "s.fa", peaks), tmp_path / "seeds"
    if source == "jaspar":
        counts = (f"{base} [{' '.join('17' if base == each else '1' for each in WORD)}]\n" for base in "ACGT")
        motifs.write_text(">MA1 factor\n" + "".join(counts))
    else:
        motifsmith("seed", fasta, "--method", source, "--n-motifs", 1, "--threads", 1, "-o", motifs)
    if source == "xxmotif":
        # It gives hundreds, and each costs the next method a fit.
        seeds = read_motifs(motifs)
        write_motifs(motifs, replace(seeds, motifs=seeds.motifs[:5]))
    for stage in STAGES[method][1:]:
        given, motifs = motifs, tmp_path / stage
        motifsmith(stage, fasta, "--motifs", given, "--method", method, "--n-motifs", 1, "--threads", 1, "-o", motifs)
    found = read_motifs(motifs)
    assert found.method == method
    assert holds(found.motifs[0], WORD), found.motifs[0].consensus()
