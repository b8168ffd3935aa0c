"""One timed run of one finder on one set."""

import json
import sys
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from motifsmith.benchmarks.comparison.templates import fill
from motifsmith.benchmarks.stopwatch import Cost, measure
from motifsmith.errors import DataError
from motifsmith.files.output import write_text
from motifsmith.files.text import plain_copy

_RECORD = "cost.json"
_PLAIN_NAMES = {"sequences": "sequences.fa", "control": "control.fa", "scores": "scores.tsv"}


@dataclass(frozen=True, kw_only=True)
class Search:
    """A `foreign` program gets plain copies of the inputs, and a scratch folder to run in and to litter."""

    template: str
    inputs: Mapping[str, str | Path | None]
    values: Mapping[str, object]
    foreign: bool
    may_fail: bool = False


def run_search(search: Search, folder: Path, threads: int) -> None:
    """Leave the finder's output, its messages and its cost in `folder`."""
    folder = folder.absolute()
    folder.mkdir(parents=True, exist_ok=True)
    motifs, messages = folder / "motifs.meme", folder / "messages.txt"
    outputs = {"folder": folder, "motifs": motifs, "sites": folder / "sites.bed"}
    with tempfile.TemporaryDirectory() as scratch:
        inputs = dict(search.inputs)
        for role, path in search.inputs.items():
            if path and search.foreign:
                inputs[role] = plain_copy(Path(path), Path(scratch) / _PLAIN_NAMES[role])
        values = {**search.values, **inputs, **outputs, "threads": threads, "python": sys.executable}
        command = fill(search.template, values)
        place = Path(scratch) if search.foreign else Path.cwd()
        status, cost = measure(["bash", "-eo", "pipefail", "-c", command], messages, place)
    failed = status != 0 or not motifs.exists()
    if failed and not search.may_fail:
        # Snakemake deletes a failed job's output, so the finder's own words go to the job's log.
        sys.stderr.write(messages.read_text(errors="replace"))
        raise DataError(f"the command {f'ended with status {status}' if status else 'wrote no motifs'}: {command}")
    write_text(folder / _RECORD, json.dumps({"failed": failed, **cost._asdict()}) + "\n")


def read_record(folder: Path) -> tuple[bool, Cost]:
    """Whether the run failed, and what it cost."""
    record = json.loads((folder / _RECORD).read_text())
    return record.pop("failed"), Cost(**record)
