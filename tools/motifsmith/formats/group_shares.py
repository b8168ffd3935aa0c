"""The motifs of a share of the groups, on their way from one job to the job that merges them.

The file is a motifs.json. Its one table has a row for each group that was searched, with its number of motifs.
"""

import itertools
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from motifsmith.errors import DataError, quoted
from motifsmith.files.output import write_text
from motifsmith.files.text import read_text
from motifsmith.formats.motifs import motif_json
from motifsmith.model.motif import Motif, MotifSet, Table

SHARE_FILE = "share.json"

_TABLE, _COLUMNS = "groups_searched", ("group", "motifs")


class GroupShare(NamedTuple):
    """`found` has the motifs of each group, and `searched` the checksums of the data and options."""

    found: Mapping[str, Sequence[Motif]]
    searched: Mapping[str, str]


def write_group_share(path: Path, share: GroupShare) -> None:
    table = Table(_TABLE, _COLUMNS, [(name, len(motifs)) for name, motifs in share.found.items()])
    motifs = tuple(itertools.chain.from_iterable(share.found.values()))
    write_text(path, motif_json.render(MotifSet(motifs=motifs, tables=(table,), searched=share.searched)))


def _read(path: Path) -> GroupShare:
    stored = motif_json.parse(read_text(path), path)
    if [(table.name, tuple(table.columns)) for table in stored.tables] != [(_TABLE, _COLUMNS)]:
        raise DataError("it is not a file that --group-share wrote", path)
    rows = stored.tables[0].rows
    found = {str(name): [motif for motif in stored if motif.statistics.get("group") == name] for name, _ in rows}
    if [count for _, count in rows] != list(map(len, found.values())):
        raise DataError("it is damaged: its motifs are not those that its table counts", path)
    return GroupShare(found, stored.searched or {})


def read_group_shares(
    paths: Sequence[Path], names: Sequence[str], searched: Mapping[str, str]
) -> dict[str, Sequence[Motif]]:
    """Give the motifs of each of the groups `names`, in that order. The files may come in any order."""
    found: dict[str, Sequence[Motif]] = {}
    for path in paths:
        share = _read(path)
        for part in {**searched, **share.searched}:
            if share.searched.get(part) != searched.get(part):
                raise DataError(f"this share was not searched with the {part} given here", path)
        found |= share.found
    for name in names:
        if name not in found:
            raise DataError(f"no share has the group {quoted(name)}: give the file of every share")
    return {name: found[name] for name in names}
