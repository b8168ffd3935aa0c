"""HOMER's motif format: `>consensus, name, threshold, ...` and a row of probabilities for each position."""

import math
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from motifsmith.core.arrays import normalised
from motifsmith.core.types import Floats
from motifsmith.formats.motifs.jaspar import titled_blocks
from motifsmith.formats.motifs.matrix import Line, check_width, motif_of, numbers, sound_motifs
from motifsmith.formats.names import one_word
from motifsmith.model.motif import Motif, MotifSet

_CONSENSUS = re.compile("[ACGTUMRWSYKVHDBN]+", re.IGNORECASE)
# The first field need not be a consensus: HOMER's RNA motifs have an accession there.
TITLE = re.compile(rf">(\S+\t[^\t]+\t|(?i:{_CONSENSUS.pattern}) +\S+ +)-?\d")

# HOMER takes logarithms of the entries as they are, and writes none below this.
_LEAST_PROBABILITY = 0.001


def _fields(title: str) -> list[str]:
    return [*title.split("\t" if "\t" in title else None), "", ""]


def _motif(start: int, title: str, body: Sequence[Line], path: Path) -> Motif:
    consensus, label, *_ = _fields(title)
    identifier, _, guess = label.strip().partition(",BestGuess:")
    factor, slash, _ = (guess or identifier).partition("/")
    targets = re.search(r"\sT:(\d{1,12}(\.\d+)?)\(", title)
    known = {"id": one_word(identifier or consensus), "name": factor if slash else consensus}
    check_width(len(body), path, start)
    rows = np.array([numbers(line.split(), path, number, 4) for number, line in body])
    return motif_of(rows, path, start, n_sites=float(targets[1]) if targets else None, **known)


def parse(lines: Sequence[Line], path: Path) -> MotifSet:
    blocks = titled_blocks(lines)
    rna = any(_CONSENSUS.fullmatch(word := _fields(title)[0]) and "U" in word.upper() for (_, title), _ in blocks)
    motifs = sound_motifs(lambda block: _motif(*block[0], block[1], path), blocks)
    return MotifSet(motifs=motifs, rna=rna, both_strands=not rna)


def _threshold(probabilities: Floats) -> float:
    """A threshold lies one standard deviation below the mean score of the motif's sites, in HOMER's Σ ln(p / 0.25)."""
    scores = np.log(probabilities / 0.25)
    means = (probabilities * scores).sum(axis=1, keepdims=True)
    return float(means.sum()) - math.sqrt((probabilities * (scores - means) ** 2).sum())


def render(motifs: MotifSet) -> str:
    lines = []
    for motif in motifs.motifs:
        floored = normalised(np.maximum(motif.probabilities, _LEAST_PROBABILITY))
        lines.append(f">{motif.consensus(motifs.rna)}\t{one_word(motif.id)}\t{_threshold(floored):.6f}")
        lines += ["\t".join(f"{p:.6f}" for p in row) for row in floored.tolist()]
    return "".join(line + "\n" for line in lines)
