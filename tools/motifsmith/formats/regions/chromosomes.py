"""Matching two spellings of the chromosomes, such as UCSC's `chr1` and Ensembl's `1`."""

import functools
import logging
from collections.abc import Callable, Collection, Iterable, Mapping
from pathlib import Path

from motifsmith.errors import DataError, examples

log = logging.getLogger(__name__)

MOST_UNKNOWN = 0.1


def _stem(name: str) -> str:
    stem = name.lower().removeprefix("chr")
    return "m" if stem in ("mt", "mito") else stem


def chromosome_matcher(known: Collection[str]) -> Callable[[str], str | None]:
    """Make a function that gives a chromosome's name in `known`, if it has one."""
    by_stem: dict[str, list[str]] = {}
    for name in known:
        by_stem.setdefault(_stem(name), []).append(name)
    only = {stem: names[0] for stem, names in by_stem.items() if len(names) == 1}
    return functools.lru_cache(lambda name: name if name in known else only.get(_stem(name)))


def same_chromosomes(names: Iterable[str], known: Collection[str]) -> dict[str, str]:
    """The name in `known` of each chromosome that has one."""
    name_of = chromosome_matcher(known)
    return {name: found for name in names if (found := name_of(name)) is not None}


def match_chromosomes(
    counts: Mapping[str, int], known: Collection[str], path: Path, what: str, most_unknown: float = MOST_UNKNOWN
) -> dict[str, str]:
    """As `same_chromosomes`, with warnings. `counts` says how many of `what` lie on each.

    It is an error if all, or more than the share `most_unknown`, lie on chromosomes that are not known.
    """
    matches = same_chromosomes(counts, known)
    unknown = [name for name in counts if name not in matches]
    lost, total = sum(counts[name] for name in unknown), sum(counts.values())
    fault = f"{lost} of {total} {what} lie on chromosomes that the genome lacks, such as {examples(unknown)}"
    if lost > most_unknown * total or (lost and not matches):
        raise DataError(f"{fault}; the genome has {examples(known)}", path)
    if lost:
        log.warning("%s: %s; they are left out", path, fault)
    if respelled := [pair for pair in matches.items() if pair[0] != pair[1]]:
        log.warning(
            "%s: the genome spells %d of the chromosomes otherwise: %r is %r", path, len(respelled), *respelled[0]
        )
    return matches
