import math
import os
import subprocess
import sys

import pytest

SCRIPT = """
import logging, numpy
from motifsmith.core.sequences.markov import count_words
logging.basicConfig(level="INFO")
print(*count_words(numpy.array([0, 1, 1, 3], numpy.uint8), 1))
"""


@pytest.fixture
def compiles(tmp_path):
    """Start runs of one small kernel together, require the right answer, and say whether any compiled."""

    def run(count=1, **variables):
        environment = os.environ | {"MOTIFSMITH_CACHE": str(tmp_path), "OPENBLAS_NUM_THREADS": "1"} | variables
        settings = {"env": environment, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        processes = [subprocess.Popen([sys.executable, "-c", SCRIPT], **settings) for _ in range(count)]
        outputs = [process.communicate() for process in processes]
        assert [out for out, _ in outputs] == ["1 2 0 1\n"] * count, outputs
        return any("compiling" in err for _, err in outputs)

    return run


def test_runs_share_a_cache_and_rebuild_a_damaged_one(compiles, tmp_path):
    assert compiles(2)
    (stored,) = tmp_path.iterdir()
    stored.write_bytes(stored.read_bytes()[:-100])
    assert compiles()
    assert not compiles()


def test_without_a_usable_cache_or_home_a_private_folder_serves(compiles, tmp_path):
    (tmp_path / "file").touch()
    blocked = str(tmp_path / "file/below")
    assert compiles(MOTIFSMITH_CACHE=blocked, XDG_CACHE_HOME=blocked, TMPDIR=str(tmp_path))
    (stored,) = tmp_path.glob("motifsmith-cache-*/*")
    assert stored.parent.stat().st_mode & 0o777 == 0o700


CALLER = """
import sys
from motifsmith.core.runtime import compiled
from motifsmith.core.statistics import special
compiled._TRIED &= sys.argv[1] == "tried"
if sys.argv[2] == "callee":
    special.log_choose(4.0, 2.0)
else:
    print(special.log_choose(4.0, 2.0), special.log_binomial_tail(2.0, 2.0, 0.5))
    print(len(special.log_choose.stats.cache_hits))
"""


@pytest.mark.parametrize("release", ["tried", "untried"])
def test_a_loaded_kernel_can_be_compiled_into_another(tmp_path, release):
    environment = os.environ | {"MOTIFSMITH_CACHE": str(tmp_path), "OPENBLAS_NUM_THREADS": "1"}
    subprocess.run([sys.executable, "-c", CALLER, release, "callee"], env=environment, check=True)
    printed = subprocess.check_output([sys.executable, "-c", CALLER, release, "both"], env=environment)
    assert list(map(float, printed.split())) == pytest.approx([math.log(6), math.log(0.25), 1])
