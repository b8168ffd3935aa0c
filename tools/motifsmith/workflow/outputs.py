"""The files of a sample's results, from its tool's declaration. Snakemake keeps only those that a rule declares."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from motifsmith.commands import discover
from motifsmith.options.files import RUN_RECORD
from motifsmith.options.tool import PAGE, Output
from motifsmith.workflow.chain import Chain
from motifsmith.workflow.schema import SHEET_TOOLS

# The outputs that the rules of `discover`, and a released rule of `enrich`, name themselves.
_NAMED = {
    "discover": (PAGE, "motifs.meme", "motifs.json", "motifs.tsv", "sites.bed"),
    "enrich": (PAGE, "families.tsv", "enrichment.tsv", "enriched.meme"),
}


class Variant(NamedTuple):
    """A rule has fixed outputs, so there is one for each set of files. `suffix` ends its name."""

    suffix: str
    files: list[str]
    samples: list[str]


def _usual(tool: str, in_one_job: bool) -> list[Output]:
    outputs = SHEET_TOOLS[tool].outputs
    if tool != "discover":
        return [each for each in outputs if not each.when]
    plain = discover.Options(sequences=Path(), output=Path(), groups=Path() if in_one_job else None)
    return [each for each in outputs if each.is_written(plain)]


def _written(chain: Chain) -> list[Output]:
    sample = chain.sample
    options = replace(sample.own, method="auto", fit="auto") if sample.motifs else sample.own
    if sample.tool in _NAMED and chain.has_groups and not options.has_groups:
        options = replace(options, groups=Path())
    outputs = SHEET_TOOLS[sample.tool].outputs
    # Telling this opens the input, so it is asked only where it counts.
    counts = any(each.is_written(options, True) != each.is_written(options) for each in outputs)
    return [each for each in outputs if each.is_written(options, counts and chain.only_scores_tell)]


def variants(chains: Iterable[Chain], tool: str, in_one_job: bool, named: Collection[str] = ()) -> list[Variant]:
    """List the files beside those that the rule has `named`, for each set of samples that has the same ones.

    The first has no suffix. It is there even without samples, as profiles and other workflows may name it.
    """
    usual, left_out = _usual(tool, in_one_job), {*(named or _NAMED[tool]), *[RUN_RECORD] * (not in_one_job)}

    def variant(outputs: list[Output]) -> Variant:
        words = [each.condition for each in outputs if each not in usual]
        words += [f"no_{each.condition}" for each in usual if each not in outputs]
        files = [each.name for each in outputs if each.name not in left_out]
        return Variant("".join(f"_{word}" for word in dict.fromkeys(words)), files, [])

    found = {"": variant(usual)}
    for chain in chains:
        if (chain.sample.tool, chain.in_one_job) == (tool, in_one_job):
            new = variant(_written(chain))
            found.setdefault(new.suffix, new).samples.append(chain.sample.name)
    return list(found.values())
