"""The best scores of a share of the null runs, on their way from one job to the job that gathers them."""

import math
from collections.abc import Mapping
from pathlib import Path

from motifsmith.errors import DataError
from motifsmith.files import stored_json
from motifsmith.files.output import write_text
from motifsmith.files.text import read_text

FORMAT = "motifsmith-null-scores"
VERSION = 1


def write_null_scores(path: Path, scores: Mapping[int, float], search: str) -> None:
    """`search` is a digest of the data and settings. Runs count from 1; one that found nothing scores -infinity."""
    members = {"search": search, "runs": [run + 1 for run in scores], "scores": list(scores.values())}
    write_text(path, stored_json.render(members, FORMAT, VERSION))


def read_null_scores(path: Path, search: str) -> dict[int, float]:
    stored = stored_json.parse(read_text(path), path, FORMAT, VERSION)
    if stored.get("search") != search:
        raise DataError("these null runs were made with other sequences, motifs or options", path)
    runs, scores = stored.get("runs", ()), stored.get("scores", ())
    typed = stored_json.conforms(runs, list[int]) and stored_json.conforms(scores, list[float])
    if not typed or len(runs) != len(scores) or not all(score < math.inf for score in scores):
        raise DataError("it is damaged: `runs` and `scores` must be lists of numbers, of one length", path)
    return {run - 1: float(score) for run, score in zip(runs, scores, strict=True)}
