import math
import os
import subprocess
import sys

import pytest

from motifsmith.core.runtime import target

SCRIPT = """
import logging, numpy, os, pathlib
from motifsmith.core.runtime import store
store.INSTALLED = pathlib.Path(os.environ.get("INSTALLED", os.devnull))
exec(os.environ.get("BEFORE", ""))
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
        run.messages = outputs[0][1]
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


def test_the_installed_code_serves_every_cpu_of_its_class_and_no_other(compiles, tmp_path):
    features = target.cpu_features()
    if target.cpu_class(features) == "generic":
        pytest.skip("this CPU is of the lowest class")
    installed, own = str(tmp_path / "installed"), tmp_path / "own"
    assert compiles(MOTIFSMITH_CACHE=installed, **target.class_settings(features))
    job = {"INSTALLED": installed, "MOTIFSMITH_CACHE": str(own), "NUMBA_CPU_NAME": "haswell"}
    assert not compiles(**job, NUMBA_CPU_FEATURES=features.replace("+aes", "-aes"))
    assert not own.exists()
    assert compiles(**job, NUMBA_CPU_FEATURES=features.replace("+bmi2", "-bmi2"))


def test_code_for_one_cpu_is_not_taken_for_its_class():
    v3 = ",".join(f"+{name}" for name in target._X86_64_V3)
    assert target.class_settings(v3 + ",+avx512f") == {"NUMBA_CPU_FEATURES": v3 + ",-avx512f"}
    assert target.serves_class("znver4", v3 + ",-avx512f")
    assert not target.serves_class("znver4", v3 + ",+avx512f")
    assert not target.serves_class("znver4", v3)
    assert target.serves_class(*target.class_settings("+neon,+sve").values())
    assert not target.serves_class("apple-m1", "")


@pytest.mark.parametrize(
    "moved",
    [
        "import sys; sys.modules['motifsmith.core.runtime.compiled'] = None",
        "import numba.core.compiler as module; del module.CompileResult._reduce",
    ],
)
def test_when_a_private_part_of_numba_has_moved_kernels_compile_with_one_warning(compiles, tmp_path, moved):
    compiles(BEFORE=moved)
    assert compiles.messages.count("the compile cache does not work") == 1
    assert list(tmp_path.iterdir()) == []


def test_disabling_the_compiler_gets_one_line(tmp_path):
    (tmp_path / "s.fa").write_text(">a\nACGT\n")
    command = [sys.executable, "-m", "motifsmith", "mask", tmp_path / "s.fa"]
    done = subprocess.run(command, env=os.environ | {"NUMBA_DISABLE_JIT": "1"}, capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "NUMBA_DISABLE_JIT is set" in done.stderr


CALLER = """
import pathlib, sys
from motifsmith.core.runtime import compiled, store
store.INSTALLED = pathlib.Path("/dev/null")
from motifsmith.core.statistics import special
compiled.TRIED &= sys.argv[1] == "tried"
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
