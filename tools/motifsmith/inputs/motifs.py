"""The motifs that options name: those of one or several files, or of the copy of JASPAR that pyjaspar installs."""

import contextlib
import itertools
import logging
import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from motifsmith.errors import DataError, UsageError
from motifsmith.files.libraries import library
from motifsmith.formats.motifs.any_format import read_motifs
from motifsmith.formats.names import DistinctNames, one_word
from motifsmith.model.held import Held
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.options.common import StrandOptions
from motifsmith.options.report import names_jaspar

log = logging.getLogger(__name__)

# The similarities of all pairs are held at once.
MOST_CLUSTERED = 20_000

# pyjaspar's `fetch_motifs` makes ten queries for each motif, which takes seconds; these two fetch them all.
_PROFILES = """
    SELECT MATRIX.ID, BASE_ID || '.' || MAX(VERSION), NAME, LOWER(VAL)
    FROM MATRIX JOIN MATRIX_ANNOTATION ON MATRIX.ID = MATRIX_ANNOTATION.ID AND TAG = 'tax_group'
    WHERE COLLECTION = 'CORE' GROUP BY BASE_ID ORDER BY BASE_ID
"""
_COUNTS = "SELECT val FROM MATRIX_DATA WHERE ID = ? ORDER BY row, col"


def load_motifs(path: Path) -> MotifSet:
    """Every option that takes motifs comes through here."""
    return _jaspar_core(str(path).lower().partition(":")[2]) if names_jaspar(path) else read_motifs(path)


def load_known(path: Path) -> MotifSet:
    """There must be at least one motif to compare with."""
    if not (motifs := load_motifs(path)).motifs:
        raise DataError("it holds no motif to compare with", path)
    return motifs


def motifs_of(options: Any) -> MotifSet:
    """Read a tool's `--motifs`, and settle their alphabet and strands by its `StrandOptions`."""
    if not (motifs := load_motifs(options.motifs)).motifs:
        log.warning("%s holds no motif", options.motifs)
    return with_strands(motifs, options.motifs, options)


def known_of(options: Any) -> MotifSet:
    """Read a tool's `--known`, which must be given."""
    return load_known(options.known)


def with_strands(motifs: MotifSet, path: Path, options: StrandOptions) -> MotifSet:
    """Settle the alphabet and the strands that the motifs are used on.

    RNA motifs, and those of our own search of one strand, stay on one without the flag. MEME writes `strands: +`
    unless it is told otherwise, so that says nothing about where a DNA motif binds.
    """
    one_strand = motifs.rna or bool(motifs.method and not motifs.both_strands)
    if options.both_strands and one_strand:
        kind = "RNA motifs" if motifs.rna else "motifs of one strand"
        log.info("%s holds %s, so only the strand as written is scanned", path, kind)
    elif options.both_strands and not motifs.both_strands:
        log.info("%s names only the + strand, but both are scanned; see --one-strand", path)
    return replace(motifs, rna=motifs.rna or options.rna, both_strands=options.both_strands and not one_strand)


def _jaspar_core(taxon: str) -> MotifSet:
    """Read the latest version of each CORE profile of a taxonomic group, or of every group."""
    motifs = []
    with contextlib.closing(library("pyjaspar", "--known").jaspardb().conn) as database:
        profiles = database.execute(_PROFILES).fetchall()
        taxa = sorted({profile[3] for profile in profiles})
        if taxon and taxon not in taxa:
            raise UsageError(f"--known: JASPAR has no group {taxon!r}; its groups are {', '.join(taxa)}")
        for key, identifier, name, profile_taxon in profiles:
            if taxon in ("", profile_taxon):
                cells = itertools.chain.from_iterable(database.execute(_COUNTS, (key,)))
                counts = np.fromiter(cells, np.float64).reshape(4, -1).T.copy()
                totals = counts.sum(axis=1, keepdims=True)
                motifs.append(
                    Motif(probabilities=counts / totals, id=identifier, name=name, n_sites=float(totals.max()))
                )
    return MotifSet(motifs=tuple(motifs))


def _labels(paths: Sequence[Path]) -> list[str]:
    """A label tells the files apart: liver and heart, for results/liver/motifs.meme and results/heart/motifs.meme."""
    stems = [
        f"set_{number}" if isinstance(path, Held) else path.name.removesuffix(".gz").rsplit(".", 1)[0]
        for number, path in enumerate(paths, 1)
    ]
    folders = [Path(os.path.abspath(path)).parent.name for path in paths]  # noqa: PTH100 (links keep their names)
    labels = next((each for each in (stems, folders) if len(set(each)) == len(each)), list(map(str, paths)))
    return list(map(one_word, labels))


def _read(path: Path) -> MotifSet:
    motifs = load_motifs(path)
    misses = [motif for motif in motifs.motifs if motif.log_evalue is not None and not motif.significant]
    if motifs.method and misses:
        log.info("%s: leaving out %d near miss(es)", path, len(misses))
        motifs = replace(motifs, motifs=tuple(motif for motif in motifs.motifs if motif not in misses))
    if not motifs.motifs:
        log.warning("%s holds no motif", path)
    return motifs


def load_together(paths: Sequence[Path]) -> tuple[MotifSet, list[str]]:
    """Give the motifs, and a label for the file of each. An identifier that several files use becomes LABEL:ID."""
    sets = list(map(_read, paths))
    labelled = [(label, motif) for label, each in zip(_labels(paths), sets, strict=True) for motif in each.motifs]
    if len(labelled) > MOST_CLUSTERED:
        raise DataError(f"there are {len(labelled):,} motifs to cluster; the limit is {MOST_CLUSTERED:,}")
    kinds = {each.rna for each in sets if each.motifs}
    if len(kinds) > 1:
        log.warning("the files hold both DNA and RNA motifs; all are taken as DNA, unless --rna is given")
    uses = Counter(motif.id for _, motif in labelled)
    ids = DistinctNames("motif").admit([m.id if uses[m.id] == 1 else f"{label}:{m.id}" for label, m in labelled])
    motifs = tuple(replace(motif, id=new) for (_, motif), new in zip(labelled, ids, strict=True))
    return MotifSet(motifs=motifs, rna=kinds == {True}), [label for label, _ in labelled]
