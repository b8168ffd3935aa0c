"""The CPU time, wall time and peak memory of a command, its children included.

Linux charges a new process with the peak memory of the one that started it. So the command is started by this
file, run as a bare interpreter of a few megabytes, and not by a caller that has loaded numpy.
"""

import os
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple


class Cost(NamedTuple):
    cpu_s: float
    wall_s: float
    peak_mib: float


def measure(command: Sequence[str | Path], log: Path, folder: Path) -> tuple[int, Cost]:
    """Run `command` in `folder` with all that it prints going to `log`, and give its exit status and cost."""
    import subprocess

    with log.open("wb") as messages:
        figures = subprocess.run(
            [sys.executable, "-I", "-S", __file__, *command],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=messages,
            check=True,
        ).stdout.split()
    return int(figures[0]), Cost(*map(float, figures[1:]))


def _time(command: Sequence[str]) -> None:
    began = time.perf_counter()
    child = os.posix_spawnp(command[0], list(command), os.environ, file_actions=[(os.POSIX_SPAWN_DUP2, 2, 1)])
    _, status, usage = os.wait4(child, 0)
    peak = usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10)
    print(os.waitstatus_to_exitcode(status), usage.ru_utime + usage.ru_stime, time.perf_counter() - began, peak)


if __name__ == "__main__":
    _time(sys.argv[1:])
