"""Options of cERMIT."""

from motifsmith.options.declare import group, option
from motifsmith.options.preset import PresetOptions


@group
class CermitOptions(PresetOptions):
    """cERMIT."""

    set_score: str = option(
        default="tail",
        choices=("tail", "z"),
        help="how to score the sequences that hold a word: by the tail probability of their evidence, allowing "
        "for their length and G-C content and for the word's complexity, or by the paper's plain z-score",
    )
    evidence_threshold: float | None = option(
        default=None,
        help="count only evidence above this value, and the rest as 0",
    )
    min_set_size: int = option(default=5, low=1, help="fewest sequences that a word must occur in")
    max_set_share: float = option(default=1.0, low=0.001, high=1.0, help="largest share that a word may occur in")
