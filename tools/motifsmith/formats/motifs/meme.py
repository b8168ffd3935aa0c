"""MEME's motif format. We read the minimal form and the full text output of MEME, STREME and DREME."""

import itertools
import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from motifsmith.core.types import Floats
from motifsmith.errors import DataError, quoted
from motifsmith.formats.motifs.matrix import Line, base_order, check_width, motif_of, numbers, sound_motifs
from motifsmith.formats.names import one_word
from motifsmith.model.alphabet import letters
from motifsmith.model.motif import ASSUMED_SITES, Motif, MotifSet, format_from_log

_ROW = re.compile(r"[-+]?\.?\d")
_AFTER_ROWS = ("URL", "---", "***", "log-odds", "MEME version")
_SETTING = re.compile(r"\b(\w{1,9})\s*=\s*(\S+)")
_NUMBER = re.compile(r"(\d{1,30}(?:\.\d*)?|\.\d+)(?:[eE]([-+]?\d{1,9}))?")
_FREQUENCIES = re.compile(r"A\s+[\d.]+\s+C\s")
_DATASET = re.compile("letter frequencies in dataset", re.IGNORECASE)
_LEAST_FREQUENCY = 1e-6


def _log_of(name: str, text: str, path: Path, line: int) -> float | None:
    """Take ln of a number that a float may not hold. Databases write 0 for "unknown"."""
    number = _NUMBER.fullmatch(text)
    if number is None:
        if text.lower() in ("nan", "na", "inf"):
            return None
        raise DataError(f"{name}= is {quoted(text)}, which is not a number", path, line)
    return math.log(float(number[1])) + int(number[2] or 0) * math.log(10) if float(number[1]) else None


def _motif(lines: Sequence[Line], path: Path) -> Motif:
    start, title = lines[0]
    names = re.split(r"\swidth\s*=", title)[0].split()[1:]
    head = next((i for i, (_, line) in enumerate(lines) if line.lower().startswith("letter-probability")), 0)
    number, settings = lines[head][0], dict(_SETTING.findall(lines[head][1])) if head else {}
    if settings.get("alength", "4") != "4":
        raise DataError(f"alength= is {quoted(settings['alength'])}: this is not a DNA or RNA motif", path, number)
    body = list(itertools.takewhile(lambda line: _ROW.match(line[1]), lines[head + 1 :]))
    after = lines[head + 1 + len(body) :]
    if after and "w" not in settings and not after[0][1].startswith(_AFTER_ROWS):
        raise DataError(f"expected a row of the matrix, found {quoted(after[0][1])}", path, after[0][0])
    if settings.get("w", str(len(body))).lstrip("0") != str(len(body)).lstrip("0"):
        raise DataError(f"w= is {quoted(settings['w'])}, but {len(body)} rows follow", path, number)
    check_width(len(body), path, start)
    rows = np.array([numbers(line.split(), path, n, 4) for n, line in body])
    known: dict[str, Any] = {"id": "".join(names[:1]), "name": " ".join(names[1:])}
    if "nsites" in settings:
        known["n_sites"] = numbers([settings["nsites"]], path, number)[0] or None
    if "E" in settings:
        known["log_evalue"] = _log_of("E", settings["E"], path, number)
    return motif_of(rows, path, start, **known)


def _is_rna(number: int, line: str, path: Path) -> bool:
    """The line is `ALPHABET= ACGU`, or the first of a definition such as `ALPHABET "RNA" RNA-LIKE`."""
    alphabet = line.removeprefix("ALPHABET").strip("= \t").upper()
    if alphabet not in ("ACGT", "ACGU") and not re.search("[DR]NA", alphabet):
        raise DataError(f"the alphabet is {quoted(alphabet)}: these are not DNA or RNA motifs", path, number)
    return alphabet == "ACGU" or "RNA" in alphabet


def _frequencies(lines: Sequence[Line], path: Path) -> Floats:
    """Read pairs of a base and its frequency, on one line or several."""
    pairs = itertools.takewhile(lambda line: re.match(r"[A-Za-z]\s", line[1]), lines)
    words = [word for _, line in pairs for word in line.split()]
    if not lines:
        return np.full(4, 0.25)
    number = lines[0][0]
    if not words:
        raise DataError(f"expected each base and its frequency, found {quoted(lines[0][1])}", path, number)
    if len(words) > 8:
        raise DataError(f"the alphabet is {quoted(''.join(words[::2]))}: only four bases are modelled", path, number)
    values = np.array(numbers(words[1::2], path, number, 4))[base_order(words[::2], path, number)]
    values = np.maximum(values, _LEAST_FREQUENCY)
    return values / values.sum()


def parse(lines: Sequence[Line], path: Path) -> MotifSet:
    starts = [i for i, (_, line) in enumerate(lines) if line.startswith("MOTIF") and not line[5:6].strip()]
    header = lines[: starts[0]] if starts else lines
    known: dict[str, Any] = {}
    for i, (number, line) in enumerate(header):
        if line.startswith("ALPHABET"):
            known["rna"] = _is_rna(number, line, path)
        elif line.lower().startswith("strands:"):
            known["both_strands"] = "-" in line
        elif line.lower().startswith("background letter frequencies"):
            known["frequencies"] = _frequencies(header[i + 1 : i + 5], path)
        elif line.lower().startswith("letter-probability"):
            raise DataError("this matrix has no MOTIF line before it", path, number)
        elif _FREQUENCIES.match(line) and "frequencies" not in known and not _DATASET.match(header[i - 1][1]):
            raise DataError("expected the line 'Background letter frequencies' above these frequencies", path, number)
    known.setdefault("both_strands", not known.get("rna"))
    motifs = sound_motifs(lambda span: _motif(lines[slice(*span)], path), itertools.pairwise([*starts, len(lines)]))
    return MotifSet(motifs=motifs, **known)


def as_title(text: str) -> str:
    """MEME's programs end a word at a space, and take one with = for a setting."""
    return one_word(text).replace("=", "_")


def render(motifs: MotifSet) -> str:
    alphabet = letters(motifs.rna)
    frequencies = " ".join(f"{a} {f:.6f}" for a, f in zip(alphabet, motifs.frequencies, strict=True))
    strands = "+ -" if motifs.both_strands else "+"
    blocks = [f"MEME version 4\n\nALPHABET= {alphabet}\n\nstrands: {strands}"]
    blocks.append(f"Background letter frequencies\n{frequencies}")
    for motif in motifs.motifs:
        title = f"MOTIF {as_title(motif.id)} {as_title(motif.name)}".rstrip()
        sites = max(round(motif.n_sites or ASSUMED_SITES), 1)
        evalue = "1" if motif.log_evalue is None else format_from_log(min(max(motif.log_evalue, -1e9), 700))
        head = f"letter-probability matrix: alength= 4 w= {motif.width} nsites= {sites} E= {evalue}"
        rows = (" ".join(f"{p:.6f}" for p in row) for row in motif.probabilities.tolist())
        blocks.append("\n".join([title, head, *rows]))
    return "\n\n".join(blocks) + "\n"
