import numpy as np

from motifsmith.prepare.pileups import kept_reads


def test_the_filters_equal_a_read_by_read_count():
    rng = np.random.default_rng(0)
    positions = rng.permutation(np.repeat(rng.integers(0, 1500, 150), rng.geometric(0.25, 150))).tolist()
    expected, piled = [], 0
    for index, position in enumerate(positions):
        around = sum(position - 15 <= other < position + 15 for other in positions)
        pile = around > 10 and 10 * positions.count(position) >= 7 * around
        expected.append(not pile and positions[:index].count(position) < 5)
        piled += pile
    assert 0 < piled < expected.count(False)
    assert kept_reads(np.array(positions)).tolist() == expected
