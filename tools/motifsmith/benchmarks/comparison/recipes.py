"""What a data set's `draw` asks for: which public files go into each set, and which files come out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from motifsmith.accuracy.cases import Case, case_files
from motifsmith.benchmarks.comparison.manifest import Source
from motifsmith.errors import UsageError


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """All that one set depends on. `files` has each sample's downloads by role, and `known` its motifs."""

    name: str
    files: Mapping[str, Mapping[str, str]]
    known: Mapping[str, Sequence[str]]
    size: int
    test_size: int = 0
    length: int = 101
    seed: int = 1

    def has(self, role: str) -> bool:
        return all(role in each for each in self.files.values())

    def case(self, folder: Path) -> Case:
        written = {
            "sequences": True,
            "control": self.has("unbound") or self.has("genome"),
            "true_sites": self.has("genome"),
            "known": bool(self.known),
            "test": self.test_size,
            "test_control": self.test_size,
            "variants": self.has("bound_alleles") and self.has("unbound_alleles"),
        }
        return Case(name=self.name, **case_files(folder, self.name, [role for role in written if written[role]]))


def recipes_of(
    draw: Mapping[str, Any],
    samples: Mapping[str, Mapping[str, Source]],
    known: Mapping[str, Sequence[str]],
    downloads: Path,
) -> dict[str, Recipe]:
    sets = draw["sets"] if isinstance(draw["sets"], Mapping) else {name: [name] for name in draw["sets"]}
    numbers = {key: int(value) for key, value in draw.items() if key != "sets"}
    for sample in (sample for members in sets.values() for sample in members):
        if not samples.get(sample, {}).keys() & {"bound", "genome"}:
            raise UsageError(f"the manifest has no bound sequences or genome for the sample {sample}")
        if "genome" not in samples[sample] and sample not in known:
            raise UsageError(f"sources.known has no motif for the sample {sample}")
    return {
        name: Recipe(
            name=name,
            files={each: {role: str(downloads / one.file) for role, one in samples[each].items()} for each in members},
            known={each: known[each] for each in members if "genome" not in samples[each]},
            **numbers,
        )
        for name, members in sorted(sets.items())
    }
