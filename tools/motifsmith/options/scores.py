"""Options for evidence that ranks the sequences."""

from pathlib import Path

from motifsmith.errors import UsageError
from motifsmith.options.declare import Group, group, option


@group
class ScoreOptions(Group):
    """Evidence."""

    scores: Path | None = option(default=None, metavar="TSV", help="a table with a number for each sequence, by name")
    score_column: str | None = option(
        default=None,
        metavar="NAME",
        help="the column of the table or peak file that holds the scores, by its name or its number from 1",
    )
    score_kind: str = option(
        default="auto",
        choices=("auto", "plain", "p-value", "log10-p", "density", "ratio", "absolute", "rank"),
        help="what the scores are: to be used as they are (plain), p-values, their -log10, read densities, fold "
        "changes without a logarithm (ratio), log fold changes whose sign does not matter (absolute), or ranks "
        "from 1. auto goes by the column's name",
    )
    low_is_bound: bool = option(default=False, help="low scores mean bound; p-values and ranks need no such flag")
    direction: str | None = option(
        default=None,
        choices=("up", "down", "both"),
        help="in a table of fold changes, whose motifs to find: by default of what went up, but of both ways if "
        "--score-column names p-values",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.direction and (self.low_is_bound or self.score_kind == "absolute"):
            raise UsageError("--direction takes the place of --low-is-bound and --score-kind absolute; give one")
        if self.low_is_bound and self.score_kind in ("density", "absolute"):
            raise UsageError(f"--low-is-bound does not go with --score-kind {self.score_kind}")
