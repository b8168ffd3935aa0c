"""`enrich` beside SEA: known motifs in one set of sequences against another."""

import logging
import shutil
from pathlib import Path

from motifsmith.benchmarks.speed.race import MOTIFSMITH, OURS, Command, race, ratio_table, run_once
from motifsmith.files.text import plain_copy
from motifsmith.model.motif import Table

log = logging.getLogger(__name__)


def race_enrichment(fasta: Path, control: Path, known: Path, repeats: int, folder: Path) -> list[Table]:
    """`known` is in MEME's format, which both programs read."""
    for path, name in ((fasta, "input.fa"), (control, "control.fa"), (known, "known.meme")):
        plain_copy(path, folder / name)
    ours = "enrich input.fa --control control.fa --known known.meme -o found --threads 1"
    commands: dict[str, Command] = {OURS: [*MOTIFSMITH, *ours.split()]}
    if program := shutil.which("sea"):
        commands["sea"] = [
            Path(program).absolute(),
            "--p",
            "input.fa",
            "--n",
            "control.fa",
            "--m",
            "known.meme",
            "--text",
        ]
    else:
        log.warning("sea is not on PATH, and is left out")
    # This run compiles whatever the cache lacks.
    run_once(OURS, commands[OURS], folder)
    return [ratio_table({str(fasta): race(commands, repeats, folder)})]
