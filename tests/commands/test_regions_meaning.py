"""`regions` and `discover` take from a file what its author meant, and say what that was."""

import numpy as np
import pysam
import pytest

from motifsmith.inputs.regions import load_regions
from motifsmith.model.regions import Regions
from motifsmith.options.regions import GenomicInput
from motifsmith.prepare.regions import centred, merged, merged_groups
from samples import planted, random_texts, reverse_text

CHROMOSOME = random_texts(np.random.default_rng(0), 1, 20_000)[0]


@pytest.fixture
def regions(motifsmith, tmp_path):
    (tmp_path / "g.fa").write_text(f">c\n{CHROMOSOME}\n")

    def run(given, *options, status=0):
        if isinstance(given, str):
            (tmp_path / "input").write_text(given)
            given = tmp_path / "input"
        result = motifsmith("regions", given, "--genome", tmp_path / "g.fa", *options, status=status)
        result.names, result.texts = [line[1:] for line in result.out.split()[::2]], result.out.split()[1::2]
        return result

    return run


def bam(path, reads):
    """Each read is a flag, a start, a CIGAR, a mapping quality and a template length, and perhaps tags."""
    with pysam.AlignmentFile(path, "wb", reference_names=["c"], reference_lengths=[20_000]) as file:
        for flag, start, cigar, quality, length, *tags in reads:
            fields = ["r", flag, "c", start + 1, quality, cigar, "*", 0, length, "*", "*", *tags]
            file.write(pysam.AlignedSegment.fromstring("\t".join(map(str, fields)), file.header))
    return path


def test_one_line_says_what_was_understood(regions):
    (line,) = regions("c\t100\t500\t.\t0\t.\t7\t9\t4\t60\nc\t900\t1300\t.\t0\t.\t2\t3\t1\t200\n").err.splitlines()
    for words in ("narrowPeak", "count from 0", "offset in column 10", "column 7 (signalValue), high being bound"):
        assert words in line


def test_layouts_without_scores_keep_their_order(regions):
    assert regions("c:900-1000\nc:100-200\nc:950-1100\nc:500-600\n").names == ["c:900-1100", "c:100-200", "c:500-600"]


def test_every_row_keeps_the_input_whole(regions, tmp_path):
    regions("c\t900\t1000\tb\t1\nc\t30000\t30100\tlost\t9\nc\t100\t200\ta\t5\nc\t100\t200\tagain\t3\n")
    data = load_regions(GenomicInput(sequences=tmp_path / "input", genome=tmp_path / "g.fa"), every_row=True)
    assert list(data.sequences.names) == ["c:900-1000", "c:100-200", "c:100-200~2"]
    assert list(data.aliases[0]) == data.table.texts(3) == ["b", "a", "again"]
    assert data.scores.tolist() == [1, 5, 3]


@pytest.mark.parametrize("strand", "+-")
def test_sites_go_back_through_the_blocks(regions, motifsmith, tmp_path, strand):
    found = regions(f"c\t100\t2210\tp\t5\t{strand}\t100\t2210\t0\t3\t60,4,50\t0,900,2060\n", "--rna")
    spliced = CHROMOSOME[100:160] + CHROMOSOME[1000:1004] + CHROMOSOME[2160:2210]
    spliced = spliced if strand == "+" else reverse_text(spliced)
    assert found.texts == [spliced.replace("T", "U")]
    (tmp_path / "s.fa").write_text(found.out)
    (tmp_path / "m").write_text(">any\n" + "0.3 0.2 0.2 0.3\n" * 8)
    scan = ["scan", tmp_path / "s.fa", "--motifs", tmp_path / "m", "--rna", "--p-value", 1, "--genomic-names"]
    texts = []
    for row in map(str.split, motifsmith(*scan, "--format", "bed").out.splitlines()):
        blocks = zip(map(int, row[10].split(",")), map(int, row[11].split(",")), strict=True)
        text = "".join(CHROMOSOME[int(row[1]) + offset :][:size] for size, offset in blocks)
        texts.append(text if row[5] == "+" else reverse_text(text))
    assert texts == [spliced[i : i + 8] for i in range(107)]


def test_spliced_regions_join_only_where_their_blocks_touch():
    rng = np.random.default_rng(1)
    edges = np.sort([rng.choice(120, 4, replace=False) + 40 * rng.integers(60) for _ in range(40)])
    given = Regions.of("c", edges[:, 0], edges[:, 3], rng.choice([1, -1], 40)).with_gaps(
        ((b, c),) for _, b, c, _ in edges
    )

    def bases(regions):
        rows = zip(regions.blocks(), regions.strands.tolist(), strict=True)
        return [frozenset((i, strand) for block in blocks for i in range(*block)) for blocks, strand in rows]

    expected = []
    for own in bases(given):
        expected = [each for each in expected if not each & own] + [own.union(*(e for e in expected if e & own))]
    assert set(bases(merged(given))) == set(expected)
    joined, groups = merged_groups(given)
    assert all(own <= whole for own, whole in zip(bases(given), bases(joined.take(groups)), strict=True))
    assert {len(each) for width in (5, 200) for each in bases(centred(given, width))} == {5, 200}


def test_the_sign_of_coverage_is_the_strand(regions):
    sites = "c\t5000\t5001\t-9\nc\t5000\t5001\t+4\nc\t9000\t9001\t+7\n"
    assert [name[-3:] for name in regions(sites, "--rna").names] == ["(-)", "(+)", "(+)"]
    assert "--rna" in regions(sites.replace("c\t5000\t5001\t+4\n", ""), status=1).err


@pytest.mark.parametrize(
    ("flags", "usual"), [((0,), "forward"), ((0x53, 0xA3), "reverse")], ids=["single reads", "pairs"]
)
def test_the_library_gives_the_strand(regions, tmp_path, flags, usual):
    reads = bam(tmp_path / "r", [(flag, 5000, "40M", 60, 0) for flag in flags * 9])
    found = regions(reads, "--rna")
    assert found.names[0].endswith("(+)")
    assert f"({usual}, an assumption; see --library-strand)" in found.err
    for library in ("forward", "reverse"):
        assert regions(reads, "--rna", "--library-strand", library).names[0][-2] == "-+"[library == usual]


def test_spliced_reads_in_bed_count_as_in_bam(regions, tmp_path):
    expected = regions(bam(tmp_path / "r", [(0, 4975, "25M2000N25M", 60, 0)] * 9)).names
    assert len(expected) == 2
    row = "c\t4975\t7025\tr\t60\t+\t4975\t7025\t{}\t2\t25,25\t0,2025\n"
    assert regions(row.format(0) * 9, "--input-kind", "reads").names == expected
    assert regions(row.format("255,0,0") * 100).names == expected
    assert regions(row.format(0) * 100).names == ["c:4975-7025"]


def test_ambiguous_reads_are_left_out(regions, tmp_path):
    reads = bam(tmp_path / "r", [(0, 4980, "50M", 60, 0)] * 9 + [(0, 14980, "50M", 0, 0)] * 20)
    found = regions(reads)
    assert found.names == ["c:4955-5056"]
    assert "20 more with a mapping quality below 10 are left out" in found.err
    assert regions(reads, "--min-mapq", 0).names == ["c:14955-15056", "c:4955-5056"]
    assert "--min-mapq" in regions(reads, "--min-mapq", 61, status=1).err


def test_the_filters_of_cermit(regions, tmp_path):
    spread = [(0, start + i, "50M", 0, 0, f"NH:i:{n}") for i in range(20) for start, n in ((4970, 4), (8000, 5))]
    found = regions(bam(tmp_path / "r", spread + [(0, 14980, "50M", 60, 0)] * 30), "--read-filters")
    assert found.names == ["c:4955-5056"]
    assert "filters leave out 50" in found.err


def test_pairs_count_as_their_fragments(regions, tmp_path):
    pairs = [(99, 9805, "50M", 60, 400), (147, 10155, "50M", 60, -400)] * 9
    assert regions(bam(tmp_path / "r", pairs)).names == ["c:9955-10056"]
    assert regions("c\t9805\t9855\tc\t10155\t10205\tr\t60\t+\t-\n" * 9, "--input-kind", "reads").names == [
        "c:9955-10056"
    ]
    found = regions(bam(tmp_path / "r", pairs + [(16, 3155, "50M", 60, 0)] * 8))
    assert found.names == ["c:9955-10056", "c:2955-3056"]
    assert "400 bases, the fragments' median" in found.err


def test_a_pair_counts_by_the_one_read_that_is_there_and_in_any_order(regions, tmp_path):
    found = regions(bam(tmp_path / "r", [(83, 10155, "50M", 60, -400), (99, 9805, "50M", 60, 400)] * 9))
    assert found.names == ["c:9955-10056"]
    assert "read as 18 pairs" in found.err


def test_bedpe_may_hold_unmapped_ends(regions):
    unmapped = ".\t-1\t-1\t.\t-1\t-1\tu\t0\t.\t.\n.\t-1\t-1\tc\t500\t550\tv\t0\t.\t+\n"
    found = regions(unmapped + "c\t9805\t9855\tc\t10155\t10205\tr\t60\t+\t-\n" * 9, "--input-kind", "reads")
    assert found.names[0] == "c:9955-10056"
    assert "9 pairs" in found.err


def test_counts_after_bed6_are_no_summits(regions):
    counts = np.random.default_rng(0).integers(0, 60, (12, 4))
    rows = (
        f"c\t{1000 * i}\t{1000 * i + 400}\tp{i}\t0\t.\t" + "\t".join(map(str, each)) for i, each in enumerate(counts)
    )
    found = regions("\n".join(rows))
    assert found.names == [f"c:{1000 * i}-{1000 * i + 400}" for i in range(12)]
    assert "`activity` takes a column for each sample" in found.err


@pytest.fixture(scope="module")
def tested(tmp_path_factory):
    """500 peaks that share a motif, of which 80 went up with a second and 80 went down with a third."""
    folder, rng = tmp_path_factory.mktemp("tested"), np.random.default_rng(2)
    texts = planted(rng, random_texts(rng, 500, 80), "TTACCCGG", 0.9)
    texts = planted(rng, texts[:80], "GTCACGTG", 0.9) + planted(rng, texts[80:160], "CTATTGTT", 0.9) + texts[160:]
    changes = np.r_[rng.normal(3, 0.3, 80), rng.normal(-3, 0.3, 80), rng.normal(0, 0.3, 340)]
    rows = [f"c,{100 * i + 1},{100 * i + 80},{x:.2f},{1e-4 if i < 160 else 0.7}\n" for i, x in enumerate(changes)]
    (folder / "g.fa").write_text(">c\n" + "".join(text + "N" * 20 for text in texts))
    (folder / "t.csv").write_text("seqnames,start,end,Fold,FDR\n" + "".join(rows))
    return {"sequences": folder / "t.csv", "genome": folder / "g.fa"}


@pytest.mark.parametrize(
    ("options", "best", "sizes"),
    [
        ({}, range(80), [500]),
        ({"score_column": "Fold"}, range(80), [500]),
        ({"direction": "down"}, range(80, 160), [500]),
        ({"score_column": "Fold", "low_is_bound": True}, range(80, 160), [500]),
        ({"score_column": "FDR", "direction": "down"}, range(80, 160), [500]),
        ({"direction": "both"}, range(160), [500]),
        ({"max_fdr": 0.05, "direction": "down"}, range(80, 160), [80, 420]),
        ({"top": 80}, range(80), [80, 420]),
    ],
)
def test_what_changed_stands_against_what_did_not(tested, options, best, sizes):
    data = load_regions(GenomicInput(**tested, **options))
    assert set(data.sequences.names[: len(best)]) == {f"c:{100 * i}-{100 * i + 80}" for i in best}
    assert [len(each) for each in (data.sequences, *data.controls)] == sizes
    assert data.all_bound == (len(sizes) == 2)


def test_discover_finds_the_motif_of_what_changed_alone(tested, motifsmith, tmp_path):
    motifsmith("discover", tested["sequences"], "--genome", tested["genome"], "--score-column", "Fold", "-o", tmp_path)
    (name,) = (line for line in (tmp_path / "motifs.meme").read_text().splitlines() if line.startswith("MOTIF"))
    assert "CACGTG" in name


def test_peaks_are_all_bound_unless_the_user_says_otherwise(regions, tmp_path):
    markers = "peak,avg_log2FC,p_val_adj\nc-101-200,2,0.001\nc-301-400,1,1\n"
    assert "all count as bound" in regions(markers).err
    assert "low scores count as unbound" in regions(markers, "--no-all-bound").err
    assert "none of its rows went down" in regions(markers, "--direction", "down").err
    assert "needs a column of fold changes" in regions("c\t1\t50\ta\t5\n", "--max-fdr", 0.1, status=1).err
