"""The page and the table across samples."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from motifsmith.files.output import write_text
from motifsmith.formats.motifs.any_format import read_motifs
from motifsmith.formats.motifs.meme import as_title
from motifsmith.formats.tables.table import read_table, write_table
from motifsmith.matching.families import Family, find_families
from motifsmith.matching.family_names import distinct
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.report import numbers
from motifsmith.report.families.heat_map import Cell, HeatMap, Key, Row
from motifsmith.report.families.pages import render
from motifsmith.workflow.schema import result_of

_MOST_SHOWN = 3
# The heat map has about this many rows, but always one for the best motif of each sample.
_ROWS = 40
_PALEST = 0.2


@dataclass(frozen=True)
class Result:
    """One sample's result. `rows` are those of its table, one for each motif. Only a search has `columns`."""

    name: str
    description: str
    motifs: MotifSet
    columns: Sequence[str]
    rows: Sequence[Mapping[str, str]]

    @property
    def link(self) -> str:
        return f"{quote(self.name)}/report.html"

    @property
    def reported(self) -> list[tuple[Motif, Mapping[str, str]]]:
        pairs = zip(self.motifs.motifs, self.rows, strict=True)
        return [(motif, row) for motif, row in pairs if row["reported"] == "yes"]


def read_result(name: str, description: str, motifs: Path, table: Path) -> Result:
    cells = read_table(table, ("id", "consensus", "reported", "family", "q_value"))
    columns, found = cells.header or (), read_motifs(motifs)
    rows = [dict(zip(columns, row, strict=True)) for row in cells.rows]
    if "q_value" not in columns:
        return Result(name, description, found, columns, rows)
    # Each known motif has the row of the group in which it is the most enriched.
    best = {as_title(row["motif"]): row for row in sorted(rows, key=lambda row: float(row["effect"]))}
    rows = [best[motif.id] | {"reported": "yes"} for motif in found]
    named = (
        replace(motif, id=row["motif"], family=row["family"].partition(" (")[0], factors=_factors(row))
        for motif, row in zip(found, rows, strict=True)
    )
    return Result(name, description, replace(found, motifs=tuple(named)), (), rows)


def _factors(row: Mapping[str, str]) -> list[str]:
    return [] if row.get("factors", "NA") == "NA" else row["factors"].split(", ")


class Member(NamedTuple):
    """A family's best motif in a sample, its rank there, and the share of the sequences that hold it."""

    motif: Motif
    rank: int
    share: float


class Shared(NamedTuple):
    """A family across samples, with its members by sample."""

    name: str
    family: Family
    members: Mapping[str, Member]

    @property
    def rank(self) -> int:
        return min(member.rank for member in self.members.values())


def _families(results: Sequence[Result]) -> list[Shared]:
    """The families that lead a sample come first, in the order of the samples. Then come the second best, and so on."""
    found, order = [], {each.name: place for place, each in enumerate(results)}
    for rna in (False, True):
        listed = [
            (each.name, Member(motif, rank, float(row["share"].replace("NA", "0"))))
            for each in results
            if each.motifs.rna == rna
            for rank, (motif, row) in enumerate(each.reported)
        ]
        for family in find_families([member.motif for _, member in listed], not rna, rna):
            members = dict(listed[index] for index in sorted(family.indices.tolist(), reverse=True))
            # Each sample votes for its own name, by the share of its sequences that hold the motif.
            given: dict[str, float] = {}
            for member in members.values():
                if member.motif.family:
                    given[member.motif.family] = given.get(member.motif.family, 0.0) + member.share
            name = max(given, key=given.__getitem__, default=family.name.partition(" (")[0])
            found.append(Shared(name, family, members))
    found.sort(key=lambda each: min((m.rank, order[sample]) for sample, m in each.members.items()))
    names = distinct([each.name for each in found], [each.family.matrix for each in found], False)
    return [each._replace(name=name) for each, name in zip(found, names, strict=True)]


def _cell(sample: str, member: Member | None) -> Cell:
    if member is None:
        return Cell(0.0, "", f"{sample}: not reported")
    share = numbers.percent(member.share)
    return Cell(_PALEST + (1 - _PALEST) * member.share, share, f"{sample}: {member.motif.id}, in {share}", member.share)


def _heat_map(families: Sequence[Shared], samples: Sequence[str]) -> HeatMap:
    shown = families[: max(_ROWS, sum(each.rank == 0 for each in families))]
    rows = [
        Row(family.matrix, name, "", [_cell(each, members.get(each)) for each in samples], not family.both_strands)
        for name, family, members in shown
    ]
    return HeatMap(samples, rows, Key("share of the sequences with a site", "0%", "100%", _PALEST))


def write_summary(
    results: Sequence[Result],
    page: Path,
    table: Path,
    family_table: Path | None = None,
    others: Sequence[Sequence[str]] = (),
) -> None:
    """The table has a row for each motif that a search reported, and one of NA for a sample without any."""
    searches = [each for each in results if each.columns]
    columns = list(dict.fromkeys(column for each in searches for column in each.columns))
    rows = [
        [each.name, each.motifs.method, *(row.get(column) for column in columns)]
        for each in searches
        for row in [row for _, row in each.reported] or [{}]
    ]
    write_table(table, ["sample", "method", *columns], rows)
    families, samples = _families(results), [each.name for each in results]
    if family_table:
        listed = [
            [name, sample, members[sample].motif.id, members[sample].share]
            for name, _, members in families
            for sample in samples
            if sample in members
        ]
        write_table(family_table, ("family", "sample", "motif", "share"), listed)
    heat = _heat_map(families, [each.name for each in results if each.reported])
    values = {"heat": heat, "left_out": families[len(heat.rows) :], "most": _MOST_SHOWN, "result_of": result_of}
    write_text(page, render("summary.html", Path(__file__).parent, results=results, others=others, **values))
