"""Judging what a finder wrote for one case against that case's answers."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np

from motifsmith.accuracy.cases import Case
from motifsmith.accuracy.distances import DISTANCES, MATCHING_COSINE, RANKS, SUCCESS, compare_motifs
from motifsmith.accuracy.listing import is_called, is_faded, list_measures
from motifsmith.accuracy.separation import model_auc, motif_aucs
from motifsmith.accuracy.sites import Confusion, Intervals, count_agreement
from motifsmith.accuracy.variant_effects import correlations
from motifsmith.errors import DataError
from motifsmith.formats.model_json import read_model
from motifsmith.formats.regions.sites import BedSite, read_site_bed
from motifsmith.formats.sequences.fasta import read_sequences
from motifsmith.inputs.motifs import load_motifs
from motifsmith.matching.site_calls import call_sites
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif
from motifsmith.model.sequences import Sequences
from motifsmith.prepare.background import train_background

Measures = dict[str, float | None]


@dataclass(frozen=True)
class Prediction:
    """A finder's files. Without sites of its own, its motifs are scanned for; without either, it found nothing."""

    motifs: Path | None = None
    sites: Path | None = None
    model: Path | None = None

    @classmethod
    def in_folder(cls, folder: Path) -> Self:
        motifs, sites, model = folder / "motifs.meme", folder / "sites.bed", folder / "model.json"
        if not motifs.exists():
            raise DataError("there is no such file: each set needs a folder of results under its name", motifs)
        return cls(motifs, sites if sites.exists() else None, model if model.exists() else None)


class Pair(NamedTuple):
    """A found motif, by its rank from 1, beside a known one."""

    rank: int
    found: str
    known: str
    measures: dict[str, float]


@dataclass(frozen=True)
class Verdict:
    """`measures` holds those that the case's answers allow. `pairs` has the nearest found motif to each known one."""

    name: str
    measures: Measures
    counts: Confusion | None = None
    pairs: Sequence[Pair] = ()


def _intervals(sites: Sequence[BedSite], sequences: Sequences, path: Path) -> Intervals:
    index_of, lengths = sequences.index_of, sequences.lengths.tolist()
    for site in sites:
        if site.sequence not in index_of:
            raise DataError(f"there is no sequence named {site.sequence!r}", path, site.line)
        if site.end > (length := lengths[index_of[site.sequence]]):
            raise DataError(f"the site ends at {site.end}, and {site.sequence} has {length} bases", path, site.line)
    owners, starts, ends = np.array([(index_of[s.sequence], s.start, s.end) for s in sites], np.int64).reshape(-1, 3).T
    return Intervals(sequences.starts[owners] + starts, sequences.starts[owners] + ends)


def _sites_of(path: Path, found: Sequence[Motif], top: int | None) -> list[BedSite]:
    sites, ranks = read_site_bed(path), {motif.id: rank for rank, motif in enumerate(found)}
    if top is None:
        return sites
    if stray := next((site for site in sites if site.motif not in ranks), None):
        raise DataError(f"--top needs a motif's identifier in column 4, and found {stray.motif!r}", path, stray.line)
    return [site for site in sites if ranks[site.motif] < top]


def nearest_pairs(found: Sequence[Motif], known: Sequence[Motif], both_strands: bool) -> tuple[list[Pair], Measures]:
    pairs = [
        Pair(rank, motif.id, other.id, compare_motifs(motif.probabilities, other.probabilities, both_strands))
        for rank, motif in enumerate(found, 1)
        for other in known
    ]
    matches = [pair for pair in pairs if pair.measures["cosine"] >= MATCHING_COSINE]
    measures: Measures = {
        "first_right": int(any(pair.rank == 1 for pair in matches)),
        "any_right": int(bool(matches)),
        "called": int(any(is_called(found[pair.rank - 1]) for pair in matches)),
        "recovered": len({pair.known for pair in matches}) / len(known),
        "cosine": max((pair.measures["cosine"] for pair in pairs), default=0.0),
    }
    for name in DISTANCES:
        distances = [(pair.measures[f"{name}_distance"], pair.rank) for pair in pairs]
        measures[f"{name}_distance"] = min(distances, default=(1.0, 0))[0]
        for top in RANKS:
            measures[f"{name}_top{top}"] = int(any(value < SUCCESS and rank <= top for value, rank in distances))
    by_known = (pairs[index :: len(known)] for index in range(len(known)))
    return [max(each, key=lambda pair: pair.measures["cosine"]) for each in by_known if each], measures


def _agreement(
    sequences: Sequences, truth: Path, sites: Path | None, found: Sequence[Motif], both_strands: bool, top: int | None
) -> Confusion:
    true_sites = _intervals(read_site_bed(truth), sequences, truth)
    if sites:
        return count_agreement(sequences, true_sites, _intervals(_sites_of(sites, found, top), sequences, sites))
    # A higher order would absorb the motif in a small set.
    background = train_background(sequences, 1, both_strands)
    data = Dataset(sequences=sequences, background=background, both_strands=both_strands)
    return count_agreement(sequences, true_sites, [call_sites(data, motif).sites for motif in found[:top]])


def judge(
    case: Case, prediction: Prediction, both_strands: bool, top: int | None = None, database: Sequence[Motif] = ()
) -> Verdict:
    """Only the `top` first motifs, and their sites, count; by default all do. A stray is like nothing in `database`."""
    found = load_motifs(prediction.motifs).motifs if prediction.motifs else ()
    model = read_model(prediction.model) if prediction.model and (case.test or case.variants) else None
    # Sites or a model, given alone, say nothing about the motifs.
    has_list = bool(prediction.motifs or not (prediction.sites or prediction.model))
    measures: Measures = {}
    known: Sequence[Motif] = ()
    counts = None
    pairs: list[Pair] = []
    if case.known:
        if not (known := load_motifs(case.known).motifs):
            raise DataError("it holds no motif to compare with", case.known)
        pairs, nearness = nearest_pairs(found[:top], known, both_strands)
        measures |= nearness
    if has_list:
        measures |= {"motifs": len(found[:top]), "faded": sum(map(is_faded, found[:1]))}
        measures |= list_measures(found[:top], known, database, both_strands)
    if case.sequences and case.true_sites:
        sequences = read_sequences(case.sequences)
        counts = _agreement(sequences, case.true_sites, prediction.sites, found, both_strands, top)
        measures |= counts.measures()
        if has_list and not counts.ntp + counts.nfn:
            measures["false_alarm"] = int(any(map(is_called, found[:top])))
    if case.test and case.test_control:
        sets = read_sequences(case.test), read_sequences(case.test_control)
        measures |= motif_aucs(found[:top], *sets, both_strands) if has_list else {}
        measures |= {"model_AUC": model_auc(model, *sets)} if model else {}
    if case.variants:
        measures |= correlations(case.variants, found[:1] if has_list else None, model, both_strands)
    return Verdict(case.name, measures, counts, pairs)
