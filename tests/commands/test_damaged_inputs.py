"""A damaged input takes a tool to a result or to one line of error, and never to a traceback or a crash."""

import gzip
import random
from pathlib import Path

import pysam
import pytest

from damage import ROUNDS, damaged, flipped
from motifsmith import cli
from samples import bgzip, two_bit
from text_inputs import CALLS, CHROMOSOME, arguments, write_beside

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


@pytest.fixture
def refusals(tmp_path, monkeypatch, capfd):
    """How many of the contents are refused, in place of the file of a call."""
    monkeypatch.chdir(tmp_path)
    write_beside(tmp_path)

    def count(name, contents):
        refused = 0
        for content in contents:
            Path("input").write_bytes(content)
            status = cli.run([*arguments(name, "input"), "--quiet"])
            said = [line for line in capfd.readouterr().err.splitlines() if not line.startswith("motifsmith: warning")]
            assert [line.startswith("motifsmith: error") for line in said] == [True] * bool(status), (said, content)
            refused += bool(status)
        return refused

    return count


@pytest.mark.parametrize("name", CALLS)
def test_text(refusals, name):
    content, rng = CALLS[name][1].encode(), random.Random(name)
    assert not refusals(name, [content])
    assert refusals(name, (damaged(content, rng) for _ in range(ROUNDS // 8)))


def bam():
    with pysam.AlignmentFile("whole", "wb", reference_names=["chr1"], reference_lengths=[600]) as reads:
        for start in (300, 305):
            reads.write(pysam.AlignedSegment.fromstring(f"r\t0\tchr1\t{start}\t30\t20M\t*\t0\t0\t*\t*", reads.header))
    return Path("whole").read_bytes()


BINARY = {
    "BAM": ("reads", bam),
    "2bit": ("genome", lambda: two_bit({"chr1": CHROMOSOME})),
}


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize("format", BINARY)
def test_binary(refusals, format):
    (name, make), rng = BINARY[format], random.Random(format)
    content = make()
    assert not refusals(name, [content])
    assert refusals(name, (flipped(content, rng) for _ in range(ROUNDS // 2)))


def test_bam_records_within_whole_blocks(refusals):
    """Damage to the file fails its checksums, so this goes to what they cover."""
    records, rng = gzip.decompress(bam()), random.Random(0)
    assert not refusals("reads", [bgzip(records)])
    assert refusals("reads", (bgzip(flipped(records, rng)) for _ in range(ROUNDS // 2)))


def test_a_bigwig_that_is_cut_short(refusals):
    """Other damage can make pybigtools abort the process, as docs/formats.md says."""
    steps = [("chr1", 0, 300, 0.1), ("chr1", 300, 310, 90.0), ("chr1", 310, 600, 0.1)]
    pytest.importorskip("pybigtools").open("whole.bw", "w").write({"chr1": 600}, steps)
    content = Path("whole.bw").read_bytes()
    assert not refusals("coverage", [content])
    assert refusals("coverage", (content[:end] for end in range(4, len(content), 20)))
