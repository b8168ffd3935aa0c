"""The commands in the docs run, on small made-up files that have the names that the docs give them."""

import gzip
import re
import shlex
import shutil
from pathlib import Path

import numpy as np
import pysam
import pytest

import gene_models
from motifsmith import cli
from motifsmith.benchmarks.experiments import __main__ as experiments
from motifsmith.benchmarks.experiments._runner import load_experiment, parameters_of
from motifsmith.benchmarks.speed import __main__ as speed
from samples import planted, random_texts, rows_of, two_bit
from sheets import snakemake

ROOT = Path(__file__).parents[1]
WORD, N_GENES, SPACING = "TGACTCAGCA", 60, 1400
# A block of code, or a whole command in the cell of a table.
CODE = re.compile(r"^```sh\n(.*?)^```|^ {4,}(\S[^\n]*)|\| `(motifsmith [^`]* -o [^`]*)`", re.MULTILINE | re.DOTALL)


def commands_of(page):
    """Each tool's arguments. Other tests run `compile`, which would write into the installation."""
    code = "\n".join("".join(parts) for parts in CODE.findall(page.read_text().replace("\\\n", " ")))
    lines = [line.strip() for line in code.splitlines() if re.match(r"\s*motifsmith (?!compile)", line)]
    return [shlex.split(line, comments=True)[1:] for line in dict.fromkeys(lines) if "[options]" not in line]


ALL_PAGES = [ROOT / "README.md", ROOT / "config/README.md", *sorted(ROOT.glob("docs/**/*.md"))]
# The tutorial makes its own inputs, and has a test of its own.
TUTORIAL = ROOT / "docs/tutorial.md"
PAGES = [page for page in ALL_PAGES if commands_of(page) and page != TUTORIAL]


def arguments_of(program):
    """Of each call on any page, in a block or within a sentence. NAME stands for any experiment."""
    call = re.compile(rf"(?:^ *|`){re.escape(program)} ([^`\n]*)", re.MULTILINE)
    lines = dict.fromkeys(line for page in ALL_PAGES for line in call.findall(page.read_text()))
    return [shlex.split(line, comments=True) for line in lines if not line.startswith("NAME")]


def example_of(page, language):
    return re.search(rf"^```{language}\n(.*?)^```", (ROOT / "docs" / page).read_text(), re.MULTILINE | re.DOTALL)[1]


def table(*rows):
    return "".join("\t".join(map(str, row)) + "\n" for row in rows)


def fastq(texts):
    return "".join(f"@r{number}\n{text}\n+\n{'I' * len(text)}\n" for number, text in enumerate(texts))


def aligned(name, text):
    return f"\na\ns {name} 0 100 + 100 {text}\ns other.{name} 0 100 + 100 {text[:70]}{text[:69:-1]}\n"


def text_files(rng):
    """Each gene follows a region of 100 nt. The first half of the regions are bound."""
    half, names = N_GENES // 2, [f"G{number}.1" for number in range(N_GENES)]
    regions = [*planted(rng, random_texts(rng, half, 100), WORD, 1), *random_texts(rng, half, 100)]
    chromosome = "".join(
        text[:600] + region + text[600:]
        for region, text in zip(regions, random_texts(rng, N_GENES, SPACING - 100), strict=True)
    )
    starts = [SPACING * number + 600 for number in range(N_GENES)]
    models = [
        gene_models.Model(name, f"gene{start}", "+", (start + 200, start + 500), [[(start + 100, start + 700)]])
        for name, start in zip(names, starts, strict=True)
    ]
    scores = [round(3 * (number < half) + rng.random(), 3) for number in range(N_GENES)]
    places = [f"chr1:{start}-{start + 100}" for start in starts]
    peaks = [("chr1", start, start + 100, name, 0, "+") for start, name in zip(starts, names, strict=True)]

    def fasta(titles, texts):
        return "".join(f">{title}\n{text}\n" for title, text in zip(titles, texts, strict=False))

    def by_either_name(values):
        return table(*zip(names + places, values * 2, strict=True))

    changes = [(name, 50, -score, 0.1, -9, 10**-score, 10**-score) for name, score in zip(names, scores, strict=True)]
    bound_less = [(*peak[:3], -score, 10**-score, 10**-score) for peak, score in zip(peaks, scores, strict=True)]
    coverage = [("chr1", start + step, start + step + 50, step / 100) for start in starts for step in (0, 50)]
    return (
        chromosome,
        starts[:half],
        {
            ("genome.fa", "hg38.fa", "sacCer3.fa", "mm10.fa"): fasta(["chr1"], [chromosome]),
            ("peaks.fa",): fasta(places, regions),
            ("promoters.fa", "utrs.fa", "transcripts.fa"): fasta(names, regions),
            ("bound.fa", "clip.fa", "more.fa", "liver.fa"): fasta(names, regions[:half]),
            ("masked.fa",): fasta(names, random_texts(rng, 10, 30)),
            ("unbound.fa", "other_promoters.fa", "others.fa", "blood.fa"): fasta(names[half:], regions[half:]),
            ("round4.fastq",): fastq(regions[:half]),
            ("round0.fastq",): fastq(regions[half:]),
            ("probes.tsv",): table(*zip(scores, regions, strict=True)),
            ("promoters.maf",): "##maf version=1\n" + "".join(map(aligned, names, regions)),
            ("peaks.bed", "clip.bed", "promoters.bed"): table(*peaks),
            ("peaks.narrowPeak", "atac.narrowPeak"): table(
                *((*peak, score, 9, 9, 50) for peak, score in zip(peaks, scores, strict=True))
            ),
            ("calls.vcf",): "##fileformat=VCFv4.2\n"
            + table(
                ["#CHROM", "POS", "ID", "REF", "ALT", "QUAL", "FILTER", "INFO"],
                (1, 650, ".", chromosome[649], "AC", *"..."),
            ),
            ("blacklist.bed",): table(peaks[-1][:3]),
            ("nucleosomes.bedGraph",): table(*coverage),
            ("genes.tsv",): table(("gene", "pvalue"), *(row[::5] for row in changes)),
            ("binding.tsv", "changes.tsv"): by_either_name(scores),
            ("counts.tsv",): table(("peak", *"abcd"), *((place, *rng.poisson(30, 4)) for place in places)),
            ("conditions.tsv",): table(*zip("abcd", "xxyy", strict=True)),
            ("clusters.tsv",): by_either_name(["liver"] * half + ["blood"] * half),
            ("deseq2.csv",): ",baseMean,log2FoldChange,lfcSE,stat,pvalue,padj\n" + table(*changes).replace("\t", ","),
            ("diffbind_all.csv",): "seqnames,start,end,Fold,p.value,FDR\n" + table(*bound_less).replace("\t", ","),
            ("genes.txt", "regulon.txt"): table(*zip(names[:half])),
            ("sacCer3.gff3",): gene_models.gff3(models).replace("24000", str(len(chromosome))),
            ("gencode.gtf", "genes.gtf"): gene_models.gtf(models),
            ("ecoli.gbff",): gene_models.genbank(models, chromosome),
        },
    )


def write_reads(path, length, starts):
    with pysam.AlignmentFile(path, "wb", reference_names=["chr1"], reference_lengths=[length]) as file:
        for start in starts:
            file.write(pysam.AlignedSegment.fromstring(f"r\t0\tchr1\t{start}\t60\t30M\t*\t0\t0\t*\t*", file.header))


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder, rng = tmp_path_factory.mktemp("inputs"), np.random.default_rng(0)
    chromosome, bound, texts = text_files(rng)
    for names, text in texts.items():
        for name in names:
            (folder / name).write_text(text)
            (folder / f"{name}.gz").write_bytes(gzip.compress(text.encode(), 1))
    (folder / "hg38.2bit").write_bytes(two_bit({"chr1": chromosome}))
    write_reads(folder / "chip.bam", len(chromosome), [start + shift for start in bound for shift in range(-60, 0, 2)])
    write_reads(folder / "input.bam", len(chromosome), [s + 700 + shift for s in bound for shift in range(0, 60, 2)])
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        for earlier in (
            "discover bound.fa -o results",
            "discover bound.fa -o results/other",
            "seed masked.fa --method grisotto -o refined.json",
            "prior bound.fa --control unbound.fa -o conserved.psp",
            "simulate --n-sequences 40 -o my_sets",
            "discover my_sets/simulated.fa -o ours/simulated",
        ):
            assert cli.run(earlier.split()) == 0
    shutil.copytree(folder / "ours", folder / "theirs")
    for name in ("jaspar.meme", "guess.meme", "mine.meme"):
        shutil.copy(folder / "results/motifs.meme", folder / name)
    return folder


def test_commands_are_found_in_every_kind_of_block():
    assert {"README.md", "scan.md", "groups.md", "cermit.md"} <= {page.name for page in PAGES}


@pytest.fixture
def among_inputs(inputs, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(inputs, tmp_path / "folder"))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_the_commands_of_a_page_run_in_order(motifsmith, among_inputs, page):
    for arguments in commands_of(page):
        if "phastCons.bw" in arguments:
            writer = pytest.importorskip("pybigtools").open("phastCons.bw", "w")
            writer.write({"chr1": N_GENES * SPACING}, [("chr1", 0, 650, 0.9), ("chr1", 650, N_GENES * SPACING, 0.1)])
        words = [word for each in arguments for word in (sorted(Path().glob(each)) if "*" in each else [each])]
        motifsmith(*words)


def test_the_example_of_the_api_runs(among_inputs, capsys):
    exec(example_of("api.md", "python"), {})
    first_words = [line.split()[0] for line in capsys.readouterr().out.splitlines()]
    assert first_words[0] == "motif_1"
    assert "G0.1" in first_words
    assert set(first_words[-3:]) <= {"liver", "blood"}


def test_the_experiments_take_the_parameters_that_the_docs_give(among_inputs, monkeypatch):
    """Most take minutes, and tests/benchmarks runs them at a small size."""
    calls = [each for each in arguments_of("python -m motifsmith.benchmarks.experiments") if each != ["--help"]]
    experiments.main(next(each for each in calls if each[0] == "known_sets"))
    assert any(map(rows_of, Path("out").glob("*.tsv")))
    checked = []

    def check(name, given, *_):
        checked.append(parameters_of(load_experiment(name).Parameters, given))

    monkeypatch.setattr(experiments, "run_experiment", check)
    for arguments in calls:
        experiments.main(arguments)
    assert len(checked) == len(calls) > 5


def test_the_speed_benchmark_takes_the_flags_that_the_docs_give():
    tools = {speed._parser().parse_args(each).tool for each in arguments_of("python -m motifsmith.benchmarks.speed")}
    assert tools == {"discover", "enrich", "activity", "scan", "threads", "growth", "kernels"}


def test_snakemake_plans_the_example_of_a_benchmark(motifsmith, among_inputs):
    motifsmith("init", "project")
    shutil.copytree("my_sets", "project/my_sets")
    Path("project/mine.yaml").write_text(example_of("evaluation.md", "yaml"))
    (arguments,) = (each for each in arguments_of("snakemake benchmark") if "benchmark=mine.yaml" in each)
    assert "results/benchmark/runs/mine/streme/" in snakemake("project", "benchmark", "--dry-run", *arguments)


def test_snakemake_plans_the_example_of_a_module(motifsmith, among_inputs):
    motifsmith("init", "my_project")
    Path("Snakefile").write_text(example_of("workflow.md", "python"))
    Path("motif_samples.tsv").write_text("sample\tsequences\nctcf\tbound.fa\n")
    assert "rule motifs_sample_report" in snakemake(".", "--dry-run", "results/motifs/ctcf/report.html")
