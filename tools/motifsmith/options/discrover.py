"""Options of Discrover."""

import re
from pathlib import Path

from motifsmith.errors import UsageError
from motifsmith.options.common import MAX_WIDTH, MIN_WIDTH
from motifsmith.options.declare import Group, group, option
from motifsmith.options.preset import PresetOptions

OBJECTIVES = ("mico", "mmie", "mcc", "dlogl", "dfreq", "baum-welch")
MAX_INSERT_STATES = 2
MAX_GAP = 10

_WORD = re.compile(r"[ACGTURYSWKMBDHVN]+(-[ACGTURYSWKMBDHVN]+)*", re.IGNORECASE | re.ASCII)
_RANGE = re.compile(r"(\d{1,9})(?:-(\d{1,9}))?", re.ASCII)


def contrast_paths(text: str) -> list[Path]:
    """The files of one `--contrast`."""
    names = [name.strip() for name in text.split(",")]
    if not all(names):
        raise UsageError(f"--contrast {text!r} has an empty condition; give files with one comma between them")
    return [Path(name) for name in names]


def parse_widths(text: str) -> list[int]:
    """The widths in a list such as 5,8-10, rising."""
    widths: set[int] = set()
    for part in text.split(","):
        found = _RANGE.fullmatch(part.strip())
        if not found:
            raise UsageError(f"--widths is {text!r}; it must be widths and ranges, such as 5,8-10")
        low, high = int(found[1]), int(found[2] or found[1])
        if not MIN_WIDTH <= low <= high <= MAX_WIDTH:
            raise UsageError(f"--widths holds {part}; widths run upwards from {MIN_WIDTH} to {MAX_WIDTH}")
        widths.update(range(low, high + 1))
    return sorted(widths)


def _check_word(word: str) -> None:
    if not _WORD.fullmatch(word):
        raise UsageError(f"--word is {word!r}; it must be IUPAC letters, with - between two for a gap")
    if not MIN_WIDTH <= len(word.replace("-", "")) <= MAX_WIDTH:
        raise UsageError(f"--word is {word!r}; it must have {MIN_WIDTH} to {MAX_WIDTH} letters")
    if word.count("-") > MAX_INSERT_STATES:
        raise UsageError(f"--word is {word!r}; it may have at most {MAX_INSERT_STATES} gaps")
    if not word.upper().strip("N-"):
        raise UsageError(f"--word is {word!r}; it must have a letter other than N")


@group
class ContrastOptions(Group):
    """Evidence."""

    contrast: tuple[str, ...] = option(
        default=(),
        metavar="FASTA,FASTA",
        help="for discrover, a replicate or another experiment: its conditions, the most bound first. "
        "One file alone is set against its shuffles",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        for text in self.contrast:
            contrast_paths(text)


@group
class DiscroverOptions(PresetOptions):
    """Discrover."""

    objective: str = option(
        default="mico",
        choices=OBJECTIVES,
        help="what training raises; mcc, dlogl and dfreq need two conditions, and baum-welch ignores the controls",
    )
    widths: str | None = option(
        default=None,
        metavar="LIST",
        help="widths of the seed words, such as 5,8-10; the motifs stay between the least and the greatest",
    )
    word: tuple[str, ...] = option(
        default=(),
        metavar="IUPAC",
        help="start from this word, such as UGUANAUA, and search for others only with --widths; "
        "a - marks a gap of variable length",
    )
    seed_rounds: int | None = option(
        default=None,
        low=1,
        high=200,
        help="seeds to find for each width; by default two more than --n-motifs, or else 6 and then more for as "
        "long as they are significant. 3 with --as-published",
    )
    max_gap: int | None = option(
        default=None,
        low=1,
        high=MAX_GAP,
        help="look in each motif for a gap of variable length, of up to this many bases",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.widths is not None:
            parse_widths(self.widths)
        for word in self.word:
            _check_word(word)
