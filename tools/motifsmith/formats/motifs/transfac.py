"""TRANSFAC's matrix format: lines that begin with a key of two letters, and numbered rows of counts."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from motifsmith.errors import DataError, quoted
from motifsmith.formats.motifs.jaspar import RNA_MARK
from motifsmith.formats.motifs.matrix import Line, base_order, count_texts, motif_of, numbered_rows, sound_motifs
from motifsmith.formats.names import one_word
from motifsmith.model.motif import Motif, MotifSet

_HEADS = ("P0", "PO")


def _records(lines: Sequence[Line]) -> Iterator[list[Line]]:
    """A record ends at `//`. Some programs leave that out, so a new title after a matrix ends one too."""
    record: list[Line] = []
    has_rows = False
    for number, line in lines:
        if line.startswith("//") or (has_rows and line[:2] in ("AC", "ID", "DE", *_HEADS)):
            yield record
            record, has_rows = [], False
        if not line.startswith("//"):
            record.append((number, line))
            has_rows |= line[0].isdigit()
    yield record


def _motif(record: Sequence[Line], path: Path) -> Motif:
    values: dict[str, str] = {}
    order = [0, 1, 2, 3]
    for number, line in record:
        key, *words = line.split()
        if key in _HEADS:
            order = base_order(words[:4] if len(words) == 5 else words, path, number)
        elif len(key) != 2 and not key[0].isdigit():
            raise DataError(f"expected a key of two letters or a row, found {quoted(line)}", path, number)
        elif words:
            values.setdefault(key, " ".join(words))
    rows = numbered_rows((line for line in record if line[1][0].isdigit()), path)
    titles = [values[key] for key in ("AC", "ID", "NA", "DE") if key in values] or [""]
    name = values.get("NA") or (values.get("ID", "") if "AC" in values else "")
    return motif_of(rows.take(order, axis=1), path, record[0][0], id="".join(titles[0].split()[:1]), name=name)


def parse(lines: Sequence[Line], path: Path) -> MotifSet:
    # A release's banner is a record without a title or a matrix.
    records = [r for r in _records(lines) if any(x[0].isdigit() or x[:2] in ("AC", "ID", *_HEADS) for _, x in r)]
    rna = any((line[:2] in _HEADS and "U" in line) or line.split() == ["CC", RNA_MARK] for _, line in lines)
    return MotifSet(motifs=sound_motifs(lambda record: _motif(record, path), records), rna=rna, both_strands=not rna)


def render(motifs: MotifSet) -> str:
    lines = []
    for motif in motifs.motifs:
        lines += [f"AC  {one_word(motif.id)}", "XX"]
        lines += [f"ID  {' '.join(motif.name.split())}", "XX"] if motif.name.strip() else []
        lines += [f"CC  {RNA_MARK}", "XX"] if motifs.rna else []
        lines.append("P0  " + " ".join(base.rjust(8) for base in "ACGT"))
        for position, (counts, symbol) in enumerate(zip(count_texts(motif), motif.consensus(rna=False), strict=True)):
            lines.append(f"{position + 1:02d}  {' '.join(count.rjust(8) for count in counts)}  {symbol}")
        lines += ["XX", "//"]
    return "".join(line + "\n" for line in lines)
