"""UniPROBE's matrices: a line of title, and then the rows `A:`, `C:`, `G:` and `T:`."""

import re
from collections.abc import Sequence
from pathlib import Path

from motifsmith.formats.motifs import jaspar
from motifsmith.formats.motifs.matrix import Line
from motifsmith.model.motif import MotifSet

ROW = re.compile(r"[ACGT]:\s+[-\d.]")


def _title(line: str) -> str:
    """A title is a bare name, or such as `Gene: Cbf1-primary  Motif: ...` or `Protein: Cbf1  Seed k-mer: ...`."""
    return ">" + re.sub(r"^(Gene|Protein):\s*(\S+).*", r"\2", line)


def parse(lines: Sequence[Line], path: Path) -> MotifSet:
    return jaspar.parse([(number, line if ROW.match(line) else _title(line)) for number, line in lines], path)
