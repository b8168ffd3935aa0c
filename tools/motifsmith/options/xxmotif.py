"""Options of XXmotif."""

from motifsmith.options.declare import group, option
from motifsmith.options.preset import PresetOptions


@group
class XXmotifOptions(PresetOptions):
    """XXmotif."""

    merge_threshold: str | None = option(
        default=None,
        choices=("low", "medium", "high"),
        tuned="medium",
        published="high",
        help="share of sites that similar motifs must have in common to be merged: 20% of the rarer motif's (low), "
        "40% of the rarer motif's (medium) or 40% of each motif's (high, which keeps the most variants); by "
        "default medium, and high with --as-published",
    )
    anchor: str | None = option(
        default=None,
        choices=("start", "end", "centre"),
        help="favour motifs that keep their distance from this point of the sequences, such as a start site or a "
        "peak's summit; by default position is ignored",
    )
