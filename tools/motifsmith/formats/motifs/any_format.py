"""Motif files in any format that we know, told apart by their content."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from motifsmith.errors import DataError, UsageError, quoted
from motifsmith.files.limits import MAX_HEADER, MAX_MOTIF_LINES, MIB
from motifsmith.files.output import write_text
from motifsmith.files.text import read_text
from motifsmith.formats.motifs import biopython, cisbp, homer, jaspar, meme, motif_json, transfac, uniprobe, words
from motifsmith.formats.motifs.matrix import Line
from motifsmith.formats.names import DistinctNames, one_word
from motifsmith.model.held import Held
from motifsmith.model.motif import MotifSet

RENDERERS: dict[str, Callable[[MotifSet], str]] = {
    "json": motif_json.render,
    "meme": meme.render,
    "jaspar": jaspar.render,
    "transfac": transfac.render,
    "homer": homer.render,
}


def _parser(lines: Sequence[Line], path: Path) -> Callable[[Sequence[Line], Path], MotifSet]:
    number, first = lines[0]
    if first.startswith("<"):
        raise DataError("this is HTML or XML, but not MEME's own: give the motifs as text, such as streme.txt", path)
    if any(re.match(r"MEME version|MOTIF\s", line) for _, line in lines):
        return meme.parse
    if any(cisbp.HEAD.match(line) for _, line in lines[:20]):
        return cisbp.parse
    if any(uniprobe.ROW.match(line) for _, line in lines[1:2]) and not re.match(r">|[ACGT]:", first):
        return uniprobe.parse
    if words.word_column(lines[: words.SAMPLE]) is not None:
        return words.parse
    if re.match(r"(AC|ID|NA|DE|VV|XX|CC|P0|PO|//)(\s|$)", first):
        return transfac.parse
    if homer.TITLE.match(first) and not any(line[0].isalpha() for _, line in lines[1:2]):
        return homer.parse
    if re.match(r">|\[|\.?\d|[ACGTUacgtu][\s\[:|]", first):
        return jaspar.parse
    known = "motifs.json, MEME, JASPAR, TRANSFAC, HOMER, HOCOMOCO, CIS-BP, UniPROBE or IUPAC words"
    raise DataError(f"these are not motifs in a format that we know ({known}): found {quoted(first)}", path, number)


def _parse_lines(text: str, path: Path) -> MotifSet:
    if text.count("\n") > MAX_MOTIF_LINES:
        raise DataError(f"it has too many lines for a motif file: the limit is {MAX_MOTIF_LINES:,}", path)
    stripped = enumerate(map(str.strip, text.split("\n")), 1)
    lines = [(number, line) for number, line in stripped if line and line[0] != "#"]
    if not lines:
        raise DataError("it is empty", path)
    number, longest = max(lines, key=lambda line: len(line[1]))
    if len(longest) > MAX_HEADER:
        raise DataError(f"the line is too long: the limit is {MAX_HEADER // MIB} MiB", path, number)
    return _parser(lines, path)(lines, path)


def with_distinct_ids(motifs: MotifSet, names: DistinctNames) -> MotifSet:
    ids = names.admit([motif.id for motif in motifs.motifs])
    renamed = (m if m.id == new else replace(m, id=new) for m, new in zip(motifs.motifs, ids, strict=True))
    return replace(motifs, motifs=tuple(renamed))


def read_motifs(path: Path) -> MotifSet:
    """Motifs of motifs.json come back exactly as written; others get distinct identifiers."""
    if isinstance(path, Held):
        return path.value
    text = read_text(path)
    if re.match(r"\s*\{", text):
        return motif_json.parse(text, path)
    is_xml = text.lstrip().startswith("<") and re.search(r"<MEME\s", text)
    motifs = biopython.parse_meme_xml(text, path) if is_xml else _parse_lines(text, path)
    if len(motifs.motifs) == 1 and not motifs.motifs[0].id and path.is_file():
        # CIS-BP and JASPAR publish single matrices whose only name is the file's.
        stem = re.sub(r"(\.[A-Za-z]\w*)+$", "", path.name)
        return replace(motifs, motifs=(replace(motifs.motifs[0], id=one_word(stem) or "motif_1"),))
    names = DistinctNames("motif")
    motifs = with_distinct_ids(motifs, names)
    names.warn(path)
    return motifs


def render_motifs(motifs: MotifSet, format: str) -> str:
    if format not in RENDERERS:
        raise UsageError(f"there is no motif format {format!r}; the formats are {', '.join(RENDERERS)}")
    return RENDERERS[format](motifs if format == "json" else with_distinct_ids(motifs, DistinctNames("motif")))


def write_motifs(path: Path, motifs: MotifSet, format: str = "json") -> None:
    write_text(path, render_motifs(motifs, format))
