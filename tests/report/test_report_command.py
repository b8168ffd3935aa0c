import math
import re
from dataclasses import replace
from html.parser import HTMLParser

import numpy as np
import pytest

from motifsmith.formats.motifs.any_format import read_motifs, write_motifs
from motifsmith.model.motif import Motif, MotifSet, Table
from samples import planted, random_texts, reverse_text, rows_of, write_fasta

WORD = "GATTACAGGC"
FOUND = Motif.from_word(WORD, log_evalue=-5000.0, site_p_value=1e-6, statistics={"enriched window": "20 to 31"})
MISSED = Motif.from_word("CCGTATCA", log_evalue=math.log(3.0))
FILES = {"motifs.json", "motifs.meme", "motifs.tsv", "sites.bed", "spacings.tsv", "composites.meme", "report.html"}
FILES |= {"model.json", "prediction.tsv", "prediction_curve.tsv"}


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text, self.source = [], "", path.read_text()
        self.feed(self.source)
        self.text = " ".join(self.text.split())

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, text):
        self.text += text + " " * (self.lasttag in ("td", "th"))

    @property
    def images(self):
        return [attributes["aria-label"] for tag, attributes in self.tags if attributes.get("role") == "img"]


def found_by_em(*motifs, **fields):
    return MotifSet(method="em", **fields).numbered(motifs)


@pytest.fixture
def texts():
    rng = np.random.default_rng(1)
    return planted(rng, random_texts(rng, 200, 60), WORD, 0.4)


@pytest.fixture
def report(motifsmith, tmp_path, texts):
    def run(motifs, *arguments, sequences=None, folder="out", status=0):
        write_motifs(tmp_path / "given.json", motifs)
        sequences = sequences or write_fasta(tmp_path / "in.fa", texts)
        options = ["--motifs", tmp_path / "given.json", "--background", "uniform", "-o", tmp_path / folder]
        run.err = motifsmith("report", sequences, *options, *arguments, status=status).err
        return tmp_path / folder

    return run


def test_the_headline_counts_the_supported_motifs_and_says_how_to_test_the_others(report, texts, tmp_path):
    centred = [text[:26] + "CCGTATCA" + text[34:] if i % 3 == 0 else text for i, text in enumerate(texts)]
    motifs = found_by_em(FOUND, replace(MISSED, log_evalue=-20.0))
    folder = report(motifs, sequences=write_fasta(tmp_path / "centred.fa", centred))
    assert [row["support"] for row in rows_of(folder / "motifs.tsv")] == ["none", "centred"]
    text = Page(folder / "report.html").text
    assert "1 supported motif was found" in text
    assert re.search("1 significant motif has no support.* Any DNA of the same genome .* --genome", text)


@pytest.mark.parametrize(("evalue", "cautioned"), [(0.04, True), (1e-5, False)])
def test_a_close_call_says_how_often_chance_does_as_well(report, texts, tmp_path, evalue, cautioned):
    centred = write_fasta(tmp_path / "centred.fa", [text[:26] + "CCGTATCA" + text[34:] for text in texts])
    folder = report(found_by_em(replace(MISSED, log_evalue=math.log(evalue))), sequences=centred)
    assert ("about one search in 25 finds as much" in Page(folder / "report.html").text) == cautioned


@pytest.mark.parametrize(("length", "centred", "warned"), [(1000, False, 200), (600, False, 0), (600, True, 200)])
def test_regions_too_wide_for_their_signal_get_a_warning(report, tmp_path, length, centred, warned):
    rng = np.random.default_rng(2)
    texts = random_texts(rng, 60, length)
    texts = [text[:290] + WORD + text[300:] for text in texts] if centred else planted(rng, texts, WORD, 1)
    folder = report(found_by_em(FOUND), sequences=write_fasta(tmp_path / "wide.fa", texts))
    for text in (report.err, Page(folder / "report.html").text):
        assert re.findall(r"--region-width (\d+)", text) == [str(warned)] * bool(warned)


def test_near_misses_stand_only_in_the_table_and_the_page(report):
    folder = report(found_by_em(FOUND, MISSED, notes=["Only enrichment counted."]))
    assert {path.name for path in folder.iterdir()} == FILES
    assert [motif.name for motif in read_motifs(folder / "motifs.meme").motifs] == [WORD]
    assert {line.split("\t")[3] for line in (folder / "sites.bed").read_text().splitlines()} == {"motif_1"}
    table = [(row["e_value"], row["status"], row["reported"]) for row in rows_of(folder / "motifs.tsv")]
    assert table == [("3.4e-2172", "significant", "yes"), ("3.0e+00", "not significant", "no")]
    page = Page(folder / "report.html")
    assert f"1 pattern that the whole genome may hold {WORD} has a site in 40% of the 200 sequences" in page.text
    assert "Only enrichment counted." in page.text
    assert "Enriched window 20 to 31" in page.text
    assert page.text.index("3.4e-2172") < page.text.index("Near misses") < page.text.index("CCGTATCA")
    assert page.images[:2] == [f"logo of {WORD}", f"logo of {reverse_text(WORD)}"]


def test_n_motifs_reports_whatever_the_e_value(report):
    folder = report(found_by_em(FOUND, MISSED), "--n-motifs", 2)
    assert len(read_motifs(folder / "motifs.meme").motifs) == 2
    assert "Near misses" not in Page(folder / "report.html").text


def test_sites_cut_from_the_genome_are_the_motif(report, tmp_path, texts):
    genome = "".join(texts)
    fasta = tmp_path / "peaks.fa"
    with fasta.open("w") as stream:
        for i, text in enumerate(texts):
            stream.write(f">chr1:{60 * i}-{60 * i + 60}" + (f"(-)\n{reverse_text(text)}\n" if i % 2 else f"\n{text}\n"))
    lines = (report(found_by_em(FOUND), "--genomic-names", sequences=fasta) / "sites.bed").read_text().splitlines()
    assert len(lines) == 80
    for chromosome, start, end, _, _, strand in map(str.split, lines):
        assert (chromosome, genome[int(start) : int(end)]) == ("chr1", WORD if strand == "+" else reverse_text(WORD))


def test_names_that_are_no_places_are_refused_before_anything_is_written(report):
    assert not report(found_by_em(FOUND), "--genomic-names", status=1).exists()
    assert "s0" in report.err


@pytest.mark.parametrize(("motifs", "headline"), [((), "No motif was found"), ((MISSED,), "No significant motif")])
def test_nothing_found_still_writes_every_file_and_says_what_to_try(report, motifs, headline):
    folder = report(found_by_em(*motifs), "--png")
    assert {path.name for path in folder.iterdir()} == FILES | {"logos.png"}
    assert read_motifs(folder / "motifs.meme").motifs == ()
    assert (folder / "motifs.tsv").read_text().startswith("id\tname\t")
    text = Page(folder / "report.html").text
    assert headline in text
    assert "What to try" in text


def test_a_motif_without_an_e_value_is_not_called_significant(report):
    text = Page(report(found_by_em(replace(FOUND, log_evalue=None))) / "report.html").text
    assert "1 candidate motif, not tested for significance" in text
    assert "no valid E-value" in text


def test_motifs_from_elsewhere_are_all_reported(report):
    folder = report(MotifSet().numbered([replace(FOUND, log_evalue=None), MISSED]))
    assert [row["reported"] for row in rows_of(folder / "motifs.tsv")] == ["yes", "yes"]
    assert "Sites of 2 given motifs" in Page(folder / "report.html").text


def test_rna_motifs_keep_one_strand_and_u_without_the_flag(report, texts):
    folder = report(found_by_em(FOUND, rna=True, both_strands=False))
    strands = [line[-1] for line in (folder / "sites.bed").read_text().splitlines()]
    assert strands == ["+"] * sum(WORD in text for text in texts)
    page = Page(folder / "report.html")
    assert [image for image in page.images if "logo" in image] == ["logo of GAUUACAGGC"]
    assert {attributes["href"] for tag, attributes in page.tags if tag == "use"} == {f"#base-{x}" for x in "ACGU"}


def test_controls_scores_and_known_motifs_reach_the_page(report, tmp_path, texts):
    rng = np.random.default_rng(2)
    control = planted(rng, random_texts(rng, 100, 60, shares=[0.35, 0.15, 0.15, 0.35]), WORD, 0.05)
    bound = [WORD in text or reverse_text(WORD) in text for text in texts]
    (tmp_path / "scores.tsv").write_text("".join(f"s{i}\t{each + i / 1000}\n" for i, each in enumerate(bound)))
    known = [Motif.from_word("TTTTCCCC", id="K1", name="Other"), Motif.from_word("GCCTGTAAT", id="K2", name="Gat1")]
    write_motifs(tmp_path / "known.meme", MotifSet(motifs=known), "meme")
    evidence = ["--control", write_fasta(tmp_path / "control.fa", control), "--scores", tmp_path / "scores.tsv"]
    folder = report(found_by_em(FOUND), *evidence, "--known", tmp_path / "known.meme")
    (row,) = rows_of(folder / "motifs.tsv")
    assert (row["share"], row["control_share"], row["known_id"]) == ("0.4", "0.05", "K2")
    page = Page(folder / "report.html")
    assert "against 5.0% of the controls" in page.text
    assert "Among the 20 most bound the share is 100%, and among the 50 least bound 0%" in page.text
    assert "Factors with such a motif: Gat1" in page.text
    assert any("by rank of their score" in image for image in page.images)
    assert "G-C content is" in page.text
    assert report.err.count("G-C content is") == 1


def test_long_tables_are_cut_on_the_page_and_whole_in_their_file(report):
    table = Table("words", ["word", "count"], [[f"w{i}", i] for i in range(30)])
    folder = report(found_by_em(FOUND, tables=[table]))
    assert len(rows_of(folder / "words.tsv")) == 30
    assert "w19 19 The first 20 of 30 rows. The whole table is words.tsv" in Page(folder / "report.html").text


def test_text_stays_text_and_the_page_needs_nothing_else(report, tmp_path):
    text = '<em class="x">a&b</em>{{7*7}}$^$'
    motif = replace(FOUND, id="<em>", name=text, statistics={text: text})
    tables = [Table("motifs", [text], [[text]], {"title": text, "caption": text})]
    motifs = MotifSet(motifs=[motif, replace(motif, id="2")], method=text, notes=[text], tables=tables)
    folder = report(motifs, "--known", tmp_path / "given.json", "--png")
    further = {"motifs_table.tsv", "known_enrichment.tsv", "families.tsv", "logos.png"}
    assert {path.name for path in folder.iterdir()} == FILES | further
    page = Page(folder / "report.html")
    assert text in page.text
    assert not {"em", "script", "img"} & {tag for tag, _ in page.tags}
    assert all(each["href"].startswith(("#", "data:")) for _, each in page.tags if "href" in each)
    assert not re.search(r"https?:|url\(|@import|src=", page.source)


@pytest.mark.parametrize("odd", [["ACG", "T"], ["N" * 40, "N" * 40], [WORD], [WORD + "A" * 5000, "ACGTACGTACGT"]])
def test_odd_sequences_give_a_page_with_real_numbers(report, tmp_path, odd):
    folder = report(found_by_em(FOUND, MISSED), sequences=write_fasta(tmp_path / "odd.fa", odd))
    assert rows_of(folder / "motifs.tsv")[0]["sites"] == str(sum(WORD in text for text in odd))
    assert not re.search(r"\b(nan|inf)\b", Page(folder / "report.html").source)


def test_bytes_do_not_depend_on_file_names_or_the_template_cache(report, tmp_path, texts, monkeypatch):
    first = report(found_by_em(FOUND, MISSED), "--png")
    monkeypatch.setattr("motifsmith.core.runtime.store.cache_folder", lambda: tmp_path / "missing")
    second = report(found_by_em(FOUND, MISSED), "--png", sequences=write_fasta(tmp_path / "b.fa", texts), folder="b")
    for name in FILES | {"logos.png"}:
        assert (first / name).read_bytes() == (second / name).read_bytes(), name


def test_a_damaged_template_cache_is_rebuilt(report, tmp_path, monkeypatch):
    page = (report(found_by_em(FOUND)) / "report.html").read_bytes()
    (tmp_path / "cache").mkdir()
    monkeypatch.setattr("motifsmith.core.runtime.store.cache_folder", lambda: tmp_path / "cache")
    report(found_by_em(FOUND))
    (stored,) = (path for path in (tmp_path / "cache").iterdir() if b"How to read" in path.read_bytes())
    stored.write_bytes(stored.read_bytes().replace(b"How to read", b"Hxw to read"))
    assert (report(found_by_em(FOUND)) / "report.html").read_bytes() == page
    assert b"How to read" in stored.read_bytes()


def test_a_fault_in_the_page_costs_no_result(report, tmp_path, monkeypatch):
    monkeypatch.setattr("motifsmith.report.results.render_page", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        report(found_by_em(FOUND))
    assert {path.name for path in (tmp_path / "out").iterdir()} == FILES - {"report.html"}


def test_a_result_that_cannot_be_written_is_refused_at_once(report, tmp_path):
    (tmp_path / "out" / "report.html").mkdir(parents=True)
    assert [path.name for path in report(found_by_em(FOUND), status=1).iterdir()] == ["report.html"]
    assert "report.html" in report.err


def test_a_reused_folder_keeps_nothing_about_the_earlier_motifs(report):
    words, kept = (Table(name, ["word"], [["ACGT"]]) for name in ("words", "kept"))
    folder = report(found_by_em(FOUND, tables=[words, kept]))
    for name in ("run.json", "logos.png", "notes.txt"):
        (folder / name).write_text("earlier")
    report(found_by_em(MISSED, tables=[kept]))
    assert {path.name for path in folder.iterdir()} == {*FILES, "kept.tsv", "notes.txt"}


def test_a_fault_in_the_page_leaves_no_earlier_page_beside_new_motifs(report, monkeypatch):
    def fail(*arguments):
        raise MemoryError

    folder = report(found_by_em(FOUND))
    monkeypatch.setattr("motifsmith.report.results.render_page", fail)
    report(found_by_em(MISSED), status=1)
    assert {path.name for path in folder.iterdir()} == FILES - {"report.html"}


def test_only_the_files_of_an_earlier_run_are_removed_and_never_an_input(report, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/run.json").write_text("another program's")
    folder = report(found_by_em(FOUND, tables=[Table("ranks", ["name", "score"], [["s0", 1], ["s1", 2]])]))
    assert (folder / "run.json").exists()
    report(found_by_em(FOUND), "--scores", folder / "ranks.tsv")
    assert (folder / "ranks.tsv").exists()


def test_the_page_sets_the_motif_against_what_the_search_did(report, tmp_path, texts):
    bound = [WORD in text or reverse_text(WORD) in text for text in texts]
    (tmp_path / "scores.tsv").write_text("".join(f"s{i}\t{each + i / 1000}\n" for i, each in enumerate(bound)))
    ranked = Page(report(found_by_em(FOUND), "--scores", tmp_path / "scores.tsv") / "report.html")
    assert f"{WORD} has a site in 100% of the 20 most bound sequences, against 0% of the 50 least bound." in ranked.text
    control = write_fasta(tmp_path / "control.fa", random_texts(np.random.default_rng(2), 50, 60))
    folder = report(found_by_em(FOUND, MISSED), "--n-motifs", 2, "--control", control)
    assert "With a site In controls By chance" in Page(folder / "report.html").text


def test_all_bound_is_advised_only_where_low_scores_served_as_controls(report, tmp_path):
    (tmp_path / "scores.tsv").write_text("".join(f"s{i}\t{i}\n" for i in range(200)))
    for flags, advised in (([], True), (["--all-bound"], False)):
        folder = report(found_by_em(MISSED), "--scores", tmp_path / "scores.tsv", *flags)
        assert ("with low scores are bound" in Page(folder / "report.html").text) == advised
