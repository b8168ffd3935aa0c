"""Each layout, as its program writes it, gives the regions, summits and scores that its program means."""

import random

import numpy as np
import pytest

from damage import ROUNDS, damaged
from motifsmith.errors import DataError
from motifsmith.formats.regions.layouts import LAYOUTS
from motifsmith.formats.regions.peaks import read_peaks
from motifsmith.inputs.scores import peak_scores
from motifsmith.options.regions import LAYOUT_NAMES, LayoutOptions
from motifsmith.options.scores import ScoreOptions

# Chromosome, start, end, summit and score. The best peak is neither first nor last.
PEAKS = [("1", 5000, 5300, 5100, 7.5), ("2", 12000, 12400, 12333, 20.0), ("1", 90000, 90250, 90010, 3.25)]
BED3 = "{c}\t{s}\t{e}"
NARROW = BED3 + "\tp{i}\t0\t.\t{x}\t9\t4\t{o}"
GRANGES = "{c}\t{s1}\t{e}\t{w}\t*"
REGION = "{c}:{m0}-{m1}"

# The layout, what stands above the rows, a row, and whether it has a summit and a score.
FILES = {
    "IDR of BED": ("idr", "", BED3 + "\t.\t1000\t.\t5.00\t5.00\t{s}\t{e}\t{x}\t{s1}\t{e}\t1.5", "score"),
    "IDR of broadPeak": ("idr", "", BED3 + "\t.\t9\t.\t{x}\t-1\t-1\t2\t2" + "\t{s}\t{e}\t1.5" * 2, "score"),
    "IDR by p-value": (
        "idr",
        "",
        BED3 + "\t.\t1000\t.\t-1\t{x}\t-1\t{o}\t2\t2" + "\t{s}\t{e}\t{x}\t{o}" * 2,
        "summit score",
    ),
    "narrowPeak and an overlap": ("narrowpeak", "", NARROW + "\t" + BED3 + "\tgene", "summit score"),
    "broadPeak and an overlap": ("broadpeak", "", BED3 + "\tp\t0\t.\t{x}\t9\t4\t" + BED3, "score"),
    "narrowPeak with a header": (
        "narrowpeak",
        "#chrom\tchromStart\tchromEnd\tname\tscore\tstrand\tsignalValue\tpValue\tqValue\tpeak\n",
        NARROW,
        "summit score",
    ),
    "gappedPeak": ("gappedpeak", "", BED3 + "\tp\t0\t.\t{s}\t{e}\t0\t2\t1,1\t0,{last}\t{x}\t9\t4", "score"),
    "TOBIAS": ("bed", "", BED3 + "\tTF\t{x}\t+\t" + BED3 + "\t0.3", "score"),
    "BED3 and an overlap": ("bed", "", BED3 + "\t" + BED3, ""),
    "a position in the fifth column": ("bed", "", BED3 + "\tp\t{m}", ""),
    "SICER": ("bed", "", BED3 + "\t{i}50\t1{i}\t{p}\t{x}", ""),
    "csaw": (
        "bioconductor",
        "seqnames\tstart\tend\twidth\tstrand\tnum.up.logFC\tFDR\trep.logFC\n",
        GRANGES + "\t{i}\t0\t{x}",
        "score",
    ),
    "GRanges without a header": ("bioconductor", "", GRANGES + "\t{i}", ""),
    "MACS without a header": ("macs", "", "{c}\t{s1}\t{e}\t{w}\t{at}\t3\t4\t{x}\t2\tp", "summit score"),
    "lengths in the fourth column": ("bed", "", BED3 + "\t{w}", ""),
    "DiffBind with Chr": ("bioconductor", "Chr,Start,End,Conc,Fold,FDR\n", "{c},{s1},{e},{i},{x},1e-20", "score"),
    "BioMart": ("bioconductor", "Chromosome/scaffold name\tStart (bp)\tEnd (bp)\n", "{c}\t{s1}\t{e}", ""),
    "biomaRt": ("bioconductor", "chromosome_name,start_position,end_position\n", "{c},{s1},{e}", ""),
    "exomePeak": (
        "table",
        "chr chromStart chromEnd name score strand a b c blockCount blockSizes blockStarts lg.p lg.fdr fold\n",
        "{c} {s} {e} g {p} + {s} {e} 0 1 {w}, 0 -{x} -{x} 3",
        "score",
    ),
    "DESeq2 in Galaxy": ("names", "", "{c}:{s}-{e}\t50\t{x}\t0.1\t{x}e1\t1e-99\t1e-98", "score"),
    "bedtools merge": ("bed", "", BED3 + "\ta,b\t{i},7", ""),
    "tiny p-values in BED": ("bed", "", BED3 + "\tp\t{p}\t+", "score"),
    "thousands": ("bed", "", "{c}\t{s:,}\t{e:,}", ""),
    "SEACR": ("seacr", "", BED3 + "\t600\t{x}\t" + REGION, "summit score"),
    "SEACR, two replicates": (
        "seacr",
        "",
        BED3 + "\t{s},{s1}\t{e},{e}\t60.0,61.0\t1.0,{x}\t{c}:{s}-{s1}," + REGION + "\ta.bed,b.bed\t2",
        "summit score",
    ),
    "SEACR, three replicates": (
        "seacr",
        "",
        BED3 + "\t{s}\t{e}\t6,6,6\t{x},1,1\t" + ",".join([REGION] * 3) + "\ta,b,c\t3",
        "summit score",
    ),
    "CLIPper": ("clipper", "", BED3 + "\tENSG1.2_{i}_30\t{p}\t+\t{m0}\t{m1}", "score"),
    "GFF3": ("gff", "##gff-version 3\n", "{c}\tcaller\tsite\t{s1}\t{e}\t{x}\t.\t.\tID=p{i}", "score"),
    "GTF": ("gff", "", '{c}\t.\tpeak\t{s1}\t{e}\t.\t+\t.\tgene_id "p{i}"; note "a b";', ""),
    "SAF": ("saf", "GeneID\tChr\tStart\tEnd\tStrand\n", "p{i}\t{c}\t{s1}\t{e}\t+", ""),
    "featureCounts": (
        "saf",
        "# x\nGeneid\tChr\tStart\tEnd\tStrand\tLength\ta.bam\n",
        "p{i}\t{c}\t{s1}\t{e}\t+\t{w}\t{i}",
        "",
    ),
    "MACS, broad": (
        "macs",
        "chr\tstart\tend\tlength\tpileup\t-log10(pvalue)\tfold_enrichment\n",
        "{c}\t{s1}\t{e}\t{w}\t3\t4\t{x}",
        "score",
    ),
    "ChIPseeker": (
        "bioconductor",
        "seqnames\tstart\tend\twidth\tstrand\tV4\tV5\tV6\tV7\tV8\tV9\tV10\tannotation\tgeneChr\n",
        GRANGES + "\tp\t0\t.\t{x}\t9\t4\t{o}\t5' UTR\t1",
        "summit score",
    ),
    "ChIPseeker, reordered": (
        "bioconductor",
        "v10\tv9\tv8\tv7\tv6\tv5\tv4\tend\tstart\tseqnames\n",
        "{o}\t4\t9\t{x}\t.\t0\tp\t{e}\t{s1}\t{c}",
        "summit score",
    ),
    "SAF, reordered": ("saf", "Strand,End,Start,Chr,GeneID\n", "+,{e},{s1},{c},p{i}", ""),
    "rtracklayer": (
        "bioconductor",
        "seqnames\tstart\tend\twidth\tstrand\tname\tscore\tsignalValue\tpValue\tqValue\tpeak\n",
        GRANGES + "\tp\t0\t{x}\t9\t4\t{o}",
        "summit score",
    ),
    "ArchR": (
        "bioconductor",
        '"","group","group_name","seqnames","idx","start","end","Log2FC","FDR"\n',
        '"{i}",1,"C1","{c}",33,{s1},{e},{x},1e-20',
        "score",
    ),
    "numbered peaks are no summits": ("table", "chr,start,end,peak\n", "{c},{s},{e},{i}", ""),
    "R's row names and V1": ("bed", '"","V1","V2","V3","V4","V5"\n', '"{i}","{c}",{s},{e},"p",{x}', "score"),
    "pandas": ("narrowpeak", "\t" + "\t".join(map(str, range(10))) + "\n", "{i}\t" + NARROW, "summit score"),
    "names": ("names", "", "{c}:{s}-{e}", ""),
    "names with thousands": ("names", "", "{c}:{s:,}-{e:,}", ""),
    "names with counts": ("names", "peak\ta\tb\n", "{c}:{s}-{e}\t10\t2{i}", ""),
    "names with underscores": ("names", "peak\n", "{c}_{s}_{e}", ""),
    "names last": ("names", "score,peak\n", "{x},{c}-{s1}-{e}", "score"),
    "Signac": ("names", '"","p_val","avg_log2FC","p_val_adj"\n', '"{c}-{s1}-{e}",1e-20,{x},1e-18', "score"),
}


def written(path, name, prefix="chr"):
    _, head, row, _ = FILES[name]
    lines = []
    for i, (c, s, e, m, x) in enumerate(PEAKS, 1):
        more = {"s1": s + 1, "w": e - s, "last": e - s - 1, "o": m - s, "m0": m - 3, "m1": m + 4, "p": 10**-x}
        lines.append(row.format(i=i, c=prefix + c, s=s, e=e, m=m, x=x, at=m + 1, **more) + "\n")
    path.write_text(head + "".join(lines))
    return path


@pytest.mark.parametrize("prefix", ["chr", ""])
@pytest.mark.parametrize("name", FILES)
def test_each_layout_is_recognised_and_may_be_named(name, prefix, tmp_path):
    layout, *_, has = FILES[name]
    for options in (LayoutOptions(), LayoutOptions(layout=layout)):
        peaks = read_peaks(written(tmp_path / "p", name, prefix), options)
        assert peaks.layout.name == layout
        assert [row[:3] for row in peaks.regions.rows()] == [(prefix + c, s, e) for c, s, e, *_ in PEAKS]
        assert peaks.regions.summits.tolist() == [peak[3] if "summit" in has else -1 for peak in PEAKS]
        scoring = peak_scores(peaks, ScoreOptions())
        if "score" in has:
            assert np.argsort(-scoring.values).tolist() == [1, 0, 2]
            assert "log10" in scoring.understood or "p-values" in scoring.understood or scoring.values[1] == 20
        else:
            assert np.isnan(scoring.values).all()
            assert scoring.understood.startswith("no scores")


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", FILES)
def test_damage_gives_sound_peaks_or_one_line(name, tmp_path):
    content, rng = written(tmp_path / "p", name).read_bytes(), random.Random(name)
    for _ in range(ROUNDS // 5):
        (tmp_path / "p").write_bytes(damaged(content, rng))
        try:
            peaks = read_peaks(
                tmp_path / "p", LayoutOptions(layout=rng.choice(["auto", rng.choice(LAYOUT_NAMES)])), True
            )
            scores = peak_scores(peaks, ScoreOptions()).values
        except DataError as error:
            assert str(error).startswith(str(tmp_path))
        else:
            assert ((peaks.regions.starts >= 0) & (peaks.regions.starts < peaks.regions.ends) & ~np.isinf(scores)).all()


def test_the_option_offers_every_layout():
    assert {layout.name for layout in LAYOUTS} == set(LAYOUT_NAMES)


def test_options_name_the_origin_and_the_summit(tmp_path):
    (tmp_path / "p").write_text("chr\tstart\tend\ttop\tinto\nc\t5001\t5300\t5101\t101\n")
    assert "starts count from 0 (an assumption; see --origin); no summit" in read_peaks(tmp_path / "p").understood
    for column in ("top", "into", "4"):
        regions = read_peaks(tmp_path / "p", LayoutOptions(origin=1, summit_column=column)).regions
        assert (regions.starts[0], regions.summits[0]) == (5000, 5100)
    with pytest.raises(DataError, match="holds no summit"):
        read_peaks(tmp_path / "p", LayoutOptions(summit_column="chr"))


def test_what_may_mislead_is_said(tmp_path, caplog):
    assert "some pipelines write SAF from 0" in read_peaks(written(tmp_path / "p", "SAF")).understood
    scoring = peak_scores(read_peaks(written(tmp_path / "p", "featureCounts")), ScoreOptions())
    assert scoring.understood.endswith("these columns: a.bam)")
    (tmp_path / "p").write_text("GeneID\tChr\tStart\tEnd\tStrand\na\tc\t0\t50\t+\n")
    read_peaks(tmp_path / "p")
    assert "line 2: a start is 0" in caplog.text
    with pytest.raises(DataError, match="narrowPeak has 10 columns, and this file has 3"):
        read_peaks(written(tmp_path / "p", "thousands"), LayoutOptions(layout="narrowpeak"))


@pytest.mark.parametrize("name", ["5.9;4.5;", "site"])
def test_sites_of_a_few_bases_have_their_middle_as_the_summit(tmp_path, name):
    (tmp_path / "p").write_text(f"c\t100\t106\t{name}\t10.4\t-\nc\t300\t302\t{name}\t2.5\t+\n")
    peaks = read_peaks(tmp_path / "p")
    assert peaks.regions.summits.tolist() == [103, 301]
    assert peaks.layout.name == ("bed" if name == "site" else "pureclip")


def test_blocks_are_spliced_in_rna_alone(tmp_path):
    row = "c\t100\t2210\tp\t5\t+\t100\t2210\t0\t2\t60,50,\t0,2060,\n"
    (tmp_path / "p").write_text(row)
    assert read_peaks(tmp_path / "p", spliced=True).regions.names == ["c:100-160,2160-2210(+)"]
    assert read_peaks(tmp_path / "p").regions.names == ["c:100-2210(+)"]
    (tmp_path / "p").write_text(row * 2 + row.replace("2060", "2000"))
    with pytest.raises(DataError, match="line 3: the blocks must"):
        read_peaks(tmp_path / "p", spliced=True)
