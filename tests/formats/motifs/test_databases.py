"""The oddities of motif databases, and MEME's XML."""

import numpy as np
import pytest

from motifsmith.errors import DataError
from motifsmith.formats.motifs.any_format import read_motifs, render_motifs
from motifsmith.matching.pvalues import score_tail
from motifsmith.model.background import Background
from motifsmith.model.motif import Motif, MotifSet
from samples import write_fasta


def rows(word, lettered=False):
    return "".join(f"{c} " * lettered + " ".join("0.91" if c == b else "0.03" for b in "ACGT") + "\n" for c in word)


def read(tmp_path, text):
    (tmp_path / "m").write_text(text)
    return [(motif.id, motif.name, motif.consensus()) for motif in read_motifs(tmp_path / "m").motifs]


@pytest.mark.parametrize("odd", ["", rows("ACGTA") + "0.2 0.2 0.2 0.2\n"])
@pytest.mark.parametrize("title", [">{}\n", "MOTIF {}\nletter-probability matrix:\n", ">ACGT\t{}\t5.0\n"])
def test_an_odd_motif_among_sound_ones_is_left_out_with_a_count(tmp_path, caplog, title, odd):
    entries = [title.format(name) + body for name, body in zip("abc", (rows("TTACC"), odd, rows("CACGT")), strict=True)]
    assert [each[::2] for each in read(tmp_path, "".join(entries))] == [("a", "TTACC"), ("c", "CACGT")]
    assert "1 of the 3 motifs are left out" in caplog.text
    with pytest.raises(DataError, match="this motif"):
        read(tmp_path, "".join(entries[:2]))


@pytest.mark.parametrize("word", ["TTACCCG", "GGAA", "GATC"])
def test_encodes_rows_are_positions(tmp_path, word):
    assert read(tmp_path, ">a_known1\n" + rows(word, lettered=True)) == [("a_known1", "", word)]


def test_attracts_width_is_no_name(tmp_path):
    assert read(tmp_path, ">101\t5\n" + rows("TGTAA")) == [("101", "", "TGTAA")]


def test_a_number_with_an_underscore_is_refused(tmp_path):
    with pytest.raises(DataError, match="line 3: expected numbers"):
        read(tmp_path, "AC M1\nP0 A C G T\n01 0_9 1 1 1\n")


def test_memes_plus_strand_limits_neither_scan_nor_report(motifsmith, tmp_path):
    (tmp_path / "m").write_text(
        render_motifs(MotifSet(motifs=[Motif.from_word("TTACCCGG")], both_strands=False), "meme")
    )
    given = write_fasta(tmp_path / "s.fa", ["ACGTCCGGGTAAACGT"] * 3), "--motifs", tmp_path / "m"
    scanned = motifsmith("scan", *given, "--format=bed")
    assert "names only the + strand" in scanned.err
    assert "names only the + strand" in motifsmith("report", *given, "-o", tmp_path / "out").err
    assert scanned.out.count("\t-") == (tmp_path / "out/sites.bed").read_text().count("\t-") == 3


def test_a_common_word_counts_in_its_own_p_value():
    frequencies = np.array([0.499889, 0.000111, 0.000111, 0.499889])
    motif = Motif(probabilities=Motif.from_word("TTAATTATAA").probabilities * 0.990952 + 0.002262, n_sites=100)
    matrix = motif.log_odds(frequencies)
    tail = score_tail(matrix, Background.of_frequencies(frequencies), 1e-2, exact_words=4096)
    assert tail.p_value((matrix * (motif.probabilities > 0.5)).sum()[None]) == pytest.approx([9.787e-4], rel=1e-3)


def meme_xml(sites):
    letters = "".join(f'<value letter_id="{base}">0.25</value>' for base in "ACGT")
    listed = "".join(
        '<contributing_site sequence_id="s" position="0" strand="plus" pvalue="1e-5"><site>'
        + "".join(f'<letter_ref letter_id="{base}"/>' for base in site)
        + "</site></contributing_site>"
        for site in sites
    )
    return f"""<?xml version="1.0"?>\n<MEME version="5.5.0"><training_set><sequence id="s" name="s"/>
    <letter_frequencies><alphabet_array>{letters}</alphabet_array></letter_frequencies></training_set>
    <model><command_line>meme</command_line></model><motifs>
    <motif id="motif_1" name="GATW" alt="MEME-1" width="4" sites="2" e_value="1e-3">
    <contributing_sites>{listed}</contributing_sites></motif></motifs></MEME>"""


def test_memes_xml(tmp_path):
    text = meme_xml(["GATA", "GATT"])
    assert read(tmp_path, text) == [("GATW", "MEME-1", "GATW")]
    assert read_motifs(tmp_path / "m").motifs[0].log_evalue == pytest.approx(np.log(1e-3))
    for damaged, message in {
        text[:-9]: "damaged",
        text.replace("model>", "x>"): "MEME 5",
        meme_xml([]): "meme.txt|no matrix|no counts",
        text.replace("\n<MEME", '<!DOCTYPE MEME [<!ENTITY a "b">]><MEME'): "entities",
    }.items():
        with pytest.raises(DataError, match=message):
            read(tmp_path, damaged)
