"""Tables of probes as the only input, and lower case as N."""

import numpy as np
import pytest

from motifsmith.errors import DataError
from motifsmith.inputs.dataset import load_dataset
from motifsmith.options.settings import DataOptions
from samples import random_texts, two_bit

PROBES = [("ACGTACGTAA", 12.5), ("GGGTTTACCA", 900.25), ("TTACCCGGAT", 3.0)]
DREAM = "TF_Id\tArrayType\tSequence\tSignal_Mean\tBackground_Mean\tFlag\n"


@pytest.fixture
def load(tmp_path):
    def load(head, row, **options):
        rows = (row.format(i=i, text=text, x=x, flag=int(i == 2)) + "\n" for i, (text, x) in enumerate(PROBES, 1))
        (tmp_path / "t").write_text(head + "".join(rows))
        return load_dataset(DataOptions(sequences=tmp_path / "t", **options))

    return load


@pytest.mark.parametrize(
    ("head", "row", "first"),
    [
        ("", "{x}\t{text}", "seq_1"),
        ("", "{text} {x}", "seq_1"),
        ("probe,sequence,value\n", "p{i},{text},{x}", "p1"),
        ('"","seq","value"\n', '"{i}","{text}",{x}', "seq_1"),
        (DREAM, "TF_1\tME\t{text}\t{x}\t7{i}\t0", "seq_1"),
    ],
)
def test_forms_of_one_array(load, head, row, first):
    data = load(head, row)
    assert [(data.sequences.text(i), data.scores[i]) for i in range(3)] == PROBES
    assert (data.sequences.names[0], data.all_bound) == (first, False)
    assert data.understood[0].startswith("The input was read as a table with sequences in column")


def test_the_places_of_spots_are_no_coordinates_and_the_linker_is_no_probe(tmp_path):
    texts = random_texts(np.random.default_rng(0), 80, 20)
    rows = (
        f"{i + 1}\t{i // 9 + 1}\t{i % 9 + 1}\tGTCTGTGTTC\t{text}\t{i}.5\t7.{i}\t0\n" for i, text in enumerate(texts)
    )
    titles = "#id_spot\trow\tcol\tlinker\tpbm_sequence\tmean_signal_intensity\tmean_background_intensity\tflag\n"
    (tmp_path / "t").write_text(titles + "".join(rows))
    data = load_dataset(DataOptions(sequences=tmp_path / "t"))
    assert [(data.sequences.text(i), data.scores[i]) for i in range(80)] == [(t, i + 0.5) for i, t in enumerate(texts)]


def test_nothing_doubtful_is_taken_from_an_array(load):
    with pytest.raises(DataError, match="several columns hold numbers"):
        load("seq\ta\tb\n", "{text}\t{x}\t7{i}")
    assert load("seq\ta\tb\n", "{text}\t{x}\t7{i}", score_column="b").scores.tolist() == [71, 72, 73]
    assert str(load(DREAM, "TF_1\tME\t{text}\t{x}\t7\t{flag}").scores.tolist()) == "[12.5, nan, 3.0]"
    with pytest.raises(DataError, match="arrays of 3 factors"):
        load(DREAM, "TF_{i}\tME\t{text}\t{x}\t7\t0")
    with pytest.raises(DataError, match="line 2: expected a sequence in column 2, but found 'dark'"):
        load("1.5\tACGTACGT\n2.5\tdark\n", "{x}\t{text}")
    for first, message in (
        ("2.5\tdark\n", "expected a sequence"),
        ("#DIV/0!\tACGTACGT\n", "'#DIV/0!' is not a number"),
    ):
        with pytest.raises(DataError, match=f"line 2: {message}"):
            load("intensity\tsequence\n" + first, "{x}\t{text}")
    with pytest.raises(DataError, match="peaks need --genome"):
        load("", "chr1\t10\t20\t{x}\t{text}")


def test_lower_case_is_read_as_n_on_request(motifsmith, tmp_path):
    text, masked = "ACgtnACGTTacgtaCC", "ACNNNACGTTNNNNNCC"
    (tmp_path / "s.fa").write_text(f">c\n{text}\n")
    (tmp_path / "g.2bit").write_bytes(two_bit({"c": text}))
    (tmp_path / "p").write_text("c\t3\t17\n")
    data = load_dataset(DataOptions(sequences=tmp_path / "s.fa", control=(tmp_path / "s.fa",), mask_lower_case=True))
    assert data.sequences.text(0) == data.control.text(0) == masked
    assert "8 of 17 bases of the sequences" in data.understood[0]
    assert motifsmith("mask", tmp_path / "s.fa", "--mask-lower-case").out.split()[1] == masked
    for genome in ("s.fa", "g.2bit"):
        cut = "regions", tmp_path / "p", "--genome", tmp_path / genome
        assert motifsmith(*cut, "--mask-lower-case").out.split()[1] == masked[3:]
        assert motifsmith(*cut).out.split()[1] == text[3:].upper()
    (tmp_path / "s.fa").write_text(f">c\n{text.lower()}\n")
    assert "leaves nothing" in motifsmith("mask", tmp_path / "s.fa", "--mask-lower-case", status=1).err
