"""The real Snakemake, in a folder from `init`. `make test-slurm` runs the samples of every method."""

import shutil
from pathlib import Path

import numpy as np
import pytest

import sheets
from motifsmith.commands import _examples
from motifsmith.formats.motifs.any_format import read_motifs, write_motifs
from motifsmith.model.motif import Motif, MotifSet
from samples import planted, random_texts, reverse_text, rows_of, write_fasta
from sheets import planned_jobs, results_in, snakemake

NAMES = ["example", "peaks", "ranked"]
SUMMARIES = ("summary.html", "summary.tsv", "summary_families.tsv")
NULL_JOBS = ("--config", "null_jobs=2")


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = sheets.new_project(tmp_path_factory.mktemp("with space"), NAMES)
    snakemake(folder, "--cores", "2", *NULL_JOBS)
    return folder


@pytest.fixture
def copy(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "copy")


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("name", NAMES)
def test_the_chain_writes_what_discover_does(motifsmith, finished, tmp_path, monkeypatch, name, threads):
    monkeypatch.chdir(finished)
    motifsmith("discover", *sheets.SAMPLES[name][1], "--threads", threads, "-o", tmp_path)
    assert results_in(finished / "results" / name) == results_in(tmp_path)


def test_the_chain_writes_the_same_on_one_thread(finished, copy):
    shutil.rmtree(copy / "results/example")
    snakemake(copy, "results/example/report.html", "--cores", "1", *NULL_JOBS)
    assert results_in(copy / "results/example") == results_in(finished / "results/example")


def test_the_summary_shows_the_planted_motifs(finished):
    header, *rows = (line.split("\t") for line in (finished / "results/summary.tsv").read_text().splitlines())
    best = {row[0]: row[header.index("consensus")] for row in reversed(rows)}
    assert sorted(best) == NAMES
    assert best["example"] in ("TGASTCAGCA", "TGCTGASTCA")
    assert sheets.DNA_WORD in best["peaks"] or sheets.DNA_WORD in reverse_text(best["peaks"])
    page = (finished / "results/summary.html").read_text()
    assert "Significant motifs in 3 of 3 samples" in page
    assert all(f'href="{name}/report.html"' in page for name in NAMES)


def test_a_new_sample_or_option_reruns_only_what_it_touches(copy):
    sheets.write_sheet(copy, [*NAMES, "clip"])
    sheet = copy / "config/samples.tsv"
    sheet.write_text(sheet.read_text().replace("unbound.bed\t2", "unbound.bed\t3"))
    planned = planned_jobs(copy, *NULL_JOBS)
    assert {path.split("/")[1] for path in planned} == {"clip", "peaks", "_workflow", *SUMMARIES}
    assert "results/peaks/steps/seed.json" in planned
    assert "results/peaks/steps/background.txt" not in planned


def test_groups_are_scattered_and_join_the_families_with_enrich(motifsmith, tmp_path, monkeypatch):
    monkeypatch.chdir(sheets.new_project(tmp_path, ["grouped", "enriched"]))
    said = snakemake(tmp_path, "--cores", "2", "--config", "group_jobs=2")
    assert said.count("rule group_share:") == 2
    assert "searched" not in (tmp_path / "results/grouped/logs/discover.log").read_text()
    motifsmith("discover", *sheets.SAMPLES["grouped"][1], "-o", "alone")
    assert results_in(tmp_path / "results/grouped") == results_in(tmp_path / "alone")
    rows = rows_of(tmp_path / "results/summary_families.tsv")
    assert [(row["family"], row["sample"], row["motif"]) for row in rows] == [
        ("MAFK", "grouped", "motif_1"),
        ("MAFK", "enriched", "K1"),
    ]
    assert "Significant motifs in 2 of 2 samples" in (tmp_path / "results/summary.html").read_text()


def test_spacing_and_activity_run_from_the_sheet(tmp_path, monkeypatch):
    monkeypatch.chdir(sheets.new_project(tmp_path, ["published"]))
    _examples.write_inputs()
    lines = [f"{row} {column} {1 + (row * column) % 7}\n" for row in range(1, 201) for column in (1, 2, 3)]
    Path("cells").mkdir()
    Path("cells/matrix.mtx").write_text(
        "%%MatrixMarket matrix coordinate integer general\n200 3 600\n" + "".join(lines)
    )
    Path("cells/features.tsv").write_text("".join(f"seq_{row}\n" for row in range(1, 201)))
    Path("cells/barcodes.tsv").write_text("a\nb\nc\n")
    Path("config/samples.tsv").write_text(
        "sample,tool,sequences,motifs,known,matrix\n"
        "pairs,spacing,sequences.fa,motifs.meme,,\n"
        "cells,activity,sequences.fa,,motifs.meme,cells\n"
    )
    snakemake(tmp_path, "--cores", "1")
    assert rows_of(tmp_path / "results/pairs/spacings.tsv")[0]["gap"] == "4"
    assert list(rows_of(tmp_path / "results/cells/activity.tsv")[0]) == ["motif", "a", "b", "c"]
    assert 'href="cells/report.html"' in Path("results/summary.html").read_text()


def test_genes_and_probes_go_through_the_chain(motifsmith, tmp_path, monkeypatch):
    monkeypatch.chdir(sheets.new_project(tmp_path, ["genes", "probes"]))
    snakemake(tmp_path, "--cores", "2")
    for name in ("genes", "probes"):
        motifsmith("discover", *sheets.SAMPLES[name][1], "-o", name)
        assert results_in(tmp_path / "results" / name) == results_in(tmp_path / name)
    assert rows_of(tmp_path / "results/genes/genes.tsv") == rows_of(tmp_path / "genes/genes.tsv") != []


def test_a_samples_own_motifs_are_fitted_in_place_of_a_search(motifsmith, tmp_path, monkeypatch):
    monkeypatch.chdir(sheets.new_project(tmp_path, ["published"]))
    rng = np.random.default_rng(0)
    write_fasta(tmp_path / "own.fa", planted(rng, random_texts(rng, 400, 60), "TGCGATCCA", 0.6))
    soft = 0.8 * Motif.from_word("TGCGA").probabilities + 0.05
    write_motifs(tmp_path / "own.meme", MotifSet(motifs=[Motif(probabilities=soft, id="mine")]))
    (tmp_path / "config/samples.tsv").write_text("sample\tsequences\tmotifs\nown\town.fa\town.meme\n")
    snakemake(tmp_path, "--cores", "1")
    (motif,) = read_motifs(tmp_path / "results/own/motifs.meme").motifs
    assert motif.id == "mine" and motif.width > 5
    assert rows_of(tmp_path / "results/own/prediction.tsv")[0]["fit_kept"] == "yes"
    assert not (tmp_path / "results/own/steps/seed.json").exists()


def test_a_samples_model_scores_sequences_and_weighs_variants_in_shares(motifsmith, tmp_path, monkeypatch):
    monkeypatch.chdir(sheets.new_project(tmp_path, ["example"]))
    bases = Path("genome.fa").read_text().split()[1]
    Path("v.tsv").write_text("".join(f"1\t{i + 1}\t{bases[i]}\tA,C\n" for i in range(2500)))
    motifsmith("model-train", "bound.fa", "--motifs=known.jaspar", "--control=control.fa", "-o", "model.json")
    weighed = {"tool": "variant-effect", "sequences": "v.tsv", "genome": "genome.fa", "model": "model.json"}
    scored = {"tool": "score", "sequences": "other.fa", "model": "model.json"}
    later = scored | {"model": "results/first/model.json"}
    rows = {"weighed": weighed, "scored": scored, "first": {"sequences": "bound.fa"}, "later": later}
    sheets.write_rows(tmp_path, [{"sample": name, **cells} for name, cells in rows.items()])
    assert {"results/first/model.json", "results/later/scores.tsv"} <= planned_jobs(tmp_path)
    sheets.write_rows(tmp_path, [{"sample": name, **rows[name]} for name in ("weighed", "scored")])
    said = snakemake(tmp_path, "all", "results/scored/contributions.bedgraph", "-c2", "--config", "vcf_mb_per_job=0.02")
    assert said.count("rule variant_share:") == 2
    motifsmith("variant-effect", "v.tsv", "--genome=genome.fa", "--model=model.json", "-o", "alone")
    motifsmith("score", "other.fa", "--model=model.json", "--contributions-output=track", "-o", "table")
    same = {"alone/variants.tsv": "weighed/variants.tsv", "alone/report.html": "weighed/report.html"}
    for ours, theirs in (same | {"table": "scored/scores.tsv", "track": "scored/contributions.bedgraph"}).items():
        assert Path(ours).read_bytes() == Path("results", theirs).read_bytes()
    assert 'href="scored/scores.tsv"' in Path("results/summary.html").read_text()


def test_a_preset_reaches_the_background_and_every_stage(motifsmith, tmp_path, monkeypatch):
    monkeypatch.chdir(sheets.new_project(tmp_path, ["published"]))
    snakemake(tmp_path, "--cores", "1")
    motifsmith("discover", *sheets.SAMPLES["published"][1], "-o", "alone")
    assert results_in(tmp_path / "results/published") == results_in(tmp_path / "alone")
    assert "ran as published, against a plain Markov chain of order 0" in (tmp_path / "alone/report.html").read_text()


def test_the_rules_declare_every_file_that_a_sample_gets(motifsmith, tmp_path, monkeypatch):
    """With a storage plugin, Snakemake would drop any other."""
    monkeypatch.chdir(sheets.new_project(tmp_path, ["example"]))
    known, scores = {"known": "known.jaspar"}, {"sequences": "ranked.fa", "scores": "p.tsv"}
    quick = {"null_runs": "0", "max_width": "8", "n_motifs": "1"}
    samples = {
        "all": {**sheets.SAMPLES["genes"][0], **known, "png": "yes", "tier_one": "yes"},
        "ranked": {**scores, **known, **quick, "score_kind": "p-value", "method": "cermit", "score_word": "TGACT"},
        "words": {"sequences": "bound.fa", "control": "control.fa", **quick, "method": "discrover", "word": "TGACTCAG"},
        "fitted": {"sequences": "bound.fa", **quick, "method": "em", "fit": "always"},
        "unfitted": {"sequences": "bound.fa", "fit": "never"},
        "grouped": {**sheets.SAMPLES["grouped"][0], **known},
        "enriched": {**scores, **known, "tool": "enrich"},
        "enriched_genes": {**sheets.SAMPLES["genes"][0], **known, "tool": "enrich"},
    }
    sheets.write_rows(tmp_path, [{"sample": name, **cells} for name, cells in samples.items()])
    declared = [Path(each) for each in planned_jobs(tmp_path)]
    for name, cells in samples.items():
        tool, sequences = cells.pop("tool", "discover"), cells.pop("sequences")
        flags = [f"--{key.replace('_', '-')}={value}".removesuffix("=yes") for key, value in cells.items()]
        motifsmith(tool, sequences, *flags, "-o", name)
        # Only `discover` itself records a run.
        written = {path.name for path in Path(name).iterdir()} - ({"run.json"} if name != "grouped" else set())
        assert written <= {path.name for path in declared if path.parent.name == name} <= written | {"repeats.tsv"}


def test_a_mistake_is_refused_before_any_job(copy):
    message = snakemake(copy, "--cores", "1", "--config", "metod=em", status=1)
    assert "--config: there is no key 'metod'; did you mean 'method'?" in message
    assert "Traceback" not in message


def test_another_workflow_imports_ours_and_writes_its_input(finished, tmp_path):
    (tmp_path / "sheet.tsv").write_text("sample\tsequences\tmask\nmade\tmade.fa\tno\n")
    (tmp_path / "Snakefile").write_text(
        f"module motifs:\n    snakefile: '{finished}/Snakefile'\n    prefix: 'motifs'\n"
        "    config: {'samples': 'sheet.tsv'}\n"
        "use rule * from motifs as motifs_*\n"
        f"rule make:\n    input: '{finished}/config/example.fa'\n    output: 'motifs/made.fa'\n"
        "    shell: 'cp {input:q} {output}'\n"
    )
    snakemake(tmp_path, "motifs_all", "--cores", "1")
    assert "Significant motifs in 1 of 1 sample<" in (tmp_path / "motifs/results/summary.html").read_text()


def test_snakemake_writes_its_own_report(copy):
    snakemake(copy, "--report", "all.html", *NULL_JOBS)
    assert "summary.html" in (copy / "all.html").read_text()
