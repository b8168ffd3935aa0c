"""Learning where sites lie: along the sequence, and down the ranking by score.

Each is a choice among a few fixed shapes, charged at its prior probability, so the freedom is paid for.
"""

import functools
import math

import numpy as np

from motifsmith.core.matrices.refit import Shapes
from motifsmith.core.sequences.contexts import flank_gc
from motifsmith.core.types import Codes, Floats, N
from motifsmith.model.sequences import Sequences

BINS = 65
_JUDGED_RUNS = 500


@functools.cache
def position_shapes() -> Shapes:
    """Peaks are centred on their summits. Promoters are aligned at a start site, which puts the bump anywhere."""
    middles = (np.arange(BINS) + 0.5) / BINS
    central = [(0.5, spread, share) for spread in (0.025, 0.05, 0.1, 0.2) for share in (0.5, 0.9)]
    elsewhere = [(centre, spread, 0.8) for spread in (0.015, 0.06) for centre in np.arange(0, 1.001, spread)]
    densities = [np.ones(BINS)]
    for centre, spread, share in central + elsewhere:
        bump = np.exp(-0.5 * ((middles - centre) / spread) ** 2)
        densities.append(1 - share + share * bump / bump.mean())
    priors = [0.5] + [0.48 / len(central)] * len(central) + [0.02 / len(elsewhere)] * len(elsewhere)
    return Shapes(np.array(densities), np.log(densities), np.log(priors))


def position_shapes_at(sequences: Sequences, width: int) -> Shapes:
    """The shapes with a mean of 1 over the windows that exist: a short read has few, and a hidden flank has none."""
    starts, lengths = (each[:: len(each) // _JUDGED_RUNS + 1] for each in sequences.known_runs)
    owners, n_windows = sequences.sequence_of(starts), np.maximum(lengths - width + 1, 0)
    places = np.maximum(sequences.lengths[owners] - width + 1, 1)
    first = (starts - sequences.starts[owners])[:, None]
    before_edge = (sequences.windows_before_edges(places, BINS) - first).clip(0, n_windows[:, None])
    usable = np.maximum(sequences.window_counts(width)[owners], 1)[:, None]
    shares, shapes = (np.diff(before_edge) / usable).sum(axis=0) + 1e-9, position_shapes()
    densities = shapes.densities / (shapes.densities * shares / shares.sum()).sum(axis=1, keepdims=True)
    return Shapes(densities, np.log(densities), shapes.log_priors)


def describe_position(shape: int) -> str | None:
    """Where sites gather, if they are three times as dense there as on average."""
    peak = int(position_shapes().densities[shape].argmax())
    if position_shapes().densities[shape, peak] < 3:
        return None
    return "the middle" if peak == BINS // 2 else f"{(peak + 0.5) / BINS:.0%} of the way along a sequence"


def rank_shapes(ranks: Floats | None, n_sequences: int) -> Floats:
    """Each sequence's relative chance of a site: flat, or halved by rank 10, 20, 40 and so on."""
    shapes = [np.ones(n_sequences)]
    if ranks is not None:
        halved_at = 10 * 2.0 ** np.arange(max(math.ceil(math.log2((ranks.max() + 1) / 10)), 0))
        shapes += [1 / (1 + (ranks / rank) ** 2) for rank in halved_at]
    return np.array(shapes)


GC_CLASSES, SLOPES = 32, (0.0, -0.4, 0.4, -0.8, 0.8, -1.3, 1.3)


def gc_shapes(sequences: Sequences) -> tuple[Codes, Shapes]:
    """Each position's class by the G-C content of its flanks, and densities that rise or fall with that."""
    classes = flank_gc(sequences.codes, sequences.starts, sequences.ends, GC_CLASSES)
    counts = (
        np.bincount(
            classes[:: (step := len(classes) // 1_000_000 | 1)][sequences.codes[::step] < N], minlength=GC_CLASSES
        )
        + 1e-9
    )
    shares, levels = counts / counts.sum(), np.arange(GC_CLASSES)
    deviations = levels - (shares * levels).sum()
    deviates = (deviations / np.sqrt((shares * deviations**2).sum())).clip(-1.5, 1.5)
    densities = np.exp(np.multiply.outer(SLOPES, deviates))
    densities /= (densities * shares).sum(axis=1, keepdims=True)
    priors = [0.9] + [0.1 / (len(SLOPES) - 1 or 1)] * (len(SLOPES) - 1)
    return classes, Shapes(densities, np.log(densities), np.log(priors))
