"""Drawing sets with known answers from public files, by fixed seeds."""

import functools
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from motifsmith.accuracy.null_sequences import real_sequences
from motifsmith.accuracy.variant_effects import COLUMNS
from motifsmith.benchmarks.comparison.recipes import Recipe
from motifsmith.errors import DataError, quoted
from motifsmith.files.output import write_text
from motifsmith.files.text import numbered_lines
from motifsmith.formats.motifs.any_format import write_motifs
from motifsmith.formats.sequences.fasta import read_sequences, write_sequences
from motifsmith.formats.tables.table import write_table
from motifsmith.inputs.motifs.jaspar import jaspar_core
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.model.sequences import Sequences, join
from motifsmith.prepare.control import shuffle

_DEEPBIND = ["FoldID", "EventID", "seq", "Bound"]
_BASES = re.compile("[ACGTUN]+", re.IGNORECASE)


def _texts(path: Path) -> Iterator[bytes]:
    """A file has a sequence on each line, or is one of DeepBind's tables, whose rows with Bound = 0 are shuffles."""
    is_table = False
    for number, line in numbered_lines(path):
        cells = line.split()
        if cells == _DEEPBIND:
            is_table = True
        elif cells and not (is_table and cells[-1] == "0"):
            text = cells[2] if is_table and len(cells) == len(_DEEPBIND) else line.strip()
            if not _BASES.fullmatch(text):
                raise DataError(f"expected a sequence, found {quoted(text)}", path, number)
            yield text.encode()


@functools.lru_cache(maxsize=1)
def _genome(path: str) -> Sequences:
    return read_sequences(Path(path), "genome")


def _some(path: str, count: int, length: int, rng: np.random.Generator) -> Sequences:
    """Take `count` distinct sequences at random, each cut to its middle `length` bases."""
    middles = list(dict.fromkeys(text[max(len(text) - length, 0) // 2 :][:length] for text in _texts(Path(path))))
    if len(middles) < count:
        raise DataError(f"it has {len(middles):,} distinct sequences, and size and test_size need {count:,}", path)
    return Sequences.from_texts([""] * count, [middles[index] for index in rng.permutation(len(middles))[:count]])


def _bound_and_unbound(files: Mapping[str, str], recipe: Recipe, rng: np.random.Generator) -> list[Sequences]:
    """Where a sample has no unbound sequences, dinucleotide shuffles stand for them in the test."""
    count = recipe.size + recipe.test_size
    if "genome" in files:
        windows = real_sequences(rng, np.full(2 * count, recipe.length), _genome(files["genome"]))
        return [windows.subset(half) for half in np.arange(2 * count).reshape(2, -1)]
    bound = _some(files["bound"], count, recipe.length, rng)
    if "unbound" in files:
        return [bound, _some(files["unbound"], count, recipe.length, rng)]
    return [bound, shuffle(bound, 2, rng)]


def _mixed(parts: Sequence[Sequences], rows: range, prefix: str, rng: np.random.Generator) -> Sequences:
    """Neither the order nor the names tell which sample a sequence came from."""
    pooled = join([each.subset(np.array(rows)) for each in parts])
    pooled = pooled.subset(rng.permutation(len(pooled)))
    return Sequences([f"{prefix}_{n}" for n in range(1, len(pooled) + 1)], pooled.codes, pooled.starts, pooled.ends)


@functools.cache
def _jaspar() -> dict[str, Motif]:
    return {motif.id: motif for motif in jaspar_core("")}


def _known(sample: str, name: str) -> Motif:
    if re.fullmatch("[ACGTURYSWKMBDHVN]+", name):
        return Motif.from_word(name, id=name, name=sample)
    if name not in _jaspar():
        raise DataError(f"sources.known.{sample}: {quoted(name)} is no IUPAC word, and no current matrix of JASPAR")
    return replace(_jaspar()[name], name=sample)


def _variants(files: Mapping[str, str], rng: np.random.Generator) -> Iterator[tuple[str, str, str, str, int]]:
    """A coin decides which allele is called the reference, so that the effects are both gains and losses."""
    bound, unbound = (read_sequences(Path(files[role])) for role in ("bound_alleles", "unbound_alleles"))
    if list(bound.names) != list(unbound.names) or (bound.lengths != unbound.lengths).any():
        raise DataError(f"its names and lengths are not those of {files['bound_alleles']}", files["unbound_alleles"])
    for index, effect in enumerate(rng.choice([-1, 1], len(bound)).tolist()):
        ref, alt = (unbound.text(index), bound.text(index))[::effect]
        places = [place for place in range(len(ref)) if ref[place] != alt[place]]
        if not places:
            raise DataError(f"{bound.names[index]} is the same in {files['bound_alleles']}", files["unbound_alleles"])
        start, end = places[0], places[-1] + 1
        yield ref[:start], ref[start:end], alt[start:end], ref[end:], effect


def draw_set(recipe: Recipe, folder: Path) -> None:
    """The set's name joins the seed, so that a set stays the same when others are added."""
    rng, case = np.random.default_rng([recipe.seed, *recipe.name.encode()]), recipe.case(folder)
    bound, unbound = zip(*(_bound_and_unbound(files, recipe, rng) for files in recipe.files.values()), strict=True)
    searched, held_out = range(recipe.size), range(recipe.size, recipe.size + recipe.test_size)
    for path, parts, rows, prefix in (
        (case.sequences, bound, searched, "seq"),
        (case.control, unbound, searched, "control"),
        (case.test, bound, held_out, "test"),
        (case.test_control, unbound, held_out, "test_control"),
    ):
        if path:
            write_sequences(path, _mixed(parts, rows, prefix, rng))
    if case.known:
        motifs = tuple(_known(sample, name) for sample, names in recipe.known.items() for name in names)
        write_motifs(case.known, MotifSet(motifs=motifs), "meme")
    if case.true_sites:
        write_text(case.true_sites, "")
    if case.variants:
        write_table(case.variants, COLUMNS, [row for files in recipe.files.values() for row in _variants(files, rng)])
