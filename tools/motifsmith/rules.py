"""All that the Snakemake rules import. It is public: a workflow folder outlives the release that wrote it."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from motifsmith.benchmarks.comparison.config import load_plan, run_of
from motifsmith.errors import MotifsmithError
from motifsmith.options.stages import NULL_RUNS, STAGES
from motifsmith.workflow.chain import Chain
from motifsmith.workflow.config import check_config_file, load_config
from motifsmith.workflow.outputs import variants
from motifsmith.workflow.rules import CUT, PASS, SEARCH, WHOLE, Jobs, load_chains
from motifsmith.workflow.schema import SHEET_TOOLS

__all__ = [
    "CUT",
    "NULL_RUNS",
    "PASS",
    "SEARCH",
    "SHEET_TOOLS",
    "STAGES",
    "WHOLE",
    "Chain",
    "Jobs",
    "MotifsmithError",
    "check_config_file",
    "load_chains",
    "load_config",
    "load_plan",
    "run_of",
    "summarise",
    "variants",
]


def summarise(
    samples: Iterable[Sequence[str]],
    motifs: Iterable[str],
    tables: Iterable[str],
    page: str,
    table: str,
    families: str | None = None,
    others: Iterable[Sequence[str]] = (),
) -> None:
    """Write the page and the tables across samples. They need numpy, which reading a Snakefile should not load.

    A sample's `motifs` and `tables` are motifs.json and motifs.tsv, or else enriched.meme and families.tsv.
    `others` are the name, description and tool of each sample that has neither.
    """
    from motifsmith.workflow.summary import read_result, write_summary

    rows = zip(samples, motifs, tables, strict=True)
    results = [read_result(name, about, Path(found), Path(listed)) for (name, about), found, listed in rows]
    write_summary(results, Path(page), Path(table), Path(families) if families else None, list(others))
