"""A workflow folder with samples of every kind, and Snakemake to run in it."""

import shutil
import subprocess
import sys

import numpy as np

from motifsmith import cli
from samples import planted, random_texts, write_fasta

RESULT_FILES = (
    "motifs.json",
    "motifs.meme",
    "motifs.tsv",
    "sites.bed",
    "spacings.tsv",
    "composites.meme",
    "report.html",
)
DNA_WORD, RNA_WORD = "TGACTCAGCA", "TGTAAATA"

# Each sample's cells in the sheet, and the `discover` arguments that must give the same results.
SAMPLES = {
    "example": ({"sequences": "config/example.fa"}, ["config/example.fa"]),
    "peaks": (
        {"sequences": "bound.bed", "genome": "genome.fa", "control": "unbound.bed", "n_motifs": "2"},
        ["bound.bed", "--genome=genome.fa", "--control=unbound.bed", "--n-motifs=2"],
    ),
    "genes": (
        {"sequences": "genes.txt", "genome": "genome.fa", "annotation": "genes.gff", "upstream": "60"},
        ["genes.txt", "--genome=genome.fa", "--annotation=genes.gff", "--upstream=60"],
    ),
    "probes": ({"sequences": "probes.tsv", "mask_lower_case": "yes"}, ["probes.tsv", "--mask-lower-case"]),
    "ranked": (
        {"sequences": "ranked.fa", "scores": "p.tsv", "score_kind": "p-value", "method": "cermit"},
        ["ranked.fa", "--scores=p.tsv", "--score-kind=p-value", "--method=cermit"],
    ),
    "clip": (
        {"sequences": "clip1.fa", "contrast": "clip2.fa,control.fa", "rna": "yes", "method": "discrover"},
        ["clip1.fa", "--contrast=clip2.fa,control.fa", "--rna", "--method=discrover"],
    ),
    "001": (
        {"sequences": "a name; (b) & c.fa", "method": "xxmotif", "mask": "no", "background": "uniform"},
        ["a name; (b) & c.fa", "--method=xxmotif", "--no-mask", "--background=uniform"],
    ),
    "controls": (
        {"sequences": "bound.fa", "control": "control.fa; other.fa", "method": "em", "null_runs": "0"},
        ["bound.fa", "--control=control.fa", "--control=other.fa", "--method=em", "--null-runs=0"],
    ),
    "grouped": (
        {"sequences": "ranked.fa", "groups": "groups.tsv"},
        ["ranked.fa", "--groups=groups.tsv"],
    ),
    "published": (
        {"sequences": "bound.fa", "control": "control.fa", "method": "em", "as_published": "yes", "null_runs": "0"},
        ["bound.fa", "--control=control.fa", "--method=em", "--as-published", "--null-runs=0"],
    ),
    "priors": (
        {"sequences": "bound.fa", "control": "control.fa", "method": "grisotto", "null_runs": "0"},
        ["bound.fa", "--control=control.fa", "--method=grisotto", "--null-runs=0"],
    ),
}


ENRICHED = {"tool": "enrich", "sequences": "bound.fa", "control": "control.fa", "known": "known.jaspar"}


def write_inputs(folder):
    rng = np.random.default_rng(9)
    bound, control, other = (random_texts(rng, 80, 60) for _ in range(3))
    # A copy and a repeat, so that masking changes something.
    bound = [*planted(rng, bound, DNA_WORD, 0.7), "CA" * 30]
    bound.append(bound[0])
    for name, texts in {"bound": bound, "control": control, "other": other, "ranked": bound + control + other}.items():
        write_fasta(folder / f"{name}.fa", texts)
    shutil.copy(folder / "bound.fa", folder / "a name; (b) & c.fa")
    for name in ("clip1", "clip2"):
        write_fasta(folder / f"{name}.fa", planted(rng, random_texts(rng, 80, 40), RNA_WORD, 0.7, both_strands=False))
    p_values = [*rng.uniform(0, 1e-3, len(bound)), *rng.uniform(0, 1, 160)]
    (folder / "p.tsv").write_text("".join(f"s{i}\t{p:.3g}\n" for i, p in enumerate(p_values)))
    labels = ["bound"] * len(bound) + ["unbound"] * 160
    (folder / "groups.tsv").write_text("".join(f"s{i}\t{label}\n" for i, label in enumerate(labels)))
    counts = (" ".join(str(1 + 30 * (base == each)) for each in DNA_WORD) for base in "ACGT")
    (folder / "known.jaspar").write_text(">K1 MAFK\n" + "\n".join(counts) + "\n")
    (folder / "genome.fa").write_text(">chr1\n" + "NN".join(bound + control) + "\n")
    peaks = [f"chr1\t{62 * i}\t{62 * i + 60}\tpeak{i}\t{rng.integers(1000)}\n" for i in range(len(bound + control))]
    genes = (f"chr1\t.\tgene\t{62 * i + 61}\t{62 * i + 62}\t.\t+\t.\tID=g{i};Name=G{i}\n" for i in range(160))
    (folder / "genes.gff").write_text("".join(genes))
    (folder / "genes.txt").write_text("".join(f"g{i}\n" for i in range(len(bound))))
    probes = zip(p_values, bound + control + other, strict=True)
    (folder / "probes.tsv").write_text("".join(f"{2 - p:.3f}\t{text[:5].lower()}{text[5:]}\n" for p, text in probes))
    (folder / "bound.bed").write_text("".join(peaks[: len(bound)]))
    (folder / "unbound.bed").write_text("".join(peaks[len(bound) :]))


def new_project(folder, names):
    assert cli.run(["init", str(folder)]) == 0
    write_inputs(folder)
    write_sheet(folder, names)
    return folder


def write_sheet(folder, names):
    write_rows(folder, [{"sample": name, **(ENRICHED if name == "enriched" else SAMPLES[name][0])} for name in names])


def write_rows(folder, rows):
    columns = list(dict.fromkeys(key for row in rows for key in row))
    lines = [columns, *([row.get(key, "") for key in columns] for row in rows)]
    (folder / "config/samples.tsv").write_text("".join("\t".join(line) + "\n" for line in lines))


def snakemake(folder, *arguments, status=0, **settings):
    done = subprocess.run(
        [sys.executable, "-m", "snakemake", *arguments],
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        **settings,
    )
    assert done.returncode == status, done.stdout
    return done.stdout


def planned_jobs(folder, *arguments):
    """The files that a run would write."""
    rows = (line.split("\t") for line in snakemake(folder, "--summary", *arguments).splitlines())
    return {row[0] for row in rows if row[-1] == "update pending"}


def results_in(folder):
    return {name: (folder / name).read_bytes() for name in RESULT_FILES}
