"""Say which motifs are real: E-values from searches of null sets, or the enrichment of known motifs.

Motifs that a search found in these sequences (its motifs.json) get E-values: give the options that the search
had. Any other motifs (a database's file, or 'jaspar') get a table of their enrichment, with q-values.
"""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from motifsmith.commands._stage import LaterStageOptions
from motifsmith.errors import DataError, UsageError
from motifsmith.options.common import parse_share
from motifsmith.options.declare import group, option
from motifsmith.options.settings import DataOptions
from motifsmith.options.stages import STAGES
from motifsmith.options.tool import STEP, Example, Tool

if TYPE_CHECKING:
    from motifsmith.model.dataset import Dataset
    from motifsmith.model.motif import MotifSet


@group
class Options(LaterStageOptions):
    """Significance."""

    enrichment: bool = option(
        default=False, help="the motifs.json comes from other sequences: table its enrichment, as for known motifs"
    )
    format: str | None = option(
        default=None,
        choices=("json", "tsv"),
        help="how to write the enrichment: as a table, or as motifs that carry it; by default json only for a "
        "name that ends in .json",
    )
    null_share: str | None = option(
        default=None, metavar="I/N", help="do only the Ith of N shares of the null runs, and write their scores"
    )
    null_scores: tuple[Path, ...] = option(
        default=(), metavar="FILE", help="take the null runs from the files that --null-share wrote"
    )

    def share_of(self, n_runs: int) -> range:
        """Shares take the runs in turn, so that each can stop early."""
        index, count = parse_share(self.null_share, "--null-share")
        return range(index, n_runs, count)

    def __post_init__(self) -> None:
        super().__post_init__()
        self.share_of(0)
        if self.null_share and self.null_scores:
            raise UsageError("give --null-share or --null-scores, not both")


def _write_enrichment(options: Options, known: "MotifSet") -> None:
    from motifsmith import pipeline
    from motifsmith.formats.motifs.any_format import write_motifs
    from motifsmith.inputs.dataset import load_dataset
    from motifsmith.report.tables import write_result_table
    from motifsmith.significance import enrichment_table, with_tier_one

    if options.null_share or options.null_scores or options.null_runs:
        raise UsageError("null runs need the motifs.json of a search of these sequences, not known motifs")
    as_json = options.format == "json" if options.format else options.output.suffix == ".json"
    if options.tier_one and not as_json:
        raise UsageError("--tier-one makes a second table, which needs --format json")
    data = pipeline.with_background(load_dataset(DataOptions.of(options)), replace(options, order=0), options.method)
    table = enrichment_table(data, known, options.seed, options.threads)
    if not as_json:
        write_result_table(options.output, table)
        return
    known = replace(known, method="", notes=(), tables=(table,), searched=None)
    write_motifs(options.output, with_tier_one(data, known, options.seed) if options.tier_one else known)


def _refuse_other_data(data: "Dataset", motifs: "MotifSet", path: Path) -> None:
    """Null runs on other data would give scores that do not compare with the motifs'."""
    searched = motifs.searched or data.digests
    differing = [part for part in {**data.digests, **searched} if data.digests.get(part) != searched.get(part)]
    # A background follows from the rest, so it is named last.
    for part in sorted(differing, key=lambda part: part == "background"):
        masked = " (`discover` searches those that `mask` writes)" * (part in ("sequences", "controls"))
        advice = "give what the search had, or --enrichment to test the motifs in new data"
        raise DataError(f"its motifs were not found with the {part} given here{masked}: {advice}", path)


def _write_evalues(options: Options, motifs: "MotifSet") -> None:
    from motifsmith import pipeline
    from motifsmith.formats.motifs.any_format import write_motifs
    from motifsmith.formats.null_scores import read_null_scores, write_null_scores
    from motifsmith.inputs.dataset import load_dataset
    from motifsmith.significance.tier_two import run_nulls, search_digest, with_evalues

    data = pipeline.with_background(load_dataset(DataOptions.of(options)), options, options.method)
    _refuse_other_data(data, motifs, options.motifs)
    if options.null_share:
        scores = run_nulls(data, motifs, options, pipeline.search, options.share_of(options.null_runs or 0))
        write_null_scores(options.output, scores, search_digest(data, motifs, options))
    elif options.null_scores and options.null_runs:
        digest = search_digest(data, motifs, options)
        scores = {run: s for path in options.null_scores for run, s in read_null_scores(path, digest).items()}
        motifs = pipeline.assess(data, motifs, replace(options, null_runs=0))
        write_motifs(options.output, with_evalues(data, motifs, options, scores))
    else:
        write_motifs(options.output, pipeline.assess(data, motifs, options))


def _as_searched(options: Options, motifs: "MotifSet") -> Options:
    """Give the options the method that found the motifs, and its number of null runs."""
    if motifs.method not in STAGES:
        raise DataError(f"its motifs come from the method {motifs.method!r}, which we do not have", options.motifs)
    if options.method not in ("auto", motifs.method):
        raise UsageError(f"--method is {options.method}, but {options.motifs} was found by {motifs.method}")
    if motifs.both_strands != options.both_strands:
        strands = "both strands" if motifs.both_strands else "one strand"
        raise UsageError(f"{options.motifs} was found on {strands}: give --rna or --one-strand as the search had it")
    if options.format == "tsv":
        raise UsageError("--format tsv is for enrichment; the tool `report` tables a search's motifs")
    options = replace(options, method=motifs.method)
    return replace(options, null_runs=options.n_null_runs)


TOOL = Tool(
    STEP,
    usage=["masked.fa --motifs refined.json --null-runs 50 -o tested.json"],
    common=["background", "null_runs"],
    examples=[Example({"motifs": "motifs.meme"})],
)


def run(options: Options) -> None:
    from motifsmith.inputs.motifs import load_motifs

    motifs = load_motifs(options.motifs, options.motif_id)
    if options.enrichment or not motifs.method:
        _write_enrichment(options, motifs)
    else:
        _write_evalues(_as_searched(options, motifs), replace(motifs, settings=options.recorded(motifs.settings)))
