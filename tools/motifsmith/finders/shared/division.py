"""Which sequences should hold the motif, and which show how common it is anyway."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from motifsmith.core.arrays import equal_parts
from motifsmith.core.types import Floats, Ints, N
from motifsmith.model.dataset import Dataset
from motifsmith.model.sequences import Sequences
from motifsmith.prepare.sample import evenly_spread

# Of sequences with scores, this many or an eighth are searched, but no more than half.
TOP = 500

# A longer sequence is searched in pieces, each of which may have a site.
PIECE = 2000

# Unbound sequences are sampled to this many bases, or to as many as are searched.
CONTROL_BASES = 1_000_000


class Division(NamedTuple):
    """`bound` is searched. If it has `ranks` (0 is the highest score), it is in their order."""

    bound: Dataset
    ranks: Floats | None
    unbound: Sequences | None
    evidence: str


def spread(sequences: Sequences, bases: int) -> Ints:
    """About `bases` of sequence from all over the set: one from each of equal runs, but in step with no period."""
    return evenly_spread(sequences.lengths, bases)


def subset(data: Dataset, chosen: Ints) -> Dataset:
    """Some of the sequences, with their priors."""
    priors = [prior.at(data.sequences.source_positions(chosen)) for prior in data.priors]
    return replace(data, sequences=data.sequences.subset(chosen), priors=priors)


def _in_pieces(sequences: Sequences) -> tuple[Sequences, Ints]:
    """The same layout with an N at each cut, and the sequence that each piece came from."""
    parts = np.maximum(-(-sequences.lengths // PIECE), 1)
    if parts.sum() == len(parts):
        return sequences, np.arange(len(parts))
    starts, ends, origins = equal_parts(sequences.starts, sequences.lengths + 1, parts)
    ends -= 1
    codes = sequences.codes.copy()
    codes[ends] = N
    return Sequences([sequences.names[i] for i in origins.tolist()], codes, starts, ends, sequences.label), origins


def divide(data: Dataset, seed: int, searched_bases: int = 0) -> Division:
    """Controls are the unbound set. Without them, scores make one from the lower two thirds of the ranking."""
    unbound, ranks = data.control, None
    evidence = ["the local base composition", "where sites lie"] + (["the controls"] if unbound else [])
    scored = np.flatnonzero(~np.isnan(data.scores)) if data.scores is not None else np.arange(0)
    if data.scores is not None and len(scored) > 1:
        # Equal scores fall in random order, as the order of a file may follow the genome.
        scored = np.random.default_rng(seed).permutation(scored)
        order = scored[np.argsort(-data.scores[scored], kind="stable")]
        if unbound is None and not data.all_bound:
            top = min(max(TOP, len(order) // 8), len(order) // 2)
            unbound, order = data.sequences.subset(order[max(top, len(order) // 3) :]), order[:top]
            evidence.append(f"the scores (the {top:,} most bound sequences against the {len(unbound):,} least)")
        else:
            evidence.append("the scores")
        data = subset(data, order)
        ranks = np.arange(len(order), dtype=np.float64)
    if len(data.priors) > bool(data.orthologs):
        evidence.append("the priors")
    if data.orthologs:
        evidence.append("conservation in the orthologues")
    pieces, origins = _in_pieces(data.sequences)
    if unbound is not None:
        unbound, _ = _in_pieces(unbound)
        unbound = unbound.subset(spread(unbound, max(CONTROL_BASES, min(int(pieces.lengths.sum()), searched_bases))))
    sentence = f"The search took account of {', '.join(evidence[:-1])} and {evidence[-1]}."
    return Division(replace(data, sequences=pieces), None if ranks is None else ranks[origins], unbound, sentence)
