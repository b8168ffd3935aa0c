"""What the rules' directives call: each job's inputs, parameters and resources, from its wildcards."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from motifsmith.workflow.chain import VARIANT_TOOL, Chain
from motifsmith.workflow.config import Config
from motifsmith.workflow.sheet import Sample, read_samples
from motifsmith.workflow.step import Step

_GZIP_RATIO = 4
_PACKED = (".gz", ".bgz", ".bcf", ".bz2", ".xz")
_MOST_VARIANT_JOBS = 100


@dataclass(frozen=True)
class Cost:
    """A job's first request: a fixed part, and a part for each megabyte of input. Each retry doubles it."""

    mem_mb: float
    mem_mb_per_mb: float
    minutes: float
    minutes_per_mb: float


# About twice the memory and five times the time of the costliest runs in docs/workflow.md.
CUT = Cost(1000, 4, 10, 0.02)
PASS = Cost(600, 12, 5, 0.01)
SEARCH = Cost(800, 80, 10, 0.25)
WHOLE = Cost(1000, 100, 20, 2)
_STREAM = Cost(1500, 0, 10, 0.1)

# The papers' own algorithms take no samples and no shortcuts.
_AS_PUBLISHED = 10
# A matrix costs this share of what as many bytes of sequence do.
_MATRIX_SHARE = 0.05


def megabytes(paths: list[Path]) -> float:
    """A file that a job has yet to write counts as empty: Snakemake asks again before it submits."""
    sizes = (path.stat().st_size * _GZIP_RATIO ** (path.suffix in _PACKED) for path in paths if path.exists())
    return sum(sizes) / 1e6


@dataclass(frozen=True)
class Jobs:
    """The jobs of one rule. `step` takes a sample's chain and the rule's other wildcards."""

    chains: Mapping[str, Chain]
    step: Callable[..., Step]
    cost: Cost

    def _step(self, wildcards: Any) -> Step:
        others = {key: value for key, value in wildcards.items() if key != "sample"}
        return self.step(self.chains[wildcards.sample], **others)

    def files(self, wildcards: Any) -> list[str]:
        return self._step(wildcards).inputs

    @property
    def params(self) -> dict[str, Callable[..., list[str]]]:
        # Snakemake does not rerun a job for a change in a parameter that depends on `input`, hence `tracked`.
        return {
            "arguments": lambda wildcards, input: self._step(wildcards).arguments(input.files),
            "tracked": lambda wildcards: self._step(wildcards).arguments(self.files(wildcards)),
        }

    def _megabytes(self, wildcards: Any) -> float:
        chain = self.chains[wildcards.sample]
        options = chain.sample.options
        if hasattr(own := chain.sample.own, "matrix"):
            return megabytes([own.sequences] if own.matrix else []) + _MATRIX_SHARE * megabytes(
                [own.matrix or own.sequences]
            )
        given = self.cost in (CUT, WHOLE)
        return megabytes([options.sequences, *options.control] if given else list(chain.sets.values()))

    def _cost(self, wildcards: Any) -> Cost:
        return _STREAM if self.chains[wildcards.sample].sample.tool == VARIANT_TOOL else self.cost

    def mem_mb(self, wildcards: Any, attempt: int) -> int:
        cost = self._cost(wildcards)
        return round(cost.mem_mb + cost.mem_mb_per_mb * self._megabytes(wildcards)) * 2 ** (attempt - 1)

    def runtime(self, wildcards: Any, attempt: int) -> int:
        chain = self.chains[wildcards.sample]
        searches = chain.sample.options.n_null_runs / chain.null_jobs if "share" in dict(wildcards.items()) else 1
        searches *= _AS_PUBLISHED if chain.sample.options.as_published and self.cost in (SEARCH, WHOLE) else 1
        cost = self._cost(wildcards)
        minutes = cost.minutes + cost.minutes_per_mb * self._megabytes(wildcards) * searches
        return round(minutes) * 2 ** (attempt - 1)


def _variant_jobs(sample: Sample, config: Config) -> int:
    size = megabytes([sample.own.variants]) if sample.tool == VARIANT_TOOL else 0
    return math.ceil(min(max(size / config.vcf_mb_per_job, 1), _MOST_VARIANT_JOBS))


def load_chains(config: Config, require_files: bool) -> dict[str, Chain]:
    samples = read_samples(config, require_files)
    return {
        each.name: Chain(
            each,
            Path(config.results, each.name, "steps"),
            config.null_jobs,
            _variant_jobs(each, config),
            config.group_jobs,
        )
        for each in samples
    }
