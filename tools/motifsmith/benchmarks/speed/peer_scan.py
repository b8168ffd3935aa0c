"""A scan by another library: `python peer_scan.py LIBRARY MATRICES FASTA P_VALUE OUTPUT`.

This file runs alone and imports only that library, so that it is charged with nothing of ours. The library gets our
matrices and finds its own thresholds. Hits are saved as raw numbers, which costs less than the table that we write.
"""

import json
import sys
from array import array
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

# For each base in the order A, C, G, T, its score in bits at each column.
Matrix = list[list[float]]
# Motif, sequence, whether on the reverse strand, start from 0, and score.
Hit = tuple[int, int, int, int, float]


def _texts(fasta: str) -> Iterator[str]:
    for record in Path(fasta).read_text()[1:].split("\n>"):
        yield record.partition("\n")[2].replace("\n", "")


def _lightmotif(matrices: Sequence[Matrix], fasta: str, p_value: float) -> Iterable[Hit]:
    import lightmotif

    forward = [lightmotif.ScoringMatrix(dict(zip("ACGT", matrix, strict=True))) for matrix in matrices]
    motifs = [((matrix, matrix.reverse_complement()), matrix.score(p_value)) for matrix in forward]
    for sequence, text in enumerate(_texts(fasta)):
        striped = lightmotif.stripe(text)
        for motif, (strands, threshold) in enumerate(motifs):
            for reverse, matrix in enumerate(strands):
                for hit in lightmotif.scan(matrix, striped, threshold=threshold):
                    yield motif, sequence, reverse, hit.position, hit.score


def _moods(matrices: Sequence[Matrix], fasta: str, p_value: float) -> Iterable[Hit]:
    from MOODS import scan, tools

    background = tools.flat_bg(4)
    thresholds = [tools.threshold_from_p(matrix, background, p_value) for matrix in matrices]
    scanner = scan.Scanner(7)
    scanner.set_motifs([*matrices, *map(tools.reverse_complement, matrices)], background, thresholds * 2)
    for sequence, text in enumerate(_texts(fasta)):
        for index, hits in enumerate(scanner.scan(text)):
            reverse, motif = divmod(index, len(matrices))
            yield from ((motif, sequence, reverse, hit.pos, hit.score) for hit in hits)


def _memelite(matrices: Sequence[Matrix], fasta: str, p_value: float) -> Iterable[Hit]:
    import numba
    import numpy as np
    from memelite import fimo

    numba.set_num_threads(1)
    probabilities = {str(index): np.exp2(matrix) / 4 for index, matrix in enumerate(matrices)}
    for motif, hits in enumerate(fimo(probabilities, fasta, eps=0.0, threshold=p_value)):
        columns = hits["sequence_name"].astype(int), hits["strand"] == "-", hits["start"], hits["score"]
        yield from zip([motif] * len(hits), *(column.tolist() for column in columns), strict=True)


SCANNERS = {"lightmotif": _lightmotif, "MOODS": _moods, "memelite": _memelite}


def _scan(library: str, matrices: str, fasta: str, p_value: str, output: str) -> None:
    numbers = array("d")
    for hit in SCANNERS[library](json.loads(Path(matrices).read_text()), fasta, float(p_value)):
        numbers.extend(hit)
    Path(output).write_bytes(numbers)


if __name__ == "__main__":
    _scan(*sys.argv[1:])
