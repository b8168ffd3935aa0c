"""Options of GRISOTTO."""

from motifsmith.options.declare import group, option
from motifsmith.options.preset import PresetOptions


@group
class GrisottoOptions(PresetOptions):
    """GRISOTTO."""

    quorum: float | None = option(
        default=None,
        low=0,
        high=100,
        help="seed with just the words that this percentage of the sequences hold; by default it is tuned",
    )
    mismatches: int | None = option(
        default=None,
        low=0,
        high=3,
        help="seed with just the words that the quorum holds within this many mismatches; by default it is tuned",
    )
    prior_strength: float | None = option(
        default=None,
        low=0,
        high=20,
        tuned=1.0,
        help="how much the priors count against the match to the word: (1 - lambda) / lambda in the BIS score. By "
        "default 1; with --as-published 10.5 for one prior and 20 for several",
    )
    word_alphabet: str | None = option(
        default=None,
        choices=("plain", "iupac"),
        tuned="iupac",
        published="plain",
        help="the symbols of a word: the four bases, or all IUPAC symbols; by default iupac, and plain with "
        "--as-published",
    )
    control_weight: float | None = option(
        default=None,
        low=0,
        high=1e6,
        help="weight of the prior that is made from the controls; by default 1 without --prior, and 0 with it",
    )
