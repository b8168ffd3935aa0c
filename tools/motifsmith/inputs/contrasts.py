"""The further contrasts of `--contrast`."""

import itertools
from collections.abc import Sequence
from pathlib import Path

from motifsmith.errors import UsageError
from motifsmith.formats.sequences.fasta import read_sequences
from motifsmith.model.dataset import Contrast
from motifsmith.options.discrover import ContrastOptions, contrast_paths


def _load(number: int, paths: Sequence[Path], lower_as_n: bool) -> Contrast:
    for first, second in itertools.combinations(paths, 2):
        if first.resolve() == second.resolve():
            raise UsageError(f"--contrast names {second} twice; the conditions of a contrast must differ")
    controls = ["control"] if len(paths) == 2 else [f"control {place}" for place in range(1, len(paths))]
    roles = zip(paths, ["signal", *controls], strict=True)
    return Contrast([read_sequences(path, f"contrast {number} {role}", lower_as_n) for path, role in roles])


def load_contrasts(options: ContrastOptions, lower_as_n: bool = False) -> list[Contrast]:
    """They are numbered from 2, after the sequences and their controls, and labelled by role, not by file."""
    return [_load(number, contrast_paths(text), lower_as_n) for number, text in enumerate(options.contrast, 2)]
