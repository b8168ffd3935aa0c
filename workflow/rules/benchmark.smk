# `snakemake benchmark`: finders on sets with known answers, and the papers' experiments.

import sys

from motifsmith.rules import run_of

# Outside a job's own environment, the first `python` on PATH need not be the one that has motifsmith.
BENCHMARK_PYTHON = (
    "python" if workflow.deployment_settings.deployment_method else sys.executable
)

# From within a rule's function, Snakemake would show a fault with a traceback.
if {"benchmark", "benchmark_downloads"}.intersection(sys.argv):
    benchmark_plan()


rule benchmark:
    input:
        lambda _: benchmark_plan().targets(),
    localrule: True


rule benchmark_downloads:
    input:
        lambda _: benchmark_plan().downloads(),
    localrule: True


# It is local because a cluster's nodes often lack the network.
rule benchmark_download:
    output:
        f"{BENCHMARK}/downloads/{{file}}",
    log:
        f"{BENCHMARK}/logs/downloads/{{file}}.log",
    localrule: True
    conda:
        "../../envs/motifsmith.yaml"
    params:
        python=BENCHMARK_PYTHON,
        job=lambda w: benchmark_plan().download_job(w.file),
        # Snakemake does not compare params that take `output`, so another mirror repeats no job.
        mirror=lambda _, output: f"--mirror={benchmark_plan().mirror}",
    shell:
        "{params.python:q} -m motifsmith.benchmarks.comparison download {params.job:q} {output:q} {params.mirror:q} 2>&1 | tee {log:q} >&2"


rule benchmark_draw:
    input:
        lambda w: benchmark_plan().downloads(w.dataset),
    output:
        directory(f"{BENCHMARK}/sets/{{dataset}}"),
    log:
        f"{BENCHMARK}/logs/draw/{{dataset}}.log",
    conda:
        "../../envs/motifsmith.yaml"
    threads: 1
    resources:
        mem_mb=lambda _, attempt: 2000 * attempt,
        runtime=10,
    params:
        python=BENCHMARK_PYTHON,
        job=lambda w: benchmark_plan().draw_job(w.dataset),
    shell:
        "{params.python:q} -m motifsmith.benchmarks.comparison draw {params.job:q} {output:q} 2> {log:q}"


rule benchmark_simulate:
    output:
        multiext(
            f"{BENCHMARK}/simulated/{{dataset}}/seed{{seed}}/simulated",
            ".fa",
            ".control.fa",
            ".scores.tsv",
            ".sites.bed",
            ".meme",
        ),
    log:
        f"{BENCHMARK}/logs/simulate/{{dataset}}/seed{{seed}}.log",
    conda:
        "../../envs/motifsmith.yaml"
    threads: 1
    resources:
        mem_mb=lambda _, attempt: 2000 * attempt,
        runtime=10,
    params:
        arguments=lambda w: benchmark_plan().simulation_arguments(w.dataset),
        folder=subpath(output[0], parent=True),
    shell:
        "motifsmith simulate {params.arguments:q} --seed {wildcards.seed} -o {params.folder:q} 2> {log:q}"


rule benchmark_search:
    input:
        lambda w: benchmark_plan().search_inputs(run_of(w)),
        # Not `ancient`: Snakemake would then redo an interrupted warm-up and nothing after it.
        lambda w: benchmark_plan().warm_ups(run_of(w)),
    output:
        directory(f"{BENCHMARK}/runs/{{dataset}}/{{finder}}/seed{{seed}}/{{case}}"),
    log:
        f"{BENCHMARK}/logs/search/{{dataset}}/{{finder}}/seed{{seed}}/{{case}}.log",
    conda:
        "../../envs/motifsmith.yaml"
    threads: lambda _: benchmark_plan().threads
    resources:
        mem_mb=lambda _, attempt: 4000 * attempt,
        runtime=lambda _, attempt: 60 * attempt,
    params:
        python=BENCHMARK_PYTHON,
        job=lambda w: benchmark_plan().search_job(run_of(w)),
        # Snakemake repeats a job whose params change, but not one whose threads do.
        threads=lambda _: benchmark_plan().threads,
    shell:
        "{params.python:q} -m motifsmith.benchmarks.comparison search {params.job:q} {output:q} --threads {threads} 2> {log:q}"


use rule benchmark_search as benchmark_warm_up with:
    input:
        lambda w: benchmark_plan().search_inputs(
            benchmark_plan().first_run(w.dataset, w.finder)
        ),
    output:
        directory(f"{BENCHMARK}/warm-up/{{dataset}}/{{finder}}"),
    log:
        f"{BENCHMARK}/logs/warm-up/{{dataset}}/{{finder}}.log",
    params:
        python=BENCHMARK_PYTHON,
        job=lambda w: benchmark_plan().search_job(
            benchmark_plan().first_run(w.dataset, w.finder)
        ),


rule benchmark_tables:
    input:
        lambda _: benchmark_plan().table_inputs(),
    output:
        multiext(f"{BENCHMARK}/accuracy", ".tsv", "_by_run.tsv", ".png"),
        multiext(f"{BENCHMARK}/cost", ".tsv", "_by_run.tsv", ".png"),
        f"{BENCHMARK}/sign_tests.tsv",
    log:
        f"{BENCHMARK}/logs/tables.log",
    conda:
        "../../envs/motifsmith.yaml"
    threads: 1
    resources:
        mem_mb=lambda _, attempt: 2000 * attempt,
        runtime=30,
    params:
        python=BENCHMARK_PYTHON,
        job=lambda _: benchmark_plan().table_job(),
        folder=subpath(output[0], parent=True),
    shell:
        "{params.python:q} -m motifsmith.benchmarks.comparison tables {params.job:q} {params.folder:q} 2> {log:q}"


rule benchmark_experiment:
    output:
        directory(f"{BENCHMARK}/experiments/{{experiment}}"),
    log:
        f"{BENCHMARK}/logs/experiments/{{experiment}}.log",
    conda:
        "../../envs/motifsmith.yaml"
    threads: lambda _: benchmark_plan().threads
    resources:
        mem_mb=lambda _, attempt: 4000 * attempt,
        runtime=lambda _, attempt: 240 * attempt,
    params:
        python=BENCHMARK_PYTHON,
        arguments=lambda w: benchmark_plan().experiment_arguments(w.experiment),
    shell:
        "{params.python:q} -m motifsmith.benchmarks.experiments {params.arguments:q} -o {output:q} --threads {threads} 2> {log:q}"
