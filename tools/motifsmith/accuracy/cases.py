"""Sets of sequences with known answers, as files that share a name."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from motifsmith.errors import DataError

_FASTA = re.compile(r"(.+)\.(?:fa|fasta|fna)(?:\.gz)?")
_FASTA_ROLES = ("control", "test", "test_control")
_OTHER_ROLES = {"scores": "scores.tsv", "true_sites": "sites.bed", "known": "meme", "variants": "variants.tsv"}


@dataclass(frozen=True, kw_only=True)
class Case:
    """What a finder may see (sequences, control, scores), and what it is judged by (the rest)."""

    name: str = ""
    sequences: Path | None = None
    control: Path | None = None
    scores: Path | None = None
    true_sites: Path | None = None
    known: Path | None = None
    test: Path | None = None
    test_control: Path | None = None
    variants: Path | None = None

    @property
    def files(self) -> list[Path]:
        return [value for value in vars(self).values() if isinstance(value, Path)]


def case_files(folder: Path, name: str, roles: Iterable[str]) -> dict[str, Path]:
    """Name the files that a case has for these roles."""
    endings = {"sequences": "fa", **{role: f"{role}.fa" for role in _FASTA_ROLES}, **_OTHER_ROLES}
    return {role: folder / f"{name}.{endings[role]}" for role in roles}


def simulated_files(folder: Path, name: str) -> dict[str, Path]:
    """The files of a case as `simulate` writes them, by their role."""
    return case_files(folder, name, ("sequences", "control", "scores", "true_sites", "known"))


def _case(folder: Path, name: str, fastas: dict[str, Path]) -> Case:
    files = {role: path for role, path in case_files(folder, name, _OTHER_ROLES).items() if path.exists()}
    files |= {role: fastas[f"{name}.{role}"] for role in _FASTA_ROLES if f"{name}.{role}" in fastas}
    # `simulate --n-controls 0` leaves an empty file.
    if "control" in files and not files["control"].stat().st_size:
        del files["control"]
    case = Case(name=name, sequences=fastas[name], **files)
    if bool(case.test) != bool(case.test_control):
        raise DataError(f"{name}.test.fa and {name}.test_control.fa go together, and one is missing", folder)
    if not (case.true_sites or case.known or case.test or case.variants):
        answers = f"{name}.sites.bed, {name}.meme, {name}.test.fa or {name}.variants.tsv"
        raise DataError(f"it has no answer beside it: {answers}", case.sequences)
    return case


def find_cases(folder: Path) -> list[Case]:
    """One case for each NAME.fa, in the order of the names."""
    if not folder.is_dir():
        raise DataError("there is no such folder", folder)
    fastas: dict[str, Path] = {}
    for path in sorted(folder.glob("[!.]*")):
        if (match := _FASTA.fullmatch(path.name)) and fastas.setdefault(match[1], path) != path:
            raise DataError(f"{fastas[match[1]].name} and {path.name} claim the same name", folder)
    names = sorted(name for name in fastas if name.rpartition(".")[2] not in _FASTA_ROLES or "." not in name)
    if not names:
        raise DataError("it holds no set of sequences named NAME.fa, NAME.fasta or NAME.fa.gz", folder)
    return [_case(folder, name, fastas) for name in names]
