"""Users' names for sequences and motifs: kept as text, made distinct, and made fit for each format."""

import itertools
import logging
import operator
import os
import re
from collections.abc import Sequence
from pathlib import Path

log = logging.getLogger(__name__)

REPEAT_MARK = "~"
# Snakemake reads {name} and <name> as variables, and hands a cluster job's paths to a shell inside double quotes.
_SPECIAL_IN_RULES = re.compile(r"""[{}<$`'"\\\n]""")


class DistinctNames:
    """Names the records of one file in order: the second `a` is `a~2`, and the third, if unnamed, `<kind>_3`."""

    def __init__(self, kind: str) -> None:
        self._kind = kind
        self._taken: dict[str, None] = {}
        self._uses: dict[str, int] = {}
        self._repeated = self._unnamed = 0

    def __len__(self) -> int:
        return len(self._taken)

    def admit(self, names: list[str]) -> list[str]:
        taken, before = self._taken, len(self._taken)
        taken.update(zip(names, itertools.repeat(None)))
        if len(taken) == before + len(names) and "" not in taken:
            return names
        while len(taken) > before:
            taken.popitem()
        distinct = []
        for given in names:
            name = base = given or f"{self._kind}_{len(taken) + 1}"
            while name in taken:
                self._uses[base] = count = self._uses.get(base, 1) + 1
                name = f"{base}{REPEAT_MARK}{count}"
            taken[name] = None
            distinct.append(name)
        self._unnamed += names.count("")
        self._repeated += sum(map(operator.ne, names, distinct)) - names.count("")
        return distinct

    def warn(self, path: Path) -> None:
        if self._repeated:
            log.warning(
                "%s: %d of the names repeat an earlier one; they now end in ~2, ~3 and so on", path, self._repeated
            )
        if self._unnamed:
            log.warning("%s: %d of the records have no name; they are named by their number", path, self._unnamed)


def one_word(text: str) -> str:
    """For formats whose fields end at a space."""
    return "_".join(text.replace("\0", " ").split())


def file_labels(paths: Sequence[Path]) -> list[str]:
    """Tell files apart by their names or else their folders, as liver and heart for liver/a.bed and heart/a.bed."""
    stems = [re.sub(r"\.(gz|bgz|bz2|xz)$", "", path.name).rsplit(".", 1)[0] for path in paths]
    folders = [Path(os.path.abspath(path)).parent.name for path in paths]  # noqa: PTH100 (links keep their names)
    labels = next(
        (each for each in (stems, folders) if all(each) and len(set(each)) == len(each)), list(map(str, paths))
    )
    return DistinctNames("file").admit(list(map(one_word, labels)))


def unfit_for_rules(path: Path | str) -> str | None:
    """Why a Snakemake rule cannot take this path, if it cannot."""
    special = _SPECIAL_IN_RULES.search(str(path))
    return f"Snakemake would not take the {special[0]} in {str(path)!r} as text; rename it" if special else None
