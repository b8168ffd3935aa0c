"""The motifs of several files as one set."""

import logging
import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from motifsmith.errors import DataError
from motifsmith.formats.motifs.any_format import read_motifs
from motifsmith.formats.names import DistinctNames, one_word
from motifsmith.inputs.known import load_known
from motifsmith.model.motif import MotifSet
from motifsmith.options.report import names_jaspar

log = logging.getLogger(__name__)

# The similarities of all pairs are held at once.
MOST_CLUSTERED = 20_000


def _labels(paths: Sequence[Path]) -> list[str]:
    """What tells the files apart: liver and heart, for results/liver/motifs.meme and results/heart/motifs.meme."""
    stems = [path.name.removesuffix(".gz").rsplit(".", 1)[0] for path in paths]
    folders = [Path(os.path.abspath(path)).parent.name for path in paths]  # noqa: PTH100 (links keep their names)
    labels = next((each for each in (stems, folders) if len(set(each)) == len(each)), list(map(str, paths)))
    return list(map(one_word, labels))


def _read(path: Path) -> MotifSet:
    motifs = load_known(path) if names_jaspar(path) else read_motifs(path)
    misses = [motif for motif in motifs.motifs if motif.log_evalue is not None and not motif.significant]
    if motifs.method and misses:
        log.info("%s: leaving out %d near miss(es)", path, len(misses))
        motifs = replace(motifs, motifs=tuple(motif for motif in motifs.motifs if motif not in misses))
    if not motifs.motifs:
        log.warning("%s holds no motif", path)
    return motifs


def load_together(paths: Sequence[Path]) -> tuple[MotifSet, list[str]]:
    """The motifs, and a label for the file of each. An identifier that several files use becomes LABEL:ID."""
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
