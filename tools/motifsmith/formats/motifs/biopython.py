"""Motifs to and from Biopython's, which also reads MEME's XML for us. It loads only here, and only on use."""

import io
import math
from pathlib import Path
from typing import Any

import numpy as np

from motifsmith.errors import DataError, quoted
from motifsmith.files.libraries import library
from motifsmith.formats.motifs.matrix import motif_of
from motifsmith.model.alphabet import letters
from motifsmith.model.motif import ASSUMED_SITES, Motif, MotifSet


def from_biopython(motifs: list[Any], source: Path = Path("Bio.motifs")) -> MotifSet:
    converted, alphabets = [], set()
    for number, motif in enumerate(motifs, 1):
        alphabet = "".join(sorted(motif.alphabet))
        if alphabet not in ("ACGT", "ACGU") or motif.counts is None:
            raise DataError(f"motif {number} has no counts of DNA or RNA: its alphabet is {quoted(alphabet)}", source)
        alphabets.add(alphabet)
        counts = np.array([motif.counts[base] for base in alphabet], np.float64).T
        if not (np.isfinite(counts) & (counts >= 0)).all():
            raise DataError(f"motif {number} has an entry that is no count", source)
        # JASPAR's motifs have an identifier and a name; MEME's a consensus and an alternative name.
        identifier, name = getattr(motif, "matrix_id", None), getattr(motif, "alt_id", None)
        names = {"id": identifier or motif.name or f"motif_{number}", "name": (identifier and motif.name) or name or ""}
        evalue = getattr(motif, "evalue", None)
        converted.append(motif_of(counts, source, None, **names, log_evalue=math.log(evalue) if evalue else None))
    rna = alphabets == {"ACGU"}
    return MotifSet(motifs=tuple(converted), rna=rna, both_strands=not rna)


def to_biopython(motif: Motif, rna: bool) -> Any:
    from Bio.motifs import jaspar

    counts = (motif.probabilities * (motif.n_sites or ASSUMED_SITES)).T.tolist()
    return jaspar.Motif(motif.id, motif.name, letters(rna), counts=dict(zip(letters(rna), counts, strict=True)))


def parse_meme_xml(text: str, path: Path) -> MotifSet:
    """The matrices are counted from the sites that the file lists."""
    motifs = library("Bio.motifs", path)
    # MEME declares no entity, and a few that refer to each other can fill the memory.
    if "<!ENTITY" in text:
        raise DataError("it declares XML entities, which MEME's files do not", path)
    try:
        record = motifs.parse(io.StringIO(text), "meme")
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise DataError(
            "it is damaged, or is no meme.xml of MEME 5 that lists its sites: give meme.txt", path
        ) from error
    return from_biopython(list(record), path)
