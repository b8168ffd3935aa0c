"""Options of cERMIT."""

import re

from motifsmith.errors import UsageError
from motifsmith.options.common import MAX_WIDTH
from motifsmith.options.declare import group, option
from motifsmith.options.preset import PresetOptions

_WORD = re.compile(f"[ACGTURYSWKMBDHVN]{{1,{MAX_WIDTH}}}", re.IGNORECASE | re.ASCII)


@group
class CermitOptions(PresetOptions):
    """cERMIT."""

    set_score: str | None = option(
        default=None,
        choices=("tail", "z"),
        tuned="tail",
        published="z",
        help="how to score the sequences that hold a word: by the tail probability of their evidence, allowing "
        "for their length and G-C content and for the word's complexity, or by the paper's plain z-score; by "
        "default tail, and z with --as-published",
    )
    evidence_threshold: float | None = option(
        default=None,
        help="count only evidence above this value, and the rest as 0",
    )
    min_set_size: int | None = option(
        default=None,
        low=1,
        tuned=5,
        published=20,
        help="fewest sequences that a word must occur in; by default 5, and 20 with --as-published",
    )
    max_set_share: float | None = option(
        default=None,
        low=0.001,
        high=1.0,
        tuned=1.0,
        published=0.15,
        help="largest share that a word may occur in; by default 1, and 0.15 with --as-published",
    )
    score_word: tuple[str, ...] = option(
        default=(), metavar="IUPAC", help="also give the paper's J of this word, such as a microRNA's seed match"
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        for word in self.score_word:
            if not _WORD.fullmatch(word) or not word.upper().strip("N"):
                raise UsageError(f"--score-word is {word!r}; it must be up to {MAX_WIDTH} IUPAC letters, not all N")
