"""Compile all of motifsmith now, so that no later run has to wait for that.

The code is kept with the installation. It serves every user, and every CPU of this one's class, such as any x86-64
with AVX2. Run it again after an upgrade.
"""

import contextlib
import logging
import os
import signal
import tempfile
from pathlib import Path

from motifsmith.errors import DataError, MotifsmithError
from motifsmith.messages import PROGRESS
from motifsmith.options.common import ThreadOptions
from motifsmith.options.declare import group, option
from motifsmith.options.tool import SET_UP, Tool

log = logging.getLogger(__name__)


@group
class Options(ThreadOptions):
    """Output."""

    output: Path | None = option(
        default=None, metavar="DIR", help="compile into this folder instead, for runs that name it in MOTIFSMITH_CACHE"
    )


def _folder(asked: Path | None) -> Path:
    from motifsmith.core.runtime import store

    folder = asked or store.INSTALLED
    with contextlib.suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    if os.access(folder, os.W_OK):
        return folder.absolute()
    if asked or not (own := store.cache_folder()) or not os.access(own, os.W_OK):
        raise DataError("cannot write here; name another folder with -o", folder)
    log.warning("cannot write to %s, so the code goes to your own cache", folder)
    return own.absolute()


def _start_worker(cache: Path, settings: dict[str, str], examples: str) -> None:
    """numba reads its settings on import, which is why a worker is a new process."""
    from motifsmith.core.runtime import store

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    logging.disable()
    os.environ.update(settings, MOTIFSMITH_CACHE=str(cache))
    os.chdir(examples)
    store.INSTALLED = cache


def _kernels_missing(cache: Path) -> list[str]:
    from motifsmith.core.inventory import kernels_missing

    return kernels_missing(cache)


TOOL = Tool(SET_UP, usage=[""])


def run(options: Options) -> None:
    import multiprocessing
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, as_completed

    from motifsmith.commands import _examples
    from motifsmith.core.runtime import target
    from motifsmith.core.runtime.threads import usable_threads

    cache, features = _folder(options.output), target.cpu_features()
    log.info("compiling for %s CPUs, which takes a few minutes on one core", target.cpu_class(features))
    jobs, spawn = _examples.jobs(), multiprocessing.get_context("spawn")
    size, others = min(usable_threads(options.threads), len(jobs)), set(multiprocessing.active_children())
    with (
        tempfile.TemporaryDirectory() as examples,
        ProcessPoolExecutor(size, spawn, _start_worker, (cache, target.class_settings(features), examples)) as pool,
    ):
        try:
            pool.submit(_examples.write_inputs).result()
            begun = {pool.submit(_examples.run_job, name): name for name in jobs}
            for count, done in enumerate(as_completed(begun), 1):
                done.result()
                log.log(PROGRESS, "%s (%d of %d)", begun[done], count, len(jobs))
            missing = pool.submit(_kernels_missing, cache).result()
        except BaseException as fault:
            for worker in set(multiprocessing.active_children()) - others:
                worker.kill()
            if isinstance(fault, BrokenExecutor):
                raise MotifsmithError("a compiling process was killed; with little memory, lower --threads") from fault
            raise
    if missing:
        log.warning("%d kernels were not stored, and will compile on use: %s", len(missing), ", ".join(missing[:10]))
    log.info("the compiled code is in %s", cache)
