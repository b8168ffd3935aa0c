"""Each hot kernel's rate on one thread, beside the limit that this machine sets it."""

import time
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import NamedTuple

import numpy as np

from motifsmith.core.matrices import hmm
from motifsmith.core.runtime import baselines as baselines
from motifsmith.core.runtime.intrinsics import has_byte_shuffle
from motifsmith.core.words.lanes import word_pattern
from motifsmith.core.words.planes import match_word
from motifsmith.core.words.tally import count_holders
from motifsmith.finders.discrover.hmm import SiteHmm
from motifsmith.finders.discrover.lattice import Lattice
from motifsmith.finders.shared.mixture import SearchSet, column_prior, iterate, shortlist
from motifsmith.matching.sites import find_sites
from motifsmith.model.alphabet import word_sets
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Table, Value
from motifsmith.model.sequences import Sequences
from motifsmith.prepare.background import train_background
from motifsmith.prepare.mask import mask

N_SEQUENCES, LENGTH, WIDTH = 4000, 100, 12

CYCLES, LOOK_UPS, UPDATES, FAR_UPDATES = "cycles", "look-ups", "updates", "updates in 512 KiB"
LOGARITHMS, MEMORY = "logarithms", "bytes of memory"

# What a core with AVX2 does in a cycle: two shuffles, or two loads or stores, of 32 bytes each.
_VECTOR_BYTES_A_CYCLE = 64
_OPERATIONS, _COPIED_BYTES = 1 << 16, 1 << 27


class Job(NamedTuple):
    """`run` does `n_units`. A unit cannot do without its `needs`, and reads and writes `n_bytes` of arrays."""

    name: str
    run: Callable[[], object]
    n_units: int
    unit: str = ""
    needs: Mapping[str, float] = {}
    n_bytes: float = 0


def _bare_operations(rng: np.random.Generator) -> Iterator[Job]:
    yield Job(CYCLES, partial(baselines.spend_cycles, 16 * _OPERATIONS, 3, 5), 16 * _OPERATIONS)
    for name, kernel, size in (
        (LOOK_UPS, baselines.look_up, 4**4),
        (UPDATES, baselines.update, 4**5),
        (FAR_UPDATES, baselines.update, 4**8),
    ):
        places = rng.integers(size, size=_OPERATIONS, dtype=np.uint16)
        yield Job(name, partial(kernel, np.ones(size, np.int64), places), _OPERATIONS)
    yield Job(LOGARITHMS, partial(baselines.sum_logarithms, rng.uniform(0.1, 0.5, _OPERATIONS)), _OPERATIONS)
    source, target = np.ones((2, _COPIED_BYTES), np.uint8)
    yield Job(MEMORY, partial(np.copyto, target, source), 2 * _COPIED_BYTES)


def _passes_over_sequence(data: Dataset, matrix: np.ndarray) -> Iterator[Job]:
    sequences, log_odds = data.sequences, np.log2(4 * matrix)
    job = partial(Job, n_units=len(sequences.codes), unit="position")
    # Next to no window passes the filter at the best word's score.
    scan = partial(find_sites, sequences, log_odds, float(log_odds.max(axis=1).sum()), False)
    if has_byte_shuffle():
        yield job("scanner's filter, AVX2", scan, needs={CYCLES: WIDTH / 2 / _VECTOR_BYTES_A_CYCLE}, n_bytes=1)
    else:
        yield job("scanner's filter, portable", scan, needs={LOOK_UPS: WIDTH / 2}, n_bytes=1)
    match = partial(match_word, sequences.planes, word_sets("ACGTRYACGTNA"), np.empty_like(sequences.planes[0]))
    # A column takes three loads and a store, of one bit for each position.
    yield job("IUPAC word on bit planes", match, needs={CYCLES: WIDTH * 4 / 8 / _VECTOR_BYTES_A_CYCLE}, n_bytes=1)
    for name, length, gap, update in (("spaced pairs of 3", 6, 5, UPDATES), ("words of 8", 8, 0, FAR_UPDATES)):
        ends = sequences.ends - (length + gap - 1)
        count = partial(count_holders, sequences.codes, sequences.starts, ends, word_pattern(length, True, gap))
        yield Job(f"counting {name}", count, int((ends - sequences.starts).sum()), "position", {update: 1}, 1)
    # A seed's code takes a shift and an or from the last one's, and one seed in four goes into the table.
    yield job("masking", partial(mask, sequences, True), needs={CYCLES: 2, FAR_UPDATES: 0.25}, n_bytes=13)
    yield job("local background", partial(SearchSet.of, data), needs={LOGARITHMS: 1}, n_bytes=5)


def _passes_over_windows(data: Dataset, matrix: np.ndarray) -> Iterator[Job]:
    """One look-up or update serves four columns."""
    found, parts = shortlist(SearchSet.of(data), matrix), WIDTH // 4
    e_step = partial(iterate, found, matrix, 0.5, column_prior([(1.0, [1.0] * 4)]), 0)
    yield Job("E-step", e_step, len(found.sites), "window", {LOOK_UPS: parts + 1, UPDATES: 1}, 24 + parts)

    model = SiteHmm(matrix, data.background.frequencies, 0.01)
    lattice = Lattice.scan(data.sequences, [model], True, [8.0])
    windows, odds, weights = lattice.windows, lattice.odds([model]), np.ones(len(data.sequences))
    job = partial(Job, n_units=len(odds), unit="window")
    ratios = model.ratios[lattice.shapes[0].cells]
    score = partial(hmm.window_odds, windows, ratios, np.ones(len(ratios)))
    yield job("HMM, odds", score, needs={LOOK_UPS: parts}, n_bytes=8 + 4 * parts)
    forward = partial(hmm.forward, windows, odds, len(data.sequences))
    # A sequence's product waits for a minimum and a multiplication at each window.
    yield job("HMM, forward", forward, needs={CYCLES: 4, LOGARITHMS: len(windows.holders) / len(odds)}, n_bytes=24)
    backward = partial(hmm.backward, windows, forward()[1])
    overlaps = float((np.arange(len(odds)) - windows.earlier).mean())
    yield job("HMM, backward", backward, needs={CYCLES: 32 / _VECTOR_BYTES_A_CYCLE, UPDATES: overlaps}, n_bytes=16)
    count = partial(hmm.count_emissions, windows, backward(), weights, np.zeros(ratios.shape))
    yield job("HMM, emission counts", count, needs={LOOK_UPS: 1, UPDATES: parts}, n_bytes=16 + 4 * parts)


def best_rates(jobs: list[Job], repeats: int) -> dict[str, float]:
    """Units a CPU second in each job's best run. The jobs take turns, and a turn's first run fills the caches."""
    rates = dict.fromkeys((job.name for job in jobs), 0.0)
    for _ in range(repeats):
        for job in jobs:
            for _ in range(3):
                began = time.thread_time()
                job.run()
                rates[job.name] = max(rates[job.name], job.n_units / (time.thread_time() - began))
    return rates


def _rounded(figure: float) -> float:
    return float(f"{figure:.3g}")


def limit_row(job: Job, rates: Mapping[str, float]) -> list[Value]:
    """The limit is the rate of the job's needs alone, done one after another."""
    rate, limit = rates[job.name], 1 / sum(count / rates[need] for need, count in job.needs.items())
    figures = rate / 1e6, rates[CYCLES] / rate, limit / 1e6, rate / limit, rates[MEMORY] / job.n_bytes / 1e6
    needs = ", ".join(f"{need}: {count:.2g}" for need, count in job.needs.items())
    return [job.name, job.unit, *map(_rounded, figures), needs]


def time_kernels(repeats: int) -> list[Table]:
    rng = np.random.default_rng(1)
    texts = rng.choice(np.frombuffer(b"ACGT", np.uint8), (N_SEQUENCES, LENGTH))
    sequences = Sequences.from_texts([""] * N_SEQUENCES, [text.tobytes() for text in texts])
    data = Dataset(sequences=sequences, background=train_background(sequences, 1, True))
    matrix = rng.dirichlet(np.ones(4), WIDTH)
    bare, jobs = (
        list(_bare_operations(rng)),
        [*_passes_over_sequence(data, matrix), *_passes_over_windows(data, matrix)],
    )
    rates = best_rates(bare + jobs, repeats)
    machine: list[list[Value]] = [[job.name, _rounded(rates[job.name] / 1e6)] for job in bare]
    columns = ["kernel", "unit", "million_a_second", "cycles", "limit", "share_of_limit", "memory_limit", "needs"]
    return [
        Table("machine", ["operation", "million_a_second"], machine),
        Table("kernels", columns, [limit_row(job, rates) for job in jobs]),
    ]
