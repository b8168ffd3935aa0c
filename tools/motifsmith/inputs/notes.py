"""Saying what was understood of the input files."""

import logging
from collections.abc import Sequence
from pathlib import Path

from motifsmith.errors import DataError
from motifsmith.model.sequences import Sequences

log = logging.getLogger(__name__)


def told(path: Path, subject: str, words: str) -> str:
    """Say on the terminal what was understood of a file, and give it as a sentence that names no file."""
    log.info("%s: %s", path, words)
    return f"{subject} {words}."


def lower_case_note(path: Path, sets: Sequence[Sequences]) -> str:
    """What `--mask-lower-case` left of each set."""
    shares = []
    for each in sets:
        known, total = int(each.window_counts(1).sum()), int(each.lengths.sum())
        if not known:
            raise DataError(f"--mask-lower-case leaves nothing of the {each.label}: all is lower case or N", path)
        shares.append(f"{total - known:,} of {total:,} bases of the {each.label}")
    return told(path, "With", f"lower case read as N, {' and '.join(shares)} are unknown")
