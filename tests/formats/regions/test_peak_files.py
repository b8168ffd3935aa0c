import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from motifsmith.errors import DataError
from motifsmith.formats.regions.aligned_reads import ReadRules, read_reads
from motifsmith.formats.regions.peaks import read_peaks
from motifsmith.formats.regions.tracks import read_track, values_between
from motifsmith.inputs.roles import kind_of
from motifsmith.inputs.scores import peak_scores
from motifsmith.options.scores import ScoreOptions

# Chromosome, start, end, score, strand and summit.
PEAKS = [("chr1", 100, 200, 7.5, "+", 130), ("chr2", 100000, 100300, 20.0, "-", 100250), ("chr1", 0, 40, 3.25, "+", 0)]
MACS = "chr\tstart\tend\tlength\tabs_summit\tpileup\t-log10(pvalue)\tfold_enrichment\t-log10(qvalue)\tname\n"
HOMER = "#PeakID\tchr\tstart\tend\tstrand\tNormalized Tag Count\tfocus ratio\tfindPeaks Score\n"
BED = "{c}\t{start}\t{end}\tp{i}\t{score}\t{strand}"

# What stands above the rows, a row, and which of score, strand and summit it has.
FORMS = {
    "three columns": ("", "{c}\t{start}\t{end}", ""),
    "BED6": ("", BED, "score strand"),
    "track lines": ('browser position chr1:1-9\ntrack name="my peaks"\n# note\n', BED, "score strand"),
    "spaces": ("track\n", BED.replace("\t", "  ") + " ", "score strand"),
    "CRLF and a mark": ("\ufeff", BED + "\r", "score strand"),
    "header": ("Chrom\tStart\tEnd\tName\tScore\tStrand\n", BED, "score strand"),
    "header in a comment": ("#score\tchrom\tchromStart\tchromEnd\n", "{score}\t{c}\t{start}\t{end}", "score"),
    "unknown header": ("seq\tfrom\tto\n", "{c}\t{start}\t{end}", ""),
    "extra columns": ("", BED + "\tsome gene\t5\tx\t9", "score strand"),
    "BED9 and a gene": ("", BED + "\t0\t0\t0\tgene", "score strand"),
    "BED12": ("", BED + "\t{start}\t{end}\t0\t1\t{length},\t0,", "score strand"),
    "score in the fourth": ("", "{c}\t{start}\t{end}\t{score}", "score"),
    "numbered peaks": ("", "{c}\t{start}\t{end}\t{i}", ""),
    "strand in the fourth": ("", "{c}\t{start}\t{end}\t{strand}", "strand"),
    "numbers as R writes them": ("", "{c}\t{start:.6e}\t{end}.0", ""),
    "broadPeak": ("", "{c}\t{start}\t{end}\t.\t{i}\t{strand}\t{score}\t-1\t-1", "score strand"),
    "narrowPeak": ("", "{c}\t{start}\t{end}\t.\t0\t.\t{score}\t9.1\t4.2\t{offset}", "score summit"),
    "narrowPeak without summits": ("", "{c}\t{start}\t{end}\t.\t0\t.\t{score}\t9\t4\t-1", "score"),
    "narrowPeak with zeros": ("", "{c}\t{start}\t{end}\t.\t0\t.\t0\t0\t0\t{offset}", "summit"),
    "MACS": (
        "# MACS\n# d = 200\n\n" + MACS,
        "{c}\t{first}\t{end}\t{length}\t{top}\t9\t8\t{score}\t6\tp",
        "score summit",
    ),
    "a column of summits": ("chr,start,end,summit\n", "{c},{start},{end},{summit}", "summit"),
    "HOMER": ("# HOMER Peaks\n#\n" + HOMER, "p{i}\t{c}\t{first}\t{end}\t{strand}\t9.0\t0.8\t{score}", "score strand"),
    "HOMER's mergePeaks": (
        "#name (cmd = mergePeaks -d given a b)\tchr\tstart\tend\tstrand\tStat\tParent files\n",
        "Merged-{i}\t{c}\t{first}\t{end}\t{strand}\t9.0\ta|b",
        "strand",
    ),
    "HOMER's annotatePeaks": (
        "PeakID (cmd=annotatePeaks.pl a hg38)\tChr\tStart\tEnd\tStrand\tPeak Score\tAnnotation\n",
        "p{i}\t{c}\t{first}\t{end}\t{strand}\t{score}\tintron (x, 1 of 2)",
        "score strand",
    ),
    "HOMER without a header": ("", "{i}\t{c}\t{first}\t{end}\t{digit}", "strand"),
    "GRanges": ('"","seqnames","start","end","width"\n', '"{i}","{c}",{first},{end},{length}', ""),
    "R's row names": ("seqnames start end width\n", "{i} {c} {first} {end} {length}", ""),
}


@pytest.mark.parametrize("prefix", ["chr", ""])
@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_peaks(form, prefix, tmp_path):
    head, row, has = FORMS[form]
    lines, names = [], [peak[0].replace("chr", prefix) for peak in PEAKS]
    for i, (c, (_, start, end, score, strand, summit)) in enumerate(zip(names, PEAKS, strict=True), 1):
        derived = {"first": start + 1, "length": end - start, "offset": summit - start, "top": summit + 1}
        given = {"c": c, "start": start, "end": end, "score": score, "strand": strand, "summit": summit}
        lines.append(row.format(i=i, digit=int(strand == "-"), **given, **derived))
    (tmp_path / "p").write_text(head + "\n".join(lines))
    peaks = read_peaks(tmp_path / "p")
    assert kind_of(tmp_path / "p") in ("bed", "peaks")
    assert [row[:3] for row in peaks.regions.rows()] == [(c, *p[1:3]) for c, p in zip(names, PEAKS, strict=True)]
    assert peaks.regions.strands.tolist() == ([1, -1, 1] if "strand" in has else [0] * 3)
    assert peaks.regions.summits.tolist() == [peak[5] if "summit" in has else -1 for peak in PEAKS]
    expected = [peak[3] if "score" in has else np.nan for peak in PEAKS]
    assert peak_scores(peaks, ScoreOptions()).values == pytest.approx(expected, nan_ok=True)


@pytest.mark.parametrize(
    ("head", "row", "odd"),
    [
        ("seqnames\tstart\tend\twidth\n", "c\t{i}01\t{i}50\t50\n", "Total\t603\t750\t150\n"),
        ("", "c\t{i}00\t{i}50\t.\t0\t.\t{i}\t9\t4\t20\n", "c\t700\t750\t.\t0\t.\t1\t9\t4\tNA\n"),
        ("", "c\t{i}00\t{i}50\t.\t9\t+\t{i}00\t{i}50\t0\n", "Total\t600\t750\t\t27\t\t\t\t0\n"),
        ("", "c\t{i}00\t{i}50\t{i}\n", "Total\t600\t750\t6\n"),
    ],
    ids=["GRanges", "narrowPeak", "BED9", "numbered"],
)
def test_one_odd_row_does_not_change_how_the_others_read(tmp_path, head, row, odd):
    def first_three(last):
        (tmp_path / "p").write_text(head + "".join(row.format(i=i) for i in (1, 2, 3)) + last)
        peaks = read_peaks(tmp_path / "p")
        return list(peaks.regions.rows())[:3], peaks.regions.summits[:3].tolist(), peaks.score_column

    assert first_three(odd) == first_three("")
    assert first_three(odd)[0][0][1:3] == (100, 150)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("chr1\t5\t9\nchr1\t30\t20\n", "line 2: the start 30 is after the end 20"),
        ("chr1\t-5\t9\n", "line 1: the start -5 is negative"),
        ("chr1\t5\t9\nchr1\t1.5\t20\n", "line 2: the start and end must be whole numbers"),
        ("chr1\t1.000\t2.000\nchr1\t5\t9\n", "line 1: the start and end must be whole numbers"),
        ("chr1\t5\t9\nchr1\t7\n", "line 2"),
        ("chr1\t5\t9\ta\t0\t+\nchr1\t5\t9\tb\t0\tup\n", "line 2: the strand must be"),
        ("chr1\t1_0\t2_0\nchr1\t5\t9\n", "line 1: the start and end must be whole numbers"),
        ("chr1:5-9\nchr1:7-20\nchr1:x-9\n", "line 3: expected a region such as"),
        ("CYS3\nMET8\n", "genes need --annotation"),
        ("chr\tstart\tend\n", "no peaks"),
    ],
)
def test_faults_are_named(text, message, tmp_path):
    (tmp_path / "p").write_text(text)
    with pytest.raises(DataError, match=message):
        read_peaks(tmp_path / "p")


def test_bedgraph_and_bigwig_give_the_same_values(tmp_path):
    steps = [("c", 2, 4, 1.5), ("c", 4, 5, -2.0), ("c", 7, 8, 3.0)]
    (tmp_path / "text").write_text("track type=bedGraph\n" + "".join("{} {} {} {}\n".format(*s) for s in steps[::-1]))
    pytest.importorskip("pybigtools").open(str(tmp_path / "t.bw"), "w").write({"c": 10}, steps)
    for path in (tmp_path / "text", (tmp_path / "t.bw").rename(tmp_path / "binary")):
        assert kind_of(path) == "coverage"
        found = values_between(read_track(path)["c"], 1, 9)
        assert found == pytest.approx([np.nan, 1.5, 1.5, -2, np.nan, np.nan, 3, np.nan], nan_ok=True)


def test_damaged_tracks_are_refused(tmp_path):
    (tmp_path / "t").write_text("c\t0\t5\t1\nc\t3\t8\t2\n")
    with pytest.raises(DataError, match="c:3 has two values"):
        read_track(tmp_path / "t")
    (tmp_path / "t").write_bytes(b"\x26\xfc\x8f\x88" + bytes(20))
    with pytest.raises(DataError, match="damaged"):
        read_track(tmp_path / "t")


CELLS = ["chr1", "1", "0", "50", "-1", "1e99", "nan", "2.5", "+", ".", "", '"', "#", "chr", "start", "end", "summit"]


@given(st.lists(st.lists(st.sampled_from(CELLS), max_size=11), max_size=5), st.sampled_from("\t ,"), st.booleans())
def test_any_text_gives_a_result_or_one_line(tmp_path, rows, mark, sound_start):
    path = tmp_path / "fuzz"
    path.write_text("\n".join(mark.join(["c", "5", "60"] * sound_start + row) for row in rows))
    readers = (
        kind_of,
        read_track,
        lambda p: read_reads(p, ReadRules(True, fragment_length=9)),
        lambda p: peak_scores(read_peaks(p), ScoreOptions()),
    )
    for reader in readers:
        try:
            reader(path)
        except DataError as error:
            assert str(error).startswith(str(path))
            assert "\n" not in str(error)
