"""The motifs that options name: those of one or several files, or of the copy of JASPAR that pyjaspar installs."""

import logging
import os
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from motifsmith.errors import DataError, examples, quoted
from motifsmith.formats.motifs.any_format import read_motifs
from motifsmith.formats.names import DistinctNames, one_word
from motifsmith.inputs.motifs.jaspar import jaspar_core, with_jaspar_families
from motifsmith.matching.family_names import DNA_FOR_RNA, factors_of
from motifsmith.model.held import Held
from motifsmith.model.motif import FLAT_BITS, MotifSet
from motifsmith.options.common import StrandOptions
from motifsmith.options.report import names_jaspar

log = logging.getLogger(__name__)


def chosen(motifs: MotifSet, names: Sequence[str], path: Path) -> MotifSet:
    """Keep the motifs with these names, in any case. MA0139 stands for its versions.

    A name that no motif has as a whole is sought among the factors, so it finds Gata4(Zf)/Heart, or a dimer.
    """
    titles = [{m.id.upper(), re.sub(r"\.\d+$", "", m.id).upper(), m.name.upper()} for m in motifs]
    factors, places = [set(map(str.upper, factors_of(motif))) for motif in motifs], set()

    def named(name: str) -> set[int]:
        found = ({place for place, each in enumerate(kind) if name.upper() in each} for kind in (titles, factors))
        return next(filter(None, found), set())

    for given in names:
        for name in [given] if named(given) else filter(None, map(str.strip, given.split(","))):
            if not named(name):
                like = examples(dict.fromkeys(motif.name or motif.id for motif in motifs))
                raise DataError(f"it has no motif named {quoted(name)}; its motifs are like {like}", path)
            places |= named(name)
    return replace(motifs, motifs=tuple(motifs.motifs[place] for place in sorted(places)))


def _warn_of_flat(motifs: MotifSet, path: Path) -> None:
    flat = [motif.id for motif in motifs if motif.information.max() < FLAT_BITS]
    if flat and not motifs.method:
        log.warning(
            "%s: %d of the %d motifs are flat, such as %s: no column has %g bits, so they match nothing. "
            "Give base frequencies, and no softmax of contribution scores",
            *(path, len(flat), len(motifs), examples(flat), FLAT_BITS),
        )


def load_motifs(path: Path, names: Sequence[str] = ()) -> MotifSet:
    """Every option that takes motifs comes through here. With `names`, only those motifs are kept."""
    motifs = jaspar_core(str(path).lower().partition(":")[2]) if names_jaspar(path) else read_motifs(path)
    motifs = chosen(motifs, names, path) if names else motifs
    _warn_of_flat(motifs, path)
    return motifs


def load_known(path: Path, names: Sequence[str] = ()) -> MotifSet:
    """There must be at least one motif to compare with."""
    if not (motifs := load_motifs(path, names)).motifs:
        raise DataError("it holds no motif to compare with", path)
    return with_jaspar_families(motifs)


def motifs_of(options: Any) -> MotifSet:
    """Read a tool's `--motifs`, and settle their alphabet and strands by its `StrandOptions`."""
    if not (motifs := load_motifs(options.motifs, getattr(options, "motif_id", ()))).motifs:
        log.warning("%s holds no motif", options.motifs)
    return with_strands(motifs, options.motifs, options)


def known_of(options: Any, rna: bool = False) -> MotifSet:
    """Read a tool's `--known`, which must be given. `rna` says that they meet RNA, even without --rna."""
    known = load_known(options.known, options.known_id)
    if (rna or options.rna) and not known.rna:
        log.warning("%s: %s", options.known, DNA_FOR_RNA)
    if getattr(options, "expressed", None):
        from motifsmith.inputs.motifs.expressed import narrowed

        return narrowed(known, options.expressed, getattr(options, "annotation", None))
    return known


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


def _labels(paths: Sequence[Path]) -> list[str]:
    """A label tells the files apart: liver and heart, for results/liver/motifs.meme and results/heart/motifs.meme."""
    stems = [
        f"set_{number}" if isinstance(path, Held) else path.name.removesuffix(".gz").rsplit(".", 1)[0]
        for number, path in enumerate(paths, 1)
    ]
    folders = [Path(os.path.abspath(path)).parent.name for path in paths]  # noqa: PTH100 (links keep their names)
    labels = next((each for each in (stems, folders) if len(set(each)) == len(each)), list(map(str, paths)))
    return list(map(one_word, labels))


def without_near_misses(motifs: MotifSet, path: Path) -> MotifSet:
    """A search's motifs.json also holds its best candidates that are not significant."""
    kept = motifs.without_near_misses()
    if n_misses := len(motifs) - len(kept):
        log.info("%s: leaving out %d near miss(es)", path, n_misses)
    return kept


def _read(path: Path) -> MotifSet:
    if not (motifs := without_near_misses(load_motifs(path), path)).motifs:
        log.warning("%s holds no motif", path)
    return motifs


def load_together(paths: Sequence[Path], names: Sequence[str] = ()) -> tuple[MotifSet, list[str]]:
    """Give the motifs, and a label for the file of each. An identifier that several files use becomes LABEL:ID."""
    sets = list(map(_read, paths))
    labelled = [(label, motif) for label, each in zip(_labels(paths), sets, strict=True) for motif in each.motifs]
    kinds = {each.rna for each in sets if each.motifs}
    if len(kinds) > 1:
        log.warning("the files hold both DNA and RNA motifs; all are taken as DNA, unless --rna is given")
    uses = Counter(motif.id for _, motif in labelled)
    ids = DistinctNames("motif").admit([m.id if uses[m.id] == 1 else f"{label}:{m.id}" for label, m in labelled])
    motifs = tuple(replace(motif, id=new) for (_, motif), new in zip(labelled, ids, strict=True))
    together = with_jaspar_families(MotifSet(motifs=motifs, rna=kinds == {True}))
    kept = chosen(together, names, paths[0]) if names else together
    label_of = {motif: label for motif, (label, _) in zip(together, labelled, strict=True)}
    return kept, [label_of[motif] for motif in kept]
