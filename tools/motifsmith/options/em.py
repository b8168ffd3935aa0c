"""Options of EM."""

from motifsmith.options.declare import group, option
from motifsmith.options.preset import PresetOptions
from motifsmith.options.significance import TIER_ONE_SCORES

EM_SCORES = ("e-value", *TIER_ONE_SCORES)
THREE_GAMMA = "3-gamma"

# For each model, a score that no other beats significantly in the experiment `motif_scores`.
BEST_SCORES = {"oops": "e-value", "zoops": "selective-mhg"}
# The best in the paper's tables 1 and 3.
PUBLISHED_SCORES = {"oops": "selective-mw", "zoops": "selective-mhg"}


@group
class EmOptions(PresetOptions):
    """EM."""

    em_score: str | None = option(
        default=None,
        choices=(*EM_SCORES, THREE_GAMMA),
        help="what chooses among widths and numbers of sites: MEME's E-value, a test against null sequences, or "
        "3-gamma, from 50 searches of null sets, which then stand in for --null-runs. By default selective-mhg for "
        "zoops, and for oops e-value, or selective-mw with --as-published",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.em_score == THREE_GAMMA and vars(self)["method"] == "em" and vars(self)["null_runs"] is None:
            # Each null run would need its own 50.
            object.__setattr__(self, "null_runs", 0)
