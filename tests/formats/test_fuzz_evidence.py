"""Damaged peaks, priors, tracks, alignments and workbooks end in a result that makes sense, or in a DataError.

MOTIFSMITH_FULL_TESTS=1 tries many more.
"""

import io
import random
import zipfile

import numpy as np
import openpyxl
import pytest

from damage import ROUNDS, damaged
from motifsmith.errors import MotifsmithError
from motifsmith.formats.regions.peaks import read_peaks
from motifsmith.formats.regions.tracks import read_track
from motifsmith.formats.sequences.per_base import read_records, track_values
from motifsmith.inputs.orthologs import read_orthologs
from motifsmith.inputs.priors import read_prior
from motifsmith.inputs.scores import load_scores, peak_scores
from motifsmith.model.regions import NO_SUMMIT
from motifsmith.model.sequences import Sequences
from motifsmith.options.scores import ScoreOptions
from samples import sequences_of

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

SEQUENCES = sequences_of("ACGTAC", "GGATC")
PLACED = Sequences.from_texts(["chr1:102-106", "chr1:104-110(-)"], [b"CCGT", b"TTAAAC"])


def peaks(path):
    read = read_peaks(path)
    regions = read.regions
    assert ((regions.starts >= 0) & (regions.starts <= regions.ends)).all()
    assert ((regions.summits == NO_SUMMIT) | (regions.starts <= regions.summits)).all()
    assert not np.isinf(peak_scores(read, ScoreOptions()).values).any()


def coverage(path):
    for steps in read_track(path).values():
        assert (steps.ends[:-1] <= steps.starts[1:]).all()


def prior(path):
    probabilities = read_prior(path, SEQUENCES).probabilities
    assert ((probabilities >= 0) & (probabilities <= 1)).all()


def track(path):
    for record in read_records(path):
        assert track_values(record, 5).shape == (5,)


def orthologs(path, sequences=SEQUENCES):
    read = read_orthologs(path, sequences)
    assert read.aligned is None or read.aligned.shape == (len(read.species), len(sequences.codes))


def scores(path):
    read, _ = load_scores(ScoreOptions(scores=path), SEQUENCES)
    assert read is None or (read.shape == (2,) and not np.isinf(read).any())


CASES = {
    "BED": (peaks, b"track name=x\nchr1\t10\t50\ta\t7.5\t+\nchr2\t0\t40\tb\t3\t-\n"),
    "narrowPeak": (peaks, b"chr1\t10\t50\t.\t0\t.\t7.5\t9\t4\t20\nchr1\t90\t150\t.\t0\t.\t2\t3\t1\t-1\n"),
    "MACS": (peaks, b"# MACS\nchr\tstart\tend\tlength\tabs_summit\tfold_enrichment\nchr1\t11\t50\t40\t30\t5.5\n"),
    "HOMER": (peaks, b"#PeakID\tchr\tstart\tend\tstrand\tfindPeaks Score\np1\tchr1\t11\t50\t+\t9\np2\tc\t1\t9\t-\t2\n"),
    "bedGraph": (coverage, b"track type=bedGraph\nc\t0\t5\t1.5\nc\t5\t9\t-2\nd\t1\t2\t3\n"),
    "PSP": (prior, b">s1 3\n0.5 0.25\n1e-1 0 0\n>s0 3\n0 0.1 0.2 0.3 0 0\n"),
    "track": (track, b">s0\n0.5 . 2 NA -1\n>s1\n01.93\n"),
    "aligned FASTA": (orthologs, b">s1\nGGATC\n>rat\nGGTTC\n//\n>s0\nACG-\nTAC\n>mouse\nacgg-ac\n>rat\nA.G-TAA\n"),
    "MAF": (orthologs, b"##maf\na\ns hg.s0 0 2 - 6 GT\ns r.x 0 2 + 9 GA\n\na\ns s0 0 3 + 6 A-CG\ns r.x 0 4 + 9 ATCC\n"),
    "genomic MAF": (
        lambda path: orthologs(path, PLACED),
        b"a\ns hg38.chr1 100 8 + 999 AACC-GTTT\ns mm10.chr5 10 8 - 999 AAC-AGTAT\n",
    ),
    "scores": (scores, b"gene,pvalue\ns0,0.001\ns1,0.2\nother,NA\n"),
}


def refusals(reader, path, contents):
    count = 0
    for content in contents:
        path.write_bytes(content)
        try:
            reader(path)
        except MotifsmithError as error:
            assert str(path) in str(error), content
            count += 1
    return count


@pytest.mark.parametrize("name", CASES)
def test_damaged_text(tmp_path, name):
    (reader, content), rng = CASES[name], random.Random(name)
    assert not refusals(reader, tmp_path / "whole", [content])
    assert refusals(reader, tmp_path / "damaged", (damaged(content, rng) for _ in range(ROUNDS)))


def test_damaged_workbooks(tmp_path):
    """Damage to the archive fails its checksums, so most of it goes to the XML inside."""
    book, whole, rng = openpyxl.Workbook(), io.BytesIO(), random.Random(0)
    for row in [["gene", "score"], ["s0", 1.5], ["s1", -2]]:
        book.active.append(row)
    book.save(whole)
    archive = zipfile.ZipFile(whole)

    def repacked(victim):
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as copy:
            for name in archive.namelist():
                copy.writestr(name, damaged(archive.read(name), rng) if victim in name else archive.read(name))
        return packed.getvalue()

    assert not refusals(scores, tmp_path / "whole", [repacked("no member")])
    victims = rng.choices(["sheet1", "sheet1", "workbook.xml", "styles", "Content_Types"], k=ROUNDS // 2)
    assert refusals(scores, tmp_path / "damaged", map(repacked, victims))
    assert refusals(scores, tmp_path / "damaged", (damaged(repacked("no member"), rng) for _ in range(ROUNDS // 4)))
