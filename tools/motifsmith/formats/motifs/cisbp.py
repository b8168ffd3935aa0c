"""CIS-BP's and CISBP-RNA's matrices: numbered rows under `Pos A C G T`, with or without lines of annotation."""

import itertools
import logging
import re
from collections.abc import Sequence
from pathlib import Path

from motifsmith.errors import DataError, quoted
from motifsmith.formats.motifs.matrix import Line, base_order, motif_of, numbered_rows
from motifsmith.formats.names import one_word
from motifsmith.model.motif import MotifSet

log = logging.getLogger(__name__)

HEAD = re.compile(r"Pos(ition)?(\s+[ACGTU]){4}$", re.IGNORECASE)
_ANNOTATION = re.compile(r"((?:TF|RBP)(?: Name)?|Gene|Motif|Family|Species)\b\s*(.*)")


def parse(lines: Sequence[Line], path: Path) -> MotifSet:
    motifs, rna, withheld = [], False, 0
    notes: dict[str, str] = {}
    index = 0
    while index < len(lines):
        number, line = lines[index]
        index += 1
        if annotation := _ANNOTATION.match(line):
            notes[annotation[1]] = annotation[2]
            continue
        if not HEAD.match(line):
            raise DataError(f"expected a row, an annotation or 'Pos A C G T', found {quoted(line)}", path, number)
        body = list(itertools.takewhile(lambda x: x[1][0].isdigit(), map(lines.__getitem__, range(index, len(lines)))))
        index += len(body)
        rna |= "U" in line.upper()
        # CIS-BP lists the matrices that it may not pass on, with no rows.
        withheld += not body
        if body:
            rows = numbered_rows(body, path).take(base_order(line.split()[1:], path, number), axis=1)
            name = notes.get("TF Name") or notes.get("RBP Name", "")
            motifs.append(motif_of(rows, path, number, id=one_word(notes.get("Motif", "")), name=name))
        notes = {}
    if withheld and not motifs:
        raise DataError("its matrix has no rows", path)
    if withheld:
        log.warning("%s: %d of the matrices have no rows and are left out", path, withheld)
    return MotifSet(motifs=tuple(motifs), rna=rna, both_strands=not rna)
