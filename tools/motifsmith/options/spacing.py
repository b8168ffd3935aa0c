"""Options of `spacing`."""

from motifsmith.options.common import ThreadOptions
from motifsmith.options.declare import group, option


@group
class SpacingSettings(ThreadOptions):
    """Pairs."""

    widest_gap: int = option(default=60, low=15, high=1000, help="count pairs with up to this many bases between them")
    weak_partners: bool = option(
        default=False, help="also try every word of 3 to 5 bases beside each motif's sites, as discover does"
    )
    keep_repeats: bool = option(default=False, help="count the sites in repeats too, which are otherwise hidden")
