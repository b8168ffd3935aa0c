"""`enrich`, `cluster` and `discover --groups`."""

import numpy as np
import pytest

from motifsmith.formats.motifs.any_format import read_motifs, write_motifs
from motifsmith.model.motif import Motif, MotifSet
from samples import likeness, planted, random_texts, rows_of, write_fasta

WORDS = {"liver": "CAAAGTCCA", "blood": "AGATAAGAT", "<b>": "TGACTCAGC"}
NAMES = {"liver": "HNF4A", "blood": "GATA1", "<b>": "JUN"}
LABELS = np.repeat(list(WORDS), 80).tolist()
ENRICH = "enrich", "s.fa", "--known=k.meme", "-o", "out"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rng = np.random.default_rng(0)
    texts = [text for word in WORDS.values() for text in planted(rng, random_texts(rng, 80, 60), word, 0.7)]
    write_fasta(tmp_path / "s.fa", texts)
    (tmp_path / "g.fa").write_text(">chr1\n" + "".join(texts) + "\n")
    known = [Motif.from_word(word, id=NAMES[group], name=NAMES[group]) for group, word in WORDS.items()]
    write_motifs(tmp_path / "k.meme", MotifSet(motifs=[*known, Motif.from_word("GATAAGAT", id="GATA2")]), "meme")
    write_labels(tmp_path, LABELS)
    return tmp_path


def write_labels(folder, labels, head="", row="s{i}\t{label}", tail=""):
    rows = (
        row.format(i=i, label=label, start=60 * i, first=60 * i + 1, end=60 * i + 60) for i, label in enumerate(labels)
    )
    (folder / "labels").write_text(head + "\n".join(rows) + "\n" + tail)


def leaders(folder):
    return {row["group"]: row["motif"][:4] for row in reversed(rows_of(folder / "out/families.tsv"))}


RIGHT = {group: name[:4] for group, name in NAMES.items()}


def test_each_group_is_led_by_its_factor_at_any_thread_count(motifsmith, folder):
    motifsmith(*ENRICH, "--groups=labels", "--threads=1")
    files = {path.name: path.read_text() for path in (folder / "out").iterdir()}
    assert leaders(folder) == RIGHT
    assert (len(rows_of(folder / "out/families.tsv")), len(rows_of(folder / "out/enrichment.tsv"))) == (9, 12)
    assert len(read_motifs(folder / "out/enriched.meme").motifs) == 3
    assert ">&lt;b&gt;</text>" in files["report.html"]
    assert "http" not in files["report.html"]
    motifsmith(*ENRICH, "--groups=labels", "--threads=2")
    assert files == {path.name: path.read_text() for path in (folder / "out").iterdir()}


@pytest.mark.parametrize(
    ("head", "row", "options"),
    [
        ("peak\ttissue\n", "s{i}\t{label}", []),
        ("tissue\n", "s{i}\t{label}", ["--group-column=tissue"]),
        ('"","tissue","peak"\n', '"{i}","{label}","s{i}"', []),
        ("My peaks\n\nname;batch;Cluster\n", "s{i};one;{label}", []),
        ("", "s{i} one {label}", ["--group-column=3"]),
    ],
)
def test_layouts_of_the_table(motifsmith, folder, head, row, options):
    write_labels(folder, LABELS, head, row)
    assert "warning" not in motifsmith(*ENRICH, "--groups=labels", *options).err
    assert leaders(folder) == RIGHT


@pytest.mark.parametrize(
    ("row", "options"),
    [
        ("p{i}\t{label}", ["--groups=labels"]),
        ("chr1-{start}-{end}\t{label}", ["--groups=labels"]),
        ("chr1-{first}-{end}\t{label}", ["--groups=labels"]),
        ("chr1\t{start}\t{end}\t{label}", ["--groups=labels"]),
        ("", ["--group-column=tissue"]),
    ],
)
def test_peaks_are_labelled_by_name_place_or_column(motifsmith, folder, row, options):
    write_labels(folder, LABELS, "chr\tstart\tend\tname\ttissue\n", "chr1\t{start}\t{end}\tp{i}\t{label}")
    (folder / "labels").rename(folder / "peaks.tsv")
    write_labels(folder, LABELS, row=row)
    motifsmith("enrich", "peaks.tsv", "--genome=g.fa", "--region-width=50", *ENRICH[2:], *options)
    assert leaders(folder) == RIGHT


@pytest.mark.parametrize(
    ("labels", "tail", "status", "message"),
    [
        (LABELS, "x\tliver\ny\tliver\n", 0, "no sequence for 2 of the labels"),
        (LABELS, "x\tlung\n", 0, "1 group(s) hold none of the sequences, such as 'lung'"),
        ([*LABELS[:-4], "NA"], "", 0, "leaving out 4 sequence(s) without a label"),
        ([*LABELS[:-9], *["rare"] * 9], "", 0, "1 group(s) have under 10 sequences, such as 'rare'"),
        (["liver"] * 240, "", 1, "only the group 'liver'"),
        (range(240), "", 1, "none of its 240 groups has 10"),
        (LABELS, "s0\tblood\n", 0, "blood (81), liver (80); with 1 in several groups, they hold 241 in all"),
        ([], "x\tliver\n", 1, "names none of the sequences"),
        ([f"{label}\t{label}" for label in LABELS], "", 1, "choose with --group-column: 2, 3"),
    ],
)
def test_odd_groups_are_told(motifsmith, folder, labels, tail, status, message):
    write_labels(folder, labels, tail=tail)
    assert message in motifsmith(*ENRICH, "--groups=labels", status=status).err
    assert status or leaders(folder) == RIGHT


@pytest.mark.parametrize("options", [[], ["--genome=g.fa"]])
def test_each_of_several_files_is_a_group(motifsmith, folder, options):
    records = (folder / "s.fa").read_text().split(">")[1:]
    for label in WORDS:
        own = [i for i, each in enumerate(LABELS) if each == label]
        lines = (f"chr1\t{60 * i}\t{60 * i + 60}\n" if options else f">{records[i]}" for i in own)
        (folder / f"{label}.txt").write_text("".join(lines))
    motifsmith("enrich", *(f"{label}.txt" for label in WORDS), *ENRICH[2:], *options)
    assert leaders(folder) == RIGHT


def test_markers_of_peaks_need_no_option(motifsmith, folder):
    peaks = [f"chr1-{60 * i + 1}-{60 * i + 60}" for i in range(len(LABELS))]
    rows = [f"{peak},2.5,1e-9,{label},{peak}" for peak, label in zip(peaks, LABELS, strict=True)]
    rows += [f"{peak}.1,-2.5,1e-9,<b>,{peak}" for peak in peaks[:160]]
    (folder / "markers.csv").write_text("\n".join([",avg_log2FC,p_val_adj,cluster,gene", *rows]))
    assert "<b> (80), blood (80), liver (80)" in motifsmith("enrich", "markers.csv", "--genome=g.fa", *ENRICH[2:]).err
    assert leaders(folder) == RIGHT
    refused = motifsmith("discover", "markers.csv", "--genome=g.fa", "--method=cermit", "-o", "x", status=2)
    assert "--only-group takes one" in refused.err


def test_scores_controls_and_shuffles(motifsmith, folder):
    write_labels(folder, [{"liver": 1, "blood": -1}.get(label, 0) for label in LABELS])
    motifsmith(*ENRICH, "--scores=labels")
    first, _, last = rows_of(folder / "out/families.tsv")
    assert (first["group"], first["motif"], last["family"], last["effect"][0]) == ("all", "HNF4A", "GATA", "-")
    shares = [float(row["share"]) for row in rows_of(folder / "out/score_bins.tsv") if row["motif"] == "HNF4A"]
    assert shares == pytest.approx([0, 0, 0.7], abs=0.1)

    def enriched(*options):
        motifsmith(*ENRICH, *options)
        return {row["family"] for row in rows_of(folder / "out/families.tsv") if float(row["q_value"]) < 0.05}

    assert enriched() == {"HNF4A", "GATA", "JUN"}
    assert not (folder / "out/score_bins.tsv").exists()
    assert enriched("--control=s.fa") == set()


def test_discover_finds_each_groups_motif_once(motifsmith, folder):
    # Two groups share a motif.
    write_labels(folder, ["liver2"] * 40 + LABELS[40:])
    motifsmith("discover", "s.fa", "--groups=labels", "--known=k.meme", "-o", "out")
    found = read_motifs(folder / "out/motifs.json").reported(None).motifs
    marks = {group: [m.id for m in found if likeness(m, word) > 0.85] for group, word in WORDS.items()}
    assert sorted(map(len, marks.values())) == [1, 1, 1]
    best = {row["group"]: row["motif"] for row in reversed(rows_of(folder / "out/motifs_by_group.tsv"))}
    assert best == {group: ids[0] for group, ids in marks.items()} | {"liver2": marks["liver"][0]}
    assert leaders(folder) == RIGHT | {"liver2": "HNF4"}
    assert (
        "cermit follows scores"
        in motifsmith("discover", "s.fa", "--groups=labels", "--method=cermit", "-o", "x", status=2).err
    )


def test_cluster_merges_files_and_tells_their_motifs_apart(motifsmith, folder):
    for sample, words in {"a": ["AGATAAGA", "CCCCGCCCC"], "b": ["TCTTATCT", "TTTTGGGGAA"]}.items():
        motifs = [Motif.from_word(word, log_evalue=3.0 if word[-2:] == "AA" else -9.0) for word in words]
        write_motifs(folder / sample / "motifs.json", MotifSet(method="auto").numbered(motifs))
    done = motifsmith("cluster", "a/motifs.json", "b/motifs.json", "--known=k.meme", "-o", "out")
    assert "leaving out 1 near miss" in done.err
    assert [(row["motif"], row["family"], row["strand"]) for row in rows_of(folder / "out/members.tsv")] == [
        ("a:motif_1", "GATA", "+"),
        ("b:motif_1", "GATA", "-"),
        ("motif_2", "CCCCGCCCC", "+"),
    ]
    matrices = read_motifs(folder / "out/families.meme").motifs
    assert [(each.id, each.consensus()) for each in matrices] == [("GATA", "AGATAAGA"), ("CCCCGCCCC", "CCCCGCCCC")]


def test_cluster_of_no_motif_writes_every_file(motifsmith, folder):
    write_motifs(folder / "none.meme", MotifSet(), "meme")
    motifsmith("cluster", "none.meme", "--known=k.meme", "-o", "out")
    assert rows_of(folder / "out/members.tsv") == []
    assert "0 motifs in 0 families" in (folder / "out/report.html").read_text()


def test_both_ways_to_store_an_accent_are_one_label(motifsmith, folder):
    write_labels(folder, ["caf\u00e9", "cafe\u0301"] * 40 + LABELS[80:])
    motifsmith(*ENRICH, "--groups=labels")
    assert leaders(folder).keys() == {"caf\u00e9", "blood", "<b>"}
