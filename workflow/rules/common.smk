# What the rules share.

import os
import re
import sysconfig
from functools import cache, partial
from pathlib import Path

from motifsmith.rules import CUT, NULL_RUNS, PASS, SEARCH, STAGES, Chain, Jobs
from motifsmith.rules import SHEET_TOOLS, WHOLE, load_plan, variants

# The tools lie beside Snakemake, whose environment the user may not have activated.
os.environ.update(
    PATH=os.pathsep.join([*os.get_exec_path(), sysconfig.get_path("scripts")])
)

ROOT = Path(str(workflow.current_basedir)).parent.parent
RESULTS = SETTINGS.results
STEPS = f"{RESULTS}/{{sample}}/steps"
LOGS = f"{RESULTS}/{{sample}}/logs"
SHARED = f"{RESULTS}/_workflow"
BENCHMARK = Path(RESULTS, "benchmark")


def one_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


def further(variant):
    """A table that the data do not call for is left empty, as a job must write all its outputs."""
    paths = [f"{RESULTS}/{{sample}}/{name}" for name in variant.files]
    # The list of the figures stands for their folder.
    return [
        directory(os.path.dirname(path)) if "/" in name else path
        for name, path in zip(variant.files, paths)
    ]


def summarised(part):
    """The motifs (0) or the table (1) of each sample whose tool has them for the summary."""
    return [
        f"{RESULTS}/{name}/{SHEET_TOOLS[chain.sample.tool].summarised[part]}"
        for name, chain in CHAINS.items()
        if SHEET_TOOLS[chain.sample.tool].summarised
    ]


def compiled(wildcards):
    """The mark of the job that filled the compile cache. Its age says nothing about results."""
    return ancient(
        f"{SHARED}/compiled/{CHAINS[wildcards.sample].sample.options.method}"
    )


def last_group(wildcards):
    """Without null runs to wait for, a sample is one cluster job from masking to the report."""
    return "finish" if CHAINS[wildcards.sample].null_jobs else "search"


def samples_by_control_sets():
    """The samples that have a genome, by how many sets of controls `regions` writes for them."""
    samples = {}
    for name, chain in CHAINS.items():
        if chain.sample.options.is_genomic and not chain.in_one_job:
            samples.setdefault(len(chain.cut_controls), []).append(name)
    return samples


@cache
def benchmark_plan():
    """Loaded on first use, so that a fault in it stops only the benchmark."""
    given = config.get("benchmark", ROOT / "config/benchmark.yaml")
    schema = ROOT / "workflow/schemas/benchmark.schema.yaml"
    with faults_as_messages():
        return load_plan(given, schema, BENCHMARK)


wildcard_constraints:
    sample=one_of(CHAINS),
