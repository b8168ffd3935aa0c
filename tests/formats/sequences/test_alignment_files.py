import os
from pathlib import Path

import pytest

from motifsmith.errors import DataError
from motifsmith.files import look_ahead
from motifsmith.formats.sequences import alignments


@pytest.mark.parametrize("numbers", ["{} 4 + 9", "0 {} + 9", "0 4 + {}"])
def test_a_coordinate_beyond_any_genome_is_refused(numbers):
    lines = [(1, "a"), (2, f"s s0 {numbers.format('9' * 5000)} ACGT")]
    with pytest.raises(DataError, match="line 2: expected 's', name, start"):
        list(alignments.maf_blocks(lines, Path("x.maf")))


@pytest.mark.parametrize(
    ("module", "limit", "message"), [(alignments, "MAX_TEXT", "too large"), (look_ahead, "MAX_RECORDS", "too many")]
)
def test_fasta_from_a_pipe_is_refused_past_its_limits(monkeypatch, module, limit, message):
    monkeypatch.setattr(module, limit, 100)
    reading, writing = os.pipe()
    os.write(writing, b">mouse\nACGT\n" * 200)
    os.close(writing)
    with os.fdopen(reading), pytest.raises(DataError, match=message):
        list(alignments.open_alignments(Path(f"/dev/fd/{reading}"))[1])
