import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from motifsmith.commands._examples import write_inputs
from motifsmith.formats.motifs.any_format import read_motifs, write_motifs
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.report.drawing import DOUBLE_COLUMN
from motifsmith.report.drawing.shapes import Line, Text
from motifsmith.report.families.heat_map import Cell, HeatMap, Key, Row
from samples import random_texts, rows_of, write_fasta

REPORT = ["report", "sequences.fa", "--motifs", "motifs.meme", "--no-train-model", "-o", "out"]
SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture(autouse=True)
def among_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_inputs()


def figures():
    return [row["figure"] for row in rows_of(Path("out/figures/index.tsv"))]


def test_each_figure_has_a_columns_width_its_text_and_its_numbers(motifsmith):
    motifsmith(*REPORT, "--scores", "scores.tsv", "--figures", "svg")
    kinds = ("logo", "logo_reverse", "positions", "by_score")
    assert figures()[:8] == [f"{motif}_{kind}.svg" for motif in ("AP1", "GATA") for kind in kinds]
    picture = ElementTree.parse("out/figures/AP1_positions.svg").getroot()
    assert picture.get("width") == "89mm"
    assert "distance from the centre (nt)" in [each.text for each in picture.iter(f"{SVG}text")]
    # The page shows the very same shapes.
    assert all(each.get("points") in Path("out/report.html").read_text() for each in picture.iter(f"{SVG}polyline"))
    other = [[float(row[base]) for base in "ACGT"] for row in rows_of(Path("out/figures/GATA_logo_reverse.tsv"))]
    assert np.allclose(other, read_motifs(Path("motifs.meme"))["GATA"].probabilities[::-1, ::-1])


def test_position_is_the_distance_from_the_centre(motifsmith):
    rng = np.random.default_rng(0)
    write_fasta(Path("sequences.fa"), [text[:66] + "TGACTCAG" + text[74:] for text in random_texts(rng, 400, 100)])
    motifsmith(*REPORT, "--figures", "svg")
    peak = max(rows_of(Path("out/figures/AP1_positions.tsv")), key=lambda row: float(row["sites_per_kb"]))
    assert float(peak["from"]) <= 20 <= float(peak["to"]) < float(peak["from"]) + 6


def test_a_pdf_keeps_its_text_and_its_bytes_and_replaces_earlier_figures(motifsmith):
    motifsmith("cluster", "motifs.meme", "--figures", "svg", "-o", "out")
    Path("out/figures/mine.svg").write_text("kept")
    for folder in ("out", "again"):
        motifsmith("cluster", "motifs.meme", "--figures", "pdf", "-o", folder)
    content = Path("out/figures/GATA_logo.pdf").read_bytes()
    assert content == Path("again/figures/GATA_logo.pdf").read_bytes()
    assert b"/FontFile2" in content
    assert float(re.search(rb"/MediaBox \[ 0 0 ([\d.]+)", content)[1]) == pytest.approx(89 / 25.4 * 72, abs=0.1)
    assert [path.name for path in Path("out/figures").glob("*.svg")] == ["mine.svg"]
    motifsmith("cluster", "motifs.meme", "-o", "out")
    assert [path.name for path in Path("out/figures").iterdir()] == ["mine.svg"]


def test_odd_identifiers_give_files_of_their_own_in_the_folder(motifsmith):
    motifs = [Motif.from_word("TGACTCAG", id=name) for name in ("../a", "A", "<&$x$>")]
    write_motifs(Path("motifs.meme"), MotifSet(motifs=motifs), "meme")
    motifsmith(*REPORT, "--one-strand", "--figures", "svg")
    assert len({name.lower() for name in figures()}) == len(figures()) >= 6
    assert all(ElementTree.parse(Path("out/figures", name)).getroot().tag == f"{SVG}svg" for name in figures())


@pytest.mark.parametrize(
    ("call", "figure"),
    [
        (["enrich", "--known", "motifs.meme", "--groups", "groups.tsv"], "families_heat_map"),
        (["spacing", "--motifs", "motifs.meme"], "composite_1_gaps"),
    ],
)
def test_heat_maps_and_gaps_are_figures(motifsmith, call, figure):
    motifsmith(*call, "sequences.fa", "--figures", "png", "-o", "out")
    assert Path(f"out/figures/{figure}.png").read_bytes().startswith(b"\x89PNG")
    assert len(rows_of(Path(f"out/figures/{figure}.tsv"))) >= 4


def test_a_heat_map_of_many_columns_cuts_off_none():
    names = [f"sample_{number}" for number in range(200)]
    row = Row(Motif.from_word("GATAAG"), "GATA", "", [Cell(0.5, "1.0", name, 1.0) for name in names])
    drawn = HeatMap(names, [row], Key("z", "-1", "1")).drawing(False)
    cells = [each for each in drawn.shapes if isinstance(each, Line) and each.tip]
    assert [cell.tip for cell in cells] == names
    assert {each.text for each in drawn.shapes if isinstance(each, Text)} > set(names)
    assert all(x <= drawn.width <= DOUBLE_COLUMN and y <= drawn.height for cell in cells for x, y in cell.points)


def test_the_methods_paragraph_has_the_version_the_settings_and_the_paper(motifsmith):
    from motifsmith import __version__

    motifsmith("discover", "sequences.fa", "--method", "xxmotif", "--max-width", "8", "--threads", "1", "-o", "out")
    paragraph = re.search(r'id="methods".*?<p class="card">(.*?)</p>', Path("out/report.html").read_text(), re.S)[1]
    assert all(part in paragraph for part in (__version__, "options --max-width=8.", "Hartmann et al. 2013"))
