"""From a Bayes factor to an E-value.

An exact Bayes factor B would give E <= 1/B. Ours is approximate, and the level that it reaches by chance falls
with the number of sequences. The constants follow the best scores on simulated null sets, erring on the safe side;
the experiment `false_alarms` checks them.
"""

import math

from motifsmith.model.motif import SIGNIFICANT

# The score that one null set in twenty exceeds: with ten sequences, and its fall for each factor e more.
_LEVEL_OF_TEN, _FALL = 4.0, 2.2

# Real sequence is no Markov chain, so the level stops falling. A ranking lets a few sequences carry a motif.
_LOWEST_LEVEL, _LOWEST_RANKED_LEVEL = -3.0, 0.0

# How fast ln E falls with the score.
_SLOPE = 0.75


def log_evalue(score: float, n_sequences: int, ranked: bool) -> float:
    level = _LEVEL_OF_TEN - _FALL * math.log(max(n_sequences, 10) / 10)
    level = max(level, _LOWEST_RANKED_LEVEL if ranked else _LOWEST_LEVEL)
    return math.log(SIGNIFICANT) - _SLOPE * (score - level)
