"""From a Bayes factor to an E-value.

An exact Bayes factor B would give E <= 1/B. Ours is approximate, and the level that it reaches by chance falls
with the number of sequences. The constants follow the best scores on simulated null sets, erring on the safe side;
the experiment `false_alarms` checks them.
"""

import math

from motifsmith.model.motif import SIGNIFICANT

# The score that one null set in twenty exceeds: with ten sequences, and its fall for each factor e more.
_LEVEL_OF_TEN, _FALL = 4.0, 2.2

# Real sequence is no Markov chain, so the level stops falling. It stops sooner with a ranking, which lets a few
# sequences carry a motif, and with controls, whose chance words are in the background.
LOWEST_LEVEL, LOWEST_WITH_RANKS, LOWEST_WITH_CONTROLS = -3.0, 0.0, 3.0

# How fast ln E falls with the score.
_SLOPE = 0.75


def significance_level(n_sequences: int, ranked: bool, controls: bool) -> float:
    """The score above which a motif is significant."""
    level = _LEVEL_OF_TEN - _FALL * math.log(max(n_sequences, 10) / 10)
    return max(level, LOWEST_WITH_CONTROLS if controls else LOWEST_WITH_RANKS if ranked else LOWEST_LEVEL)


def log_evalue(score: float, level: float) -> float:
    return math.log(SIGNIFICANT) - _SLOPE * (score - level)
