import numpy as np
import pytest

from motifsmith.core.matrices.merging import nearest_shift, overlapping
from motifsmith.model.motif import column_bits, strands_of


@pytest.mark.parametrize(("width", "other_width"), [(8, 8), (5, 12), (17, 6)])
def test_windows_overlap_by_more_than_half_of_the_narrower(width, other_width):
    positions, others = np.arange(200), np.sort(np.random.default_rng(0).choice(200, 6))
    shared = np.minimum(positions[:, None] + width, others + other_width) - np.maximum(positions[:, None], others)
    expected = (shared > min(width, other_width) // 2).any(axis=1)
    assert (overlapping(positions, width, others, other_width) == expected).all()
    assert not overlapping(positions, width, others[:0], other_width).any()


def slow_nearest_shift(first, second, both_strands):
    found = [(1.0, 0, False)]
    for reverse, strand in zip((False, True), strands_of(second, both_strands), strict=False):
        for offset in range(1 - len(second), len(first)):
            ours, theirs = first[max(offset, 0) : offset + len(second)], strand[max(-offset, 0) : len(first) - offset]
            informative = all(np.sort(column_bits(each))[-6:].mean() >= 0.5 for each in (ours, theirs))
            if informative and len(ours) >= min(6, len(first), len(second)):
                found.append((np.sqrt(((ours - theirs) ** 2).sum(axis=1) / 2).mean(), offset, reverse))
    return min(found)


@pytest.mark.parametrize("both_strands", [False, True])
def test_the_nearest_shift_is_that_of_a_slow_twin(both_strands):
    rng = np.random.default_rng(1)
    for _ in range(100):
        first, second = (rng.dirichlet([0.8] * 4, rng.integers(4, 15)) for _ in range(2))
        assert nearest_shift(first, second, both_strands) == pytest.approx(
            slow_nearest_shift(first, second, both_strands)
        )
