import gzip
import itertools
import os
import re
import threading

import numpy as np
import pysam
import pytest

from motifsmith.model.regions import Regions, Steps
from motifsmith.prepare import density
from motifsmith.prepare.regions import best_overlapping, merged
from samples import random_texts, reverse_text, two_bit

WORD = "TGACGCATC"
LENGTH = 60_000
SITES = [(name, place) for name in ("chr1", "chr2") for place in range(1000, 59_000, 2900)]


def fasta_text(genome, width=60):
    return "".join(
        f">{name} a description\n" + "".join(text[i : i + width] + "\n" for i in range(0, len(text), width))
        for name, text in genome.items()
    )


def records(text):
    return dict(record.split() for record in text.split(">")[1:])


@pytest.fixture(scope="module")
def genome():
    """WORD lies at each of SITES, on alternate strands."""
    texts = dict(zip(("chr1", "chr2"), random_texts(np.random.default_rng(1), 2, LENGTH), strict=True))
    for i, (name, place) in enumerate(SITES):
        texts[name] = texts[name][:place] + (reverse_text(WORD) if i % 2 else WORD) + texts[name][place + len(WORD) :]
    return texts


@pytest.fixture
def write(tmp_path):
    def write(name, rows):
        text = rows if isinstance(rows, str) else "".join("\t".join(map(str, row)) + "\n" for row in rows)
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


@pytest.fixture
def regions(motifsmith, genome, write, tmp_path):
    """Run the tool, and give its result with the sequences and the scores by name."""

    def run(peaks, *options, status=0):
        peaks = write("peaks", peaks) if isinstance(peaks, list) else peaks
        fasta, table = write("genome.fa", fasta_text(genome)), tmp_path / "scores.tsv"
        result = motifsmith("regions", peaks, "--genome", fasta, "--scores-output", table, *options, status=status)
        result.sequences = records(result.out)
        lines = table.read_text().splitlines()[1:] if not status else []
        result.scores = {name: float(score) for name, score in map(str.split, lines)}
        return result

    return run


@pytest.mark.parametrize(
    "form",
    ["plain", "indexed", "stale index", "gzip", "bgzip", "2bit", "ragged", "CRLF", "UTF-16", "comments", "numbered"],
)
def test_each_form_of_genome_gives_the_same_bases_and_its_folder_is_untouched(
    form, motifsmith, genome, write, tmp_path
):
    path, text = tmp_path / "shared" / "genome.dat", fasta_text(genome)
    path.parent.mkdir()
    content = {
        "gzip": gzip.compress(text.encode()),
        "2bit": two_bit(genome),
        "ragged": text.replace("GG\n", "GG").lower().encode(),
        "CRLF": text.replace("\n", "\r\n").encode(),
        "UTF-16": text.encode("utf-16"),
        "comments": ("; a genome\n" + text.replace("description\n", "description\n; and a remark\n")).encode(),
        "numbered": re.sub("(?m)^(?=[ACGT])", lambda line: f"{line.start():9} ", text).encode(),
    }
    if "index" in form:
        path.write_text(text if form == "indexed" else fasta_text(genome, 50))
        pysam.faidx(str(path))
        os.utime(f"{path}.fai", (2**31, 2**31) if form == "indexed" else (0, 0))
    with pysam.BGZFile(str(path), "wb") if form == "bgzip" else path.open("wb") as stream:
        stream.write(content.get(form, text.encode()))
    before = {each: each.read_bytes() for each in path.parent.iterdir()}
    peaks = write("p", [("chr1", 0, 130, "a", 2, "+"), ("chr2", LENGTH - 77, LENGTH, "b", 1, "-")])
    path.parent.chmod(0o555)
    found = records(motifsmith("regions", peaks, "--genome", path, "--one-strand").out)
    path.parent.chmod(0o755)
    assert found == {"chr1:0-130(+)": genome["chr1"][:130], "chr2:59923-60000(-)": reverse_text(genome["chr2"][-77:])}
    assert {each: each.read_bytes() for each in path.parent.iterdir()} == before


def test_widths_merging_top_and_blacklist(regions, write):
    rows = [("chr1", 100, 500, 5, 200), ("chr1", 300, 700, 9, 60), ("chr2", 1000, 1300, 7, 10)]
    peaks = [(name, start, end, ".", 0, ".", signal, -1, -1, offset) for name, start, end, signal, offset in rows]
    assert regions(peaks).scores == {"chr1:250-411": 9, "chr2:960-1061": 7}
    assert list(regions(peaks, "--no-merge").scores) == ["chr1:310-411", "chr2:960-1061", "chr1:250-351"]
    assert list(regions(peaks, "--region-width", 0).scores) == ["chr1:100-700", "chr2:1000-1300"]
    assert list(regions(peaks, "--region-width", 20, "--top", 1).scores) == ["chr1:350-370"]
    assert list(regions(peaks, "--top", 1, "--low-is-bound").scores) == ["chr1:250-351"]
    blacklist = write("black", [("chr1", 410, 420), ("chr2", 1061, 1070), ("chrY", 1, 9)])
    assert list(regions(peaks, "--top", 1, "--blacklist", blacklist).scores) == ["chr2:960-1061"]
    assert regions([("chr1", 100, 500)] * 2, "--no-merge").scores == {"chr1:100-500": 0}


def test_rna_keeps_the_strands_apart(regions, genome):
    found = regions(
        [("chr1", 10, 40, "a", 1, "+"), ("chr1", 20, 50, "b", 2, "-"), ("chr2", 0, 9, "c", 0, ".")], "--rna"
    )
    assert found.sequences["chr1:20-50(-)"] == reverse_text(genome["chr1"][20:50]).replace("T", "U")
    assert list(found.sequences) == ["chr1:20-50(-)", "chr1:10-40(+)", "chr2:0-9"]
    assert "no strand is given for 1 of the regions" in found.err


def test_a_table_scores_the_peaks_by_their_names(regions, write):
    table = write("t", [("gene", "logFC"), ("b", 2.5), ("a", -1)])
    found = regions([("chr1", 10, 40, "a"), ("chr2", 20, 50, "b")], "--scores", table, "--low-is-bound")
    assert found.scores == {"chr1:10-40": 1, "chr2:20-50": -2.5}


def test_other_spellings_are_matched_and_ends_are_clipped(regions):
    found = regions([("1", 5, 6), ("2", LENGTH - 30, LENGTH + 30), ("2", LENGTH + 5, LENGTH + 50)])
    assert list(found.sequences) == ["chr1:0-56", "chr2:59970-60000"]
    assert "'1' is 'chr1'" in found.err
    assert "3 of 3 regions pass a chromosome's end, 1 of them wholly" in found.err


def test_a_few_unknown_chromosomes_are_left_out_and_many_stop_the_run(regions):
    peaks = [("chr1", 100 * i, 100 * i + 50) for i in range(20)]
    assert "1 of 21 regions lie on chromosomes" in regions([*peaks, ("chrUn", 1, 50)]).err
    message = regions([*peaks[:2], ("NC_001133", 1, 50)], status=1).err
    assert "'NC_001133'" in message
    assert "'chr1', 'chr2'" in message


def test_nothing_usable_stops_with_the_reason(regions, write, motifsmith):
    assert "right genome" in regions([("chr1", 70_000, 70_100)], status=1).err
    assert "blacklist covers" in regions([("chr1", 5, 50)], "--blacklist", write("b", [("chr1", 0, 9)]), status=1).err
    assert "--top needs scores" in regions([("chr1", 5, 50), ("chr2", 5, 50)], "--top", 1, status=1).err
    assert "--control-output" in regions([("chr1", 5, 50)], "--genome-controls", status=2).err
    peaks = write("p", [("chr1", 5, 50)])
    assert "not a genome" in motifsmith("regions", peaks, "--genome", peaks, status=1).err
    assert "--top needs --genome" in motifsmith("regions", peaks, "--top", 3, status=2).err


def test_peaks_may_come_through_a_pipe(regions, tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_text, args=["chr1\t5\t50\n"], daemon=True).start()
    assert list(regions(pipe).sequences) == ["chr1:5-50"]


def test_candidates_from_open_chromatin_or_an_ensemble(regions, write):
    peaks = [("chr1", 100, 200, 8), ("chr1", 1000, 1100, 4)]
    others = write("others", [("chr1", 150, 300, 2), ("chr2", 500, 600, 9), ("chr2", 900, 950, 1)])
    opened = regions(peaks, "--open-chromatin", others).scores
    assert opened == {"chr1:150-300": 6, "chr2:500-600": 0, "chr2:900-950": 0}
    ensemble = regions(peaks, "--ensemble", others, "--top", 2).scores
    assert ensemble == {"chr1:100-300": 6, "chr1:1000-1100": 2, "chr2:500-600": 0}


def test_overlaps_and_merging_agree_with_a_comparison_of_all_pairs():
    rng = np.random.default_rng(2)

    def draw():
        starts = rng.integers(0, 600, 80)
        ends = starts + rng.integers(1, 8, 80) ** 2
        return Regions.of(rng.choice(["a", "b"], 80), starts, ends, rng.integers(-1, 2, 80), scores=rng.random(80))

    def touch(a, b):
        return a[0] == b[0] and a[1] < b[2] and b[1] < a[2] and a[3] * b[3] >= 0

    def bases(regions):
        return [(name, strand, i) for name, start, end, strand in regions.rows() for i in range(start, end)]

    ours, theirs = draw(), draw()
    pairs = list(zip(theirs.rows(), theirs.scores, strict=True))
    expected = [max((score for b, score in pairs if touch(a, b)), default=np.nan) for a in ours.rows()]
    assert best_overlapping(ours, theirs) == pytest.approx(expected, nan_ok=True)
    assert sorted(bases(merged(ours))) == sorted(set(bases(ours)))


def simulated_reads(rng, sites, per_site=60):
    """Reads of 36 bases from the ends of fragments of 120 that cover a site, among reads from anywhere."""
    fragments = [(name, place - int(rng.integers(120))) for name, place in sites for _ in range(per_site)]
    fragments += [(name, int(start)) for name in ("chr1", "chr2") for start in rng.integers(0, LENGTH - 120, 1500)]
    reads = [(name, start, "+") if rng.random() < 0.5 else (name, start + 84, "-") for name, start in fragments]
    return sorted((name, start, start + 36, "r", 0, strand) for name, start, strand in reads)


def write_bam(path, reads, flagged=()):
    with pysam.AlignmentFile(path, "wb", reference_names=["chr1", "chr2"], reference_lengths=[LENGTH] * 2) as bam:
        for flag, (name, start, _, _, _, strand) in [*((0, read) for read in reads), *flagged]:
            line = f"r\t{flag + 16 * (strand == '-')}\t{name}\t{start + 1}\t30\t36M\t*\t0\t0\t*\t*"
            bam.write(pysam.AlignedSegment.fromstring(line, bam.header))
    return path


def coverage_of(reads):
    steps = []
    for name in ("chr1", "chr2"):
        depth = np.zeros(LENGTH)
        for _, start, end, *_ in (read for read in reads if read[0] == name):
            depth[start:end] += 1
        edges = np.flatnonzero(np.diff(depth, prepend=-1, append=-1)).tolist()
        steps += [(name, a, b, float(depth[a])) for a, b in itertools.pairwise(edges)]
    return steps


def held(names):
    spans = [(name.split(":")[0], *map(int, name.split(":")[1].split("(")[0].split("-"))) for name in names]
    return [site for site in SITES if any(c == site[0] and start <= site[1] < end for c, start, end in spans)]


def test_bigwig_gives_the_regions_that_bedgraph_does(regions, tmp_path):
    coverage = coverage_of(simulated_reads(np.random.default_rng(3), SITES[::4]))
    pytest.importorskip("pybigtools").open(str(tmp_path / "c.bw"), "w").write(
        {"chr1": LENGTH, "chr2": LENGTH}, coverage
    )
    found, expected = regions(tmp_path / "c.bw"), regions(coverage)
    assert (found.out, found.scores) == (expected.out, expected.scores)


def test_bam_bed_and_coverage_give_the_same_regions(regions, write, tmp_path):
    reads = simulated_reads(np.random.default_rng(3), SITES[::4])
    duplicates = [(0x400, ("chr1", 2500, 0, 0, 0, "+"))] * 200
    bam = write_bam(tmp_path / "reads.dat", reads, duplicates)
    expected = regions(bam)
    assert held(expected.scores) == SITES[::4]
    assert len(expected.scores) == len(SITES[::4])
    for same in ([reads, "--input-kind", "reads"], [coverage_of(reads)]):
        found = regions(*same)
        assert (found.out, found.scores) == (expected.out, expected.scores)
    for options in (["--fragment-length", 120], ["--rna"], ["--region-width", 0]):
        found = regions(bam, *options)
        assert held(found.scores) == SITES[::4]
        assert found.scores == regions(reads, "--input-kind", "reads", *options).scores != expected.scores
    assert "--input-kind reads" in regions(reads).err


def test_the_second_read_of_a_pair_gives_the_strand_of_the_rna(regions, tmp_path):
    pair = [(0x41, ("chr1", 5000, 0, 0, 0, "+")), (0x81, ("chr1", 5020, 0, 0, 0, "-"))]
    (name,) = regions(write_bam(tmp_path / "pairs", [], pair * 9), "--rna").sequences
    assert name.endswith("(-)")


def test_a_control_removes_what_it_shares_and_reads_score_open_chromatin(regions, write, tmp_path):
    rng = np.random.default_rng(4)
    bam = write_bam(tmp_path / "ip", simulated_reads(rng, SITES[:8]))
    control = write("input", simulated_reads(rng, SITES[4:8]))
    assert held(regions(bam, "--control", control).scores) == SITES[:4]
    chromatin = write("open", [(name, place - 99, place + 99) for name, place in SITES])
    scores = regions(bam, "--control", control, "--open-chromatin", chromatin).scores
    assert len(scores) == len(SITES)
    assert held(list(scores)[:4]) == SITES[:4]
    assert sum(score > 0 for score in scores.values()) == 6
    assert "needs reads or coverage" in regions(chromatin, "--control", bam, status=1).err


def test_the_density_is_the_gaussian_one_in_chunks_of_any_size(monkeypatch):
    starts = np.append(np.random.default_rng(5).integers(0, 2970, 200), [1490] * 30)
    signal = density.Signal({0: {"c": Steps(starts, starts + 30, np.ones(230))}}, {"c": 3000})
    bases = (starts[:, None] + np.arange(30)).ravel()
    exact = np.exp(-0.5 * ((np.arange(3000)[:, None] - bases) / 20) ** 2).sum(axis=1) / (20 * np.sqrt(2 * np.pi))
    tiles = Regions.of("c", np.arange(0, 3000, 100), np.arange(100, 3001, 100))
    whole = density.with_highest_enrichment(tiles, signal, [], 20).scores
    assert whole == pytest.approx(exact.reshape(30, 100).max(axis=1) / (230 * 30 / 3000), rel=0.08)
    summits = density.call_peaks(signal, [], 20).summits.tolist()
    assert summits == pytest.approx([exact.argmax()], abs=3)
    monkeypatch.setattr(density, "_CHUNK_BINS", 47)
    assert density.with_highest_enrichment(tiles, signal, [], 20).scores.tolist() == whole.tolist()
    assert density.call_peaks(signal, [], 20).summits.tolist() == summits


@pytest.mark.parametrize("strands", [[], ["--one-strand"]])
def test_discover_equals_regions_and_then_discover_and_sites_lie_in_the_genome(
    strands, motifsmith, regions, genome, write, tmp_path
):
    peaks = write("peaks", [(c, p + i, p + i + 1, "p", i / 7, "+-"[i % 2]) for i, (c, p) in enumerate(SITES)])
    unbound = write("unbound", [(c, p + 500, p + 800) for c, p in SITES])
    first = regions(peaks, "--control", unbound, "--control-output", tmp_path / "c.fa", *strands)
    search = ["--method", "cermit", "--null-runs", 0, *strands]
    one, two = tmp_path / "one", tmp_path / "two"
    motifsmith("discover", peaks, "--genome", tmp_path / "genome.fa", "--control", unbound, *search, "-o", one)
    files = [write("s.fa", first.out), "--control", tmp_path / "c.fa", "--scores", tmp_path / "scores.tsv"]
    motifsmith("discover", *files, "--genomic-names", "--all-bound", *search, "-o", two)
    for name in ("motifs.json", "motifs.meme", "sites.bed"):
        assert (one / name).read_bytes() == (two / name).read_bytes()
    sites = [line.split("\t") for line in (one / "sites.bed").read_text().splitlines()]
    cut = {(site[5], genome[site[0]][int(site[1]) : int(site[2])]) for site in sites}
    assert len(sites) == len(SITES)
    assert {strand for strand, _ in cut} == {"+", "-"}
    (text,) = {text if strand == "+" else reverse_text(text) for strand, text in cut}
    assert text in WORD or text in reverse_text(WORD)


def test_a_row_of_totals_changes_no_peak_and_no_score(motifsmith, tmp_path):
    (tmp_path / "g.fa").write_text(">chr1\n" + "ACGGT" * 100 + "\n")
    peaks = "chr\tstart\tend\tpvalue\n" + "".join(f"chr1\t{30 * i}\t{30 * i + 20}\t{i / 40}\n" for i in range(12))
    written = []
    for text in (peaks, peaks + "Total\t1980\t2220\t1.65\n"):
        (tmp_path / "p.tsv").write_text(text)
        options = "--genome", tmp_path / "g.fa", "--score-column", "pvalue", "--scores-output", tmp_path / "s.tsv"
        done = motifsmith("regions", tmp_path / "p.tsv", *options)
        written.append((done.out, (tmp_path / "s.tsv").read_text()))
    assert written[0] == written[1]
    assert "1 of 13 regions lie on chromosomes that the genome lacks, such as 'Total'" in done.err
