"""From a Bayes factor to an E-value.

An exact Bayes factor B would give E <= 1/B. Ours is approximate, and the level that it reaches by chance falls
with the number of sequences. The constants follow the best scores on simulated null sets, erring on the safe side;
the experiment `false_alarms` checks them.
"""

import math

from motifsmith.model.motif import SIGNIFICANT

# The score that one null set in twenty exceeds: with ten sequences, and its fall for each factor e more.
_LEVEL_OF_TEN, _FALL = 4.0, 2.2

# Real sequence is no Markov chain, so the level stops falling. It stops sooner with scores, which let a few sequences
# carry a motif, and with controls, whose chance words are in the background.
LOWEST_LEVEL, LOWEST_COMPARED_LEVEL = -3.0, 0.0

# With RNA, the controls teach nearly all of the background, and the level is higher by this much.
_TAUGHT_BY_CONTROLS = 3.0

# How fast ln E falls with the score.
_SLOPE = 0.75


def significance_level(n_sequences: int, compared: bool, taught_by_controls: bool) -> float:
    """The score above which a motif is significant. Sequences are `compared` by their scores or with controls."""
    level = _LEVEL_OF_TEN - _FALL * math.log(max(n_sequences, 10) / 10)
    return max(level, LOWEST_COMPARED_LEVEL if compared else LOWEST_LEVEL) + _TAUGHT_BY_CONTROLS * taught_by_controls


def log_evalue(score: float, level: float) -> float:
    return math.log(SIGNIFICANT) - _SLOPE * (score - level)
