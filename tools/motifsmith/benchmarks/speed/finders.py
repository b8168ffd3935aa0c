"""`discover` beside STREME and HOMER, on their default options: three motifs each, or all that each finds."""

import logging
import shutil
from collections.abc import Sequence
from pathlib import Path

from motifsmith.benchmarks.speed.race import MOTIFSMITH, OURS, Command, race, ratio_table, run_once
from motifsmith.files.text import plain_copy
from motifsmith.model.motif import Table

log = logging.getLogger(__name__)

PEERS = {
    "streme": "--p input.fa --dna --text",
    "homer2": "denovo -i input.fa -b shuffled.fa -len 10 -o homer.txt",
}
THREE_MOTIFS = {OURS: ["--n-motifs", "3"], "streme": ["--nmotifs", "3"], "homer2": ["-S", "3"]}


def race_finders(
    files: Sequence[Path],
    peers: Sequence[str],
    options: Sequence[str],
    threads: int,
    repeats: int,
    folder: Path,
    all_motifs: bool = False,
) -> list[Table]:
    """`options` go to `discover`. With more than one of `threads`, it also runs on that many."""
    limits = {name: [] if all_motifs else limit for name, limit in THREE_MOTIFS.items()}
    discover = [*MOTIFSMITH, "discover", "input.fa", "-o", "found", *limits[OURS], *options, "--threads"]
    commands: dict[str, Command] = {OURS: [*discover, "1"]}
    if threads > 1:
        commands[f"{OURS}, {threads} threads"] = [*discover, str(threads)]
    for name in peers:
        if program := shutil.which(name):
            commands[name] = [Path(program).absolute(), *PEERS[name].split(), *limits[name]]
        else:
            log.warning("%s is not on PATH, and is left out", name)
    races = {}
    for path in files:
        plain_copy(path, folder / "input.fa")
        if "homer2" in commands:
            # HOMER needs a control. Making it is charged to no one.
            run_once(OURS, [*MOTIFSMITH, "control", "input.fa", "--kmer", "2", "-o", "shuffled.fa"], folder)
        if path == files[0]:
            # This run compiles whatever the cache lacks.
            run_once(OURS, commands[OURS], folder)
        log.info("%s", path)
        races[str(path)] = race(commands, repeats, folder)
    return [ratio_table(races)]
