"""Discrover's basic, 3'UTR and decoy experiments: the nCC of learned models against that of the true one."""

import itertools
import logging
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from motifsmith import pipeline
from motifsmith.accuracy.null_sequences import markov_sequences, real_sequences
from motifsmith.accuracy.simulate import Implant, plant, random_motif
from motifsmith.accuracy.sites import Confusion, count_agreement
from motifsmith.finders.discrover.decode import decode, decode_models
from motifsmith.finders.discrover.hmm import SiteHmm
from motifsmith.formats.sequences.fasta import read_sequences
from motifsmith.matching.alignment import best_cosine
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, Table
from motifsmith.model.sequences import Sequences
from motifsmith.model.sites import Sites
from motifsmith.options.settings import Settings
from motifsmith.prepare.mask import mask

log = logging.getLogger(__name__)

_WIDTH = 8
_TRUE_MODEL = "recognizability"
_FOUND = 0.8
_PUBLISHED = ", as published"
# Table T5: per cent of recognizability in the basic, 3'UTR and decoy experiments.
_EXPERIMENTS = ("basic", "3'UTR", "decoy")
_PAPER = {
    "mico": (97, 97, 96),
    "mmie": (98, 98, 96),
    "mcc": (97, 97, 95),
    "dlogl": (97, 97, 97),
    "dfreq": (89, 87, 51),
    "baum-welch": (98, 74, 83),
}


@dataclass(frozen=True)
class Parameters:
    """`utrs` is a FASTA file of real 3'UTRs. Cells with more than `most_bases` in a set are left out.

    With `as_published`, each objective also runs as published, from one seed and its shifts.
    """

    utrs: Path | None = None
    objectives: tuple[str, ...] = ("mico", "baum-welch")
    as_published: bool = False
    lengths: tuple[int, ...] = (20, 100, 1000)
    counts: tuple[int, ...] = (100, 1000, 10_000)
    shares: tuple[float, ...] = (0.01, 0.1, 1.0)
    bits: tuple[float, ...] = (6.0, 10.0, 14.0)
    most_bases: int = 1_000_000
    decoy_share: float = 0.5
    decoy_bits: float = 14.0
    seed: int = 1


class _Cell(NamedTuple):
    length: int
    sequences: int
    share: float
    bits: float


class _Case(NamedTuple):
    data: Dataset
    motif: Motif
    decoy: Motif
    sites: Sites


class _Outcome(NamedTuple):
    experiment: str
    model: str
    cell: _Cell
    found: str
    confusion: Confusion


def _cells(parameters: Parameters) -> list[_Cell]:
    grid = itertools.product(parameters.lengths, parameters.counts, parameters.shares, parameters.bits)
    return [cell for cell in itertools.starmap(_Cell, grid) if cell.length * cell.sequences <= parameters.most_bases]


def _case(rng: np.random.Generator, cell: _Cell, utrs: Sequences | None, decoy_share: float, bits: float) -> _Case:
    motif, decoy = random_motif(rng, _WIDTH, cell.bits), random_motif(rng, _WIDTH, bits)
    lengths = np.full(2 * cell.sequences, cell.length)
    both = markov_sequences(rng, lengths) if utrs is None else real_sequences(rng, lengths, utrs)
    signal, control = map(both.subset, np.split(np.arange(len(both)), 2))
    planted = plant(rng, signal, [Implant(motif, cell.share), Implant(decoy, decoy_share)], both_strands=False)
    # The decoy does not always find room beside the motif, and it must be as common in both sets.
    in_control = Implant(decoy, len(planted.sites[1]) / len(signal))
    control = plant(rng, control, [in_control], both_strands=False).sequences
    data = Dataset(sequences=planted.sequences, controls=[control], rna=True, both_strands=False)
    return _Case(data, motif, decoy, planted.sites[0])


def _recognised(case: _Case) -> Confusion:
    """Viterbi with the true matrix and the true number of sites."""
    signal = case.data.sequences
    rate = max(len(case.sites), 1) / int(signal.lengths.sum() - len(case.sites) * (_WIDTH - 1))
    model = SiteHmm(np.maximum(case.motif.probabilities, 1e-12), signal.composition, rate)
    return count_agreement(signal, case.sites, decode_models(signal, [model], both_strands=False)[0])


def _learned(case: _Case, settings: Settings) -> tuple[str, Confusion]:
    """What the best motif is, and how its Viterbi sites agree. It predicts no site unless it is significant."""
    signal, best = case.data.sequences, pipeline.search(case.data, settings).motifs[:1]
    found = "neither"
    for name, planted in (("decoy", case.decoy), ("motif", case.motif)):
        if best and best_cosine(best[0].probabilities, planted.probabilities, False).value >= _FOUND:
            found = name
    sites = decode(signal, best, both_strands=False)[0] if best and best[0].significant else []
    return found, count_agreement(signal, case.sites, sites)


def _outcomes(name: str, utrs: Sequences | None, parameters: Parameters, threads: int) -> Iterator[_Outcome]:
    for number, cell in enumerate(_cells(parameters)):
        rng = np.random.default_rng([parameters.seed, number])
        case = _case(rng, cell, utrs, parameters.decoy_share if name == "decoy" else 0.0, parameters.decoy_bits)
        yield _Outcome(name, _TRUE_MODEL, cell, "motif", _recognised(case))
        for objective in parameters.objectives:
            settings = Settings(
                method="discrover", objective=objective, widths=str(_WIDTH), n_motifs=1, threads=threads
            )
            yield _Outcome(name, objective, cell, *_learned(case, settings))
            if parameters.as_published:
                published = replace(settings, as_published=True, seed_rounds=1)
                yield _Outcome(name, objective + _PUBLISHED, cell, *_learned(case, published))


def _summary(outcomes: Sequence[_Outcome]) -> Table:
    groups: dict[tuple[str, str], list[_Outcome]] = {}
    for outcome in outcomes:
        groups.setdefault((outcome.experiment, outcome.model), []).append(outcome)
    pooled = {key: sum((each.confusion for each in group), Confusion()) for key, group in groups.items()}
    rows = []
    for (experiment, model), group in groups.items():
        confusion, reachable = pooled[experiment, model], pooled[experiment, _TRUE_MODEL].ncc
        percent = 100 * (confusion.ncc or 0) / reachable if reachable else None
        found = [sum(each.found == name for each in group) for name in ("motif", "decoy")]
        paper = _PAPER.get(model.removesuffix(_PUBLISHED), (100,) * 3)[_EXPERIMENTS.index(experiment)]
        measures = confusion.ncc, percent, confusion.ssn, confusion.sppv
        rows.append((experiment, model, *measures, len(group), *found, paper))
    columns = ("experiment", "model", "ncc", "percent", "ssn", "sppv", "cells", "motif_first", "decoy_first", "paper")
    # summary: counts are pooled over the cells.
    return Table("summary", columns, rows)


def run(parameters: Parameters, threads: int) -> Sequence[Table]:
    null_sequences: dict[str, Sequences | None] = {"basic": None, "decoy": None}
    if parameters.utrs:
        null_sequences["3'UTR"] = mask(read_sequences(parameters.utrs, "3'UTRs"), both_strands=False)
    else:
        log.warning("the 3'UTR experiment is left out: it needs the parameter utrs")
    outcomes = [each for name, utrs in null_sequences.items() for each in _outcomes(name, utrs, parameters, threads)]
    rows = [(each.experiment, each.model, *each.cell, each.found, each.confusion.ncc) for each in outcomes]
    columns = ("experiment", "model", *_Cell._fields, "first", "ncc")
    # cells: the best motif of each search.
    return [_summary(outcomes), Table("cells", columns, rows)]


def plot(tables: Sequence[Table], figure: Any) -> None:
    axes, rows = figure.subplots(), tables[0].rows
    axes.barh([f"{row[0]}: {row[1]}" for row in rows], [row[2] or 0 for row in rows])
    axes.invert_yaxis()
    axes.set_xlabel("nCC")
