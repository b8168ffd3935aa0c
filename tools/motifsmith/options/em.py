"""Options of EM."""

from motifsmith.options.declare import group, option
from motifsmith.options.preset import PresetOptions
from motifsmith.options.significance import TIER_ONE_SCORES

EM_SCORES = ("e-value", *TIER_ONE_SCORES)

# For each model, a score that no other beats significantly in the experiment `motif_scores`.
BEST_SCORES = {"oops": "e-value", "zoops": "selective-mhg"}


@group
class EmOptions(PresetOptions):
    """EM."""

    em_score: str | None = option(
        default=None,
        choices=EM_SCORES,
        help="what chooses among widths and numbers of sites: MEME's E-value, or a test against null sequences; "
        "by default selective-mhg for zoops and e-value for oops",
    )
