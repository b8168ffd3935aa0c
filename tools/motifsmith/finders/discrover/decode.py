"""Finding the sites of trained models in any sequences."""

from collections.abc import Sequence

import numpy as np

from motifsmith.core.matrices.hmm import backward, forward, viterbi
from motifsmith.core.types import Flags, Floats, Ints
from motifsmith.finders.discrover.hmm import SiteHmm
from motifsmith.finders.discrover.lattice import Lattice
from motifsmith.model.motif import Motif
from motifsmith.model.sequences import Sequences
from motifsmith.model.sites import Sites

# Windows with lower odds are left out. Each would move a posterior by less than this.
_LEAST_ODDS = 1e-4


def _one_per_place(width: int, starts: Ints, reverse: Flags, posteriors: Floats) -> tuple[Sites, Ints]:
    """Windows over the same bases are one site, on its likelier strand. Also gives the site of each window."""
    positions, site_of = np.unique(starts, return_inverse=True)
    both = np.bincount(site_of, posteriors).astype(np.float64)
    # The two strands of a palindrome differ only by rounding, and the forward one stands for both.
    on_reverse = np.bincount(site_of, posteriors * reverse) > both * (0.5 + 1e-9)
    return Sites(width, positions, on_reverse, np.minimum(both, 1.0)), site_of


def decode_models(
    sequences: Sequences, models: Sequence[SiteHmm], both_strands: bool, min_posterior: float | None = None
) -> list[list[Sites]]:
    """`decode`, for models."""
    least_odds = _LEAST_ODDS if min_posterior is None else min(_LEAST_ODDS, min_posterior / 100)
    lattice = Lattice.scan(sequences, models, both_strands, [max(least_odds, 1e-300) / m.rate for m in models])
    windows, odds = lattice.windows, lattice.odds(models)
    posteriors, on_path = backward(windows, forward(windows, odds, len(sequences))[1]), viterbi(windows, odds)
    chains = np.repeat(np.arange(len(models)), [len(shapes.widths) for shapes in lattice.shapes])
    widths = np.concatenate([shapes.widths for shapes in lattice.shapes])
    reverse = np.concatenate([shapes.reverse for shapes in lattice.shapes])
    found: list[list[Sites]] = [[] for _ in models]
    for chain, width in sorted(set(zip(chains.tolist(), widths.tolist(), strict=True))):
        own = ((chains == chain) & (widths == width))[windows.shapes]
        sites, site_of = _one_per_place(width, windows.starts[own], reverse[windows.shapes[own]], posteriors[own])
        found[chain].append(
            sites.take(site_of[on_path[own]] if min_posterior is None else sites.scores >= min_posterior)
        )
    return found


def decode(
    sequences: Sequences, motifs: Sequence[Motif], both_strands: bool, min_posterior: float | None = None
) -> list[list[Sites]]:
    """For each motif, its sites of each width: those on the Viterbi path, or all that reach `min_posterior`.

    The motifs are chains of one model, so they compete for positions. Scores are posterior probabilities.
    """
    models = [SiteHmm.of(motif) for motif in motifs]
    return decode_models(sequences, models, both_strands, min_posterior) if models else []
