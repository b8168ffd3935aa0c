import numpy as np
import pytest

from motifsmith.errors import DataError, UsageError
from motifsmith.formats.sequences.per_base import write_psp
from motifsmith.inputs.orthologs import read_orthologs
from motifsmith.inputs.priors import load_priors, read_prior
from motifsmith.model.alphabet import decode
from motifsmith.model.sequences import Sequences
from motifsmith.options.priors import PriorOptions
from samples import sequences_of

SEQUENCES = sequences_of("ACGTAC", "GGATC")


@pytest.fixture
def file(tmp_path):
    def write(text):
        (tmp_path / "input").write_text(text)
        return tmp_path / "input"

    return write


def parts(values, sequences=SEQUENCES):
    return [values[start:end] for start, end in zip(sequences.starts, sequences.ends, strict=True)]


def aligned(orthologs, sequences=SEQUENCES):
    return [[decode(part) for part in parts(row, sequences)] for row in orthologs.aligned]


def whole(orthologs):
    return [[each.text(i) for i in range(len(each))] for each in orthologs.sequences]


def test_psp_is_read_by_name_and_survives_writing(file, tmp_path):
    text = ">s1 3 scaledmin = 0.1\n0.5 0.25\n1e-1 0 0\n\n>s0 3\n0 0.1\t0.2 0.3 0 0\n"
    prior = read_prior(file(text), SEQUENCES)
    assert prior.width == 3
    assert [part.tolist() for part in parts(prior.probabilities)] == [[0, 0.1, 0.2, 0.3, 0, 0], [0.5, 0.25, 0.1, 0, 0]]
    write_psp(tmp_path / "again", prior, SEQUENCES)
    assert (read_prior(tmp_path / "again", SEQUENCES).probabilities == prior.probabilities).all()


def test_sequences_without_a_prior_get_a_flat_one_and_one_warning(file, caplog):
    sequences = sequences_of("ACGTAC", "GGATC", "AC")
    prior = read_prior(file(">s1 3\n0.5 0.2 0.1 0 0\n"), sequences)
    first, _, short = parts(prior.probabilities, sequences)
    assert np.allclose(first, [0.2] * 4 + [0, 0]) and not short.any()
    assert len(caplog.records) == 1 and "2 of 3 sequences" in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (">other 3\n0 0 0 0 0", "line 1: the record 'other' has no sequence"),
        (">s1 3\n0 0 0 0 0\n>s1 3\n0 0 0 0 0", "line 3: the record 's1~2' has no sequence"),
        (">s1 3\n0.1 0 0 0", "'s1' has 4 numbers, and its sequence has 5"),
        (">s1 3\n0.1 -0.1 0 0 0", "'s1' has -0.1 at base 2"),
        (">s1 3\n0.1 nan 0 0 0", "'s1' has nan at base 2"),
        (">s1 3\ninf 0 0 0 0", "'s1' has inf at base 1"),
        (">s1 3\n0,1 0 0 0 0", "'s1' holds '0,1'"),
        (">s1 3\n0.6 0.6 0 0 0", "'s1' sums to 1.2"),
        (">s1 3\n0 0 0 0.1 0", "'s1' has 0.1 at base 4; no site of width 3"),
        (">s1\nGGATC", "'s1' gives no width"),
        (">s1 3\n0 0 0 0 0\n>s0 2\n0 0 0 0 0 0", "'s0' has width 2"),
        ("0.1 0.2", "expected '>'"),
        ("\n", "empty"),
    ],
)
def test_a_prior_that_does_not_fit_is_refused(file, text, message):
    with pytest.raises(DataError, match=message):
        read_prior(file(text), SEQUENCES)


def test_weights_go_with_the_priors_in_order(file):
    path = file(">s1 3\n0.5 0.2 0.1 0 0\n")
    priors = load_priors(PriorOptions(prior=(path, path), prior_weight=(3.0, 1.0)), SEQUENCES)
    assert [(prior.label, prior.weight) for prior in priors] == [("prior 1", 3), ("prior 2", 1)]
    for weights in ((1.0,), (0.0, 0.0)):
        with pytest.raises(UsageError, match="--prior-weight"):
            PriorOptions(prior=(path, path), prior_weight=weights)


@pytest.mark.parametrize("separator", ["", "\n", "//\n", "=\n"])
@pytest.mark.parametrize("header", ["{species}", "{species}.chr2", "{name}_{species}", "{name} {species}"])
def test_aligned_fasta_blocks(file, separator, header):
    mouse, rat, rat_1 = (header.format(name=n, species=s) for n, s in [("s0", "mouse"), ("s0", "rat"), ("s1", "rat")])
    text = f">s1\nGGATC\n>{rat_1}\nGGTTC\n{separator}>s0\nACG-\nTAC\n>{mouse}\nacgg-ac\n>{rat}\nA.G-TAA\n"
    orthologs = read_orthologs(file(text), SEQUENCES)
    assert orthologs.species == ["mouse", "rat"]
    assert aligned(orthologs) == [["ACGNAC", "NNNNN"], ["ANGTAA", "GGTTC"]]
    assert whole(orthologs) == [["ACGGAC", ""], ["AGTAA", "GGTTC"]]


def test_masked_sequences_still_fit(file, caplog):
    masked = sequences_of("ANNNAC", "GGATC")
    assert aligned(read_orthologs(file(">s0\nACGTAC\n>rat\nACGTAA\n"), masked)) == [["ACGTAA", "NNNNN"]]
    assert "1 of 2 sequences have no orthologue" in caplog.text


@pytest.mark.parametrize("ortholog", ["TTACGTA", "TACGTA"])
def test_unaligned_orthologues_are_told_by_length_or_by_disagreement(file, ortholog):
    orthologs = read_orthologs(file(f">s0\nACGTAC\n>rat\n{ortholog}\n"), SEQUENCES)
    assert orthologs.aligned is None and whole(orthologs) == [[ortholog, ""]]


def test_names_of_genes_do_not_become_species(file):
    text = "".join(f">s{i}\nACGT\n>gene{i}\nACGA\n" for i in range(6))
    assert whole(read_orthologs(file(text), sequences_of(*["ACGT"] * 6))) == [["ACGA"] * 6]


def test_maf_by_name_in_several_blocks_and_on_either_strand(file):
    text = """##maf version=1
a score=1
s hg.s0 0 2 - 6 GT
s rat.x 0 2 + 9 GA
i rat.x N 0 C 0

a
s s0    0 3 + 6 A-CG
s rat.x 0 4 + 9 ATCC
"""
    orthologs = read_orthologs(file(text), SEQUENCES)
    assert aligned(orthologs) == [["ACCNTC", "NNNNN"]] and whole(orthologs) == [["ATCCNTC", ""]]


def test_a_genomic_maf_is_cut_to_sequences_named_by_coordinates(file):
    sequences = Sequences.from_texts(["chr1:102-106", "1:104-110(-)"], [b"CCGT", b"TTAAAC"])
    text = """a
s hg38.chr1 100 8 + 999 AACC-GTTT
s mm10.chr5  10 8 + 999 AAC-AGTAT
a
s hg38.chr2 100 2 + 999 AA
s mm10.chr5  10 2 + 999 AA
"""
    orthologs = read_orthologs(file(text), sequences)
    assert aligned(orthologs, sequences) == [["CNGT", "NNATAC"]] and whole(orthologs) == [["CAGT", "ATAC"]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (">x\nACGT\n>rat\nACGT", "'x' begins a block, and is none of the sequences"),
        (">s1\nGGATC\n>rat\nGGATC\n\n>x\nAC\n>cow\nAC", "line 6: the record 'x' begins a block"),
        (">s1\nGGATC\n>rat\nGGATC\n>x\nAC\n>rat\nAC", "if 'x' begins another block"),
        (">s1\nGGATC\n>rat\nGGATC\n//\n>s1\nGGATC", "'s1' has a second block"),
        (">s1\nGGAT\n>rat\nGGAT", "'s1' has 4 bases, and its sequence has 5"),
        (">s1\nGGTTC\n>rat\nGGATC", "'s1' has T at base 3, and the sequence has A"),
        (">s1\nGG-ATC\n>rat\nGGATC", "block of 's1', 'rat' has 5 columns"),
        (">s1\nGGATC\n>rat\nGGEIC", "line 4: the record 'rat' holds 'E'"),
        (">s1\nGGATC", "no orthologue of any sequence"),
        ("a\ns x 0 2 + 2 AC\ns rat 0 2 + 2 AC", "first block is of 'x'"),
        ("a\ns s1 0 2 + 9 GG\ns rat 0 2 + 2 GG", "'s1' is 9 bases long"),
        ("a\ns s1 0 3 + 5 GG", "'s1' gives its size as 3"),
        ("a\ns s1 4 2 + 5 GG", "'s1' ends at 6"),
        ("a\ns s1 0 2 + 5 GG\ns rat 0 1 + 2 G", "'rat' has 1 columns"),
        ("a\ns s1 0 2 + 5", "line 2: expected 's'"),
        ("CLUSTAL W", "neither FASTA nor MAF"),
    ],
)
def test_orthologues_that_do_not_fit_are_refused(file, text, message):
    with pytest.raises(DataError, match=message):
        read_orthologs(file(text), SEQUENCES)


@pytest.mark.parametrize(("ours", "theirs"), [("GCF_000001405.40", "GCF_000001635.27"), ("hg38", "TAIR10.1")])
@pytest.mark.parametrize("name", ["gene", "chr1:2-4,6-8"])
def test_maf_may_hold_other_regions_and_assemblies_with_dots(tmp_path, ours, theirs, name):
    own = "gene 0 4 + 4 CGCT" if name == "gene" else "chr1 0 8 + 99 AACGTTCT"
    other = "0 4 + 9 CGAT" if name == "gene" else "0 8 + 9 AACGTTAT"
    stray = f"a\ns {ours}.other 0 2 + 2 AC\ns {theirs}.1x 0 2 + 9 AC\n\n"
    (tmp_path / "a").write_text(f"{stray}a\ns {ours}.{own}\ns {theirs}.chr2 {other}\n")
    found = read_orthologs(tmp_path / "a", Sequences.from_texts([name], [b"CGCT"]))
    assert (list(found.species), found.sequences[0].text(0)) == ([theirs], "CGAT")


def test_an_underscore_makes_no_number(tmp_path):
    (tmp_path / "p").write_text(">s 1\n0 0_1\n")
    with pytest.raises(DataError, match="holds '0_1'"):
        read_prior(tmp_path / "p", Sequences.from_texts(["s"], [b"CG"]))
