"""The page and the table across samples."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from urllib.parse import quote

from motifsmith.files.output import write_text
from motifsmith.formats.motifs.any_format import read_motifs
from motifsmith.formats.tables.table import read_table, write_table
from motifsmith.matching.families import Family, find_families
from motifsmith.matching.family_names import distinct
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.options.families import USUAL_SIMILARITY
from motifsmith.report import numbers
from motifsmith.report.families.heat_map import Cell, HeatMap, Row
from motifsmith.report.families.pages import render

_MOST_SHOWN, _MOST_FAMILIES = 3, 30
_ENRICH = "enrich"


@dataclass(frozen=True)
class Result:
    """One sample's. `rows` are those of its motifs.tsv or families.tsv, one for each motif."""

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
    # Of `enrich`: each motif has the row of the group in which it is the most enriched.
    best = {row["motif"]: row for row in sorted(rows, key=lambda row: float(row["effect"]))}
    rows = [best[motif.id] | {"reported": "yes"} for motif in found.motifs]
    return Result(name, description, replace(found, method=_ENRICH), (), rows)


def _families(results: Sequence[Result]) -> list[tuple[Family, dict[str, tuple[Motif, float]]]]:
    """Each family of the reported motifs, with its best member in each sample and the share that holds that."""
    families = []
    for rna in (False, True):
        found = [(each, *pair) for each in results if each.motifs.rna == rna for pair in each.reported]
        # A motif that resembles a known one lends the family that name.
        named = [motif for _, motif, _ in found]
        for family in find_families(named, not rna, rna):
            members = [found[index] for index in sorted(family.indices.tolist(), reverse=True)]
            best = {each.name: (motif, float(row["share"].replace("NA", "0"))) for each, motif, row in members}
            families.append((family, best))
    return sorted(families, key=lambda pair: -len(pair[1]))


def _is_close(row: Mapping[str, str]) -> bool:
    return row.get("known_similarity", "NA") != "NA" and float(row["known_similarity"]) >= USUAL_SIMILARITY


def _cell(sample: str, member: tuple[Motif, float] | None) -> Cell:
    if member is None:
        return Cell(0.0, "", f"{sample}: not reported")
    return Cell(0.15 + 0.85 * member[1], numbers.percent(member[1]), f"{sample}: {member[0].id}")


def write_summary(
    results: Sequence[Result],
    page: Path,
    table: Path,
    family_table: Path | None = None,
    others: Sequence[Sequence[str]] = (),
) -> None:
    """The table has a row for each motif that a search reported, and one of NA for a sample without any."""
    searches = [each for each in results if each.motifs.method != _ENRICH]
    columns = searches[0].columns if searches else ()
    rows = [
        [each.name, each.motifs.method, *(row.get(column) for column in columns)]
        for each in searches
        for row in [row for _, row in each.reported] or [{}]
    ]
    write_table(table, ["sample", "method", *columns], rows)
    families, samples = _families(results), [each.name for each in results]
    names = distinct([f.name for f, _ in families], [f.motifs[0] for f, _ in families], False)
    if family_table:
        listed = [
            [name, sample, members[sample][0].id, members[sample][1]]
            for name, (_, members) in zip(names, families, strict=True)
            for sample in samples
            if sample in members
        ]
        write_table(family_table, ("family", "sample", "motif", "share"), listed)
    shown = [
        Row(family.matrix, name, "", [_cell(each, members.get(each)) for each in samples], not family.both_strands)
        for name, (family, members) in zip(names, families[:_MOST_FAMILIES], strict=False)
    ]
    values = {"results": results, "most": _MOST_SHOWN, "heat": HeatMap(samples, shown), "n_families": len(families)}
    write_text(page, render("summary.html", Path(__file__).parent, others=others, **values))
