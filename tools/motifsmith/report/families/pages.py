"""The pages of `enrich` and `cluster`, and the part of the first that `discover`'s page shows."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from markupsafe import Markup

from motifsmith import __version__
from motifsmith.matching.families import Family
from motifsmith.model.enrichment import BINS, FAMILIES, MARKERS, BinRow, FamilyRow, rows_of
from motifsmith.model.motif import Motif, MotifSet, Table, format_from_log
from motifsmith.report import logo, numbers, wording
from motifsmith.report.captions import rounded
from motifsmith.report.environment import environment
from motifsmith.report.families import heat_map

# The tables that `family_sections` stands for on a page.
SHOWN_APART = (FAMILIES, BINS, MARKERS, "known_enrichment")

_MOST_ROWS = 15
_MOST_MEMBERS, _MOST_FAMILIES = 12, 500


def _q_value(text: str) -> str:
    return numbers.evalue(math.log(float(text))) if float(text) >= 0.001 else text


def render(template: str, *folders: Path, **values: Any) -> str:
    """A template of this folder or of `folders`."""
    jinja = environment(Path(__file__).with_name("templates"), *folders)
    jinja.filters |= {"percent": numbers.percent, "q_value": _q_value, "from_log": format_from_log}
    jinja.globals |= {"logo": logo, "numbers": numbers, "some_of": wording.listed, "version": __version__}
    return jinja.get_template(template).render(values)


def _section(table: Table, bins: Sequence[BinRow], motifs: Sequence[Motif], rna: bool) -> Markup:
    groups, riders = defaultdict(list), defaultdict(list)
    for row in rows_of(table, FamilyRow):
        groups[row.group].append(row)
        riders[row.group, row.explained_by].append(row.family)
    matrices: Mapping[str, Motif] = {motif.id: motif for motif in motifs}
    found, heat = table.name == MARKERS, None
    if bins:
        heat = heat_map.of_bins(rows_of(table, FamilyRow), bins, matrices)
    elif len(groups) > 1 or found:
        heat = heat_map.of_groups(groups, matrices, whole=found)
    values = {"table": table, "groups": groups, "riders": riders, "matrices": matrices, "heat": heat, "rna": rna}
    return Markup(render("enrichment.html", **values, by_score=bool(bins), found=found, most=_MOST_ROWS))


def family_sections(motifs: MotifSet, known: MotifSet | None) -> Markup:
    """The heat maps and families of the tables that `motifs` carry. The page must hold `logo.letter_definitions`."""
    bins = [row for table in motifs.tables if table.name == BINS for row in rows_of(rounded(table), BinRow)]
    matrices = {MARKERS: motifs.motifs, FAMILIES: known.motifs if known else ()}
    tables = [rounded(table) for table in motifs.tables if table.name in matrices and rows_of(table, FamilyRow)]
    return Markup().join(_section(t, bins if t.name == FAMILIES else (), matrices[t.name], motifs.rna) for t in tables)


def enrichment_page(tables: Sequence[Table], known: MotifSet, understood: Sequence[str]) -> str:
    rows = rows_of(tables[0], FamilyRow)
    leaders = {row.group: row.family for row in reversed(rows) if row.leads and row.effect > 0}
    n_groups, counts = len({row.group for row in rows}), len({row.family for row in rows if row.leads})
    if n_groups > 2 and leaders:
        headline = f"Known motifs mark {len(leaders)} of {n_groups} groups"
    elif n_groups == 2 and leaders:
        headline = "; ".join(f"{family} leads in {group}" for group, family in reversed(leaders.items()))
    elif leaders:
        headline = f"{next(iter(leaders.values()))} is the most enriched family"
    else:
        headline = "No family of known motifs is enriched" + f", but {counts} are depleted" * (counts > 1)
    sections = family_sections(MotifSet(tables=tables, rna=known.rna), known)
    return render("enrich.html", headline=headline, sections=sections, understood=understood)


def families_page(families: Sequence[Family], rna: bool) -> str:
    return render("cluster.html", families=families, rna=rna, most=_MOST_MEMBERS, most_families=_MOST_FAMILIES)
