"""The pages of `enrich` and `cluster`, and the part of the first that `discover`'s page shows."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from markupsafe import Markup

from motifsmith import __version__
from motifsmith.matching.families import Family
from motifsmith.model.enrichment import BINS, FAMILIES, MARKERS, BinRow, FamilyRow, rows_of
from motifsmith.model.motif import Motif, MotifSet, Table, format_from_log
from motifsmith.report import logo, numbers, wording
from motifsmith.report.captions import rounded
from motifsmith.report.drawing import Drawing
from motifsmith.report.environment import environment
from motifsmith.report.families import heat_map

# The tables that `family_sections` stands for on a page.
SHOWN_APART = (FAMILIES, BINS, MARKERS, "known_enrichment")

# The pixels within a card of frame.html.
_PAGE_WIDTH = 1114
_MOST_ROWS = 15
_MOST_MEMBERS, _MOST_FAMILIES = 12, 500


def _q_value(text: str) -> str:
    return numbers.evalue(math.log(float(text))) if float(text) >= 0.001 else text


def render(template: str, *folders: Path, **values: Any) -> str:
    """Fill in a template of this folder or of `folders`."""
    jinja = environment(Path(__file__).with_name("templates"), *folders)
    jinja.filters |= {"percent": numbers.percent, "q_value": _q_value, "from_log": format_from_log}
    jinja.globals |= {
        "logo": logo,
        "numbers": numbers,
        "some_of": wording.listed,
        "version": __version__,
        "page_width": _PAGE_WIDTH,
    }
    return jinja.get_template(template).render(values)


class _Section(NamedTuple):
    table: Table
    groups: Mapping[str, Sequence[FamilyRow]]
    matrices: Mapping[str, Motif]
    heat: heat_map.HeatMap | None
    by_score: bool


def _sections(motifs: MotifSet, known: MotifSet | None) -> Iterator[_Section]:
    bins = [row for table in motifs.tables if table.name == BINS for row in rows_of(rounded(table), BinRow)]
    tested = {MARKERS: motifs.motifs, FAMILIES: known.motifs if known else ()}
    for table in (rounded(table) for table in motifs.tables if table.name in tested and rows_of(table, FamilyRow)):
        matrices, groups = {motif.id: motif for motif in tested[table.name]}, defaultdict(list)
        for row in rows_of(table, FamilyRow):
            groups[row.group].append(row)
        by_score, heat = bool(bins) and table.name == FAMILIES, None
        if by_score:
            heat = heat_map.of_bins(rows_of(table, FamilyRow), bins, matrices)
        elif len(groups) > 1 or table.name == MARKERS:
            heat = heat_map.of_groups(groups, matrices, whole=table.name == MARKERS)
        yield _Section(table, groups, matrices, heat if heat and heat.rows else None, by_score)


def _html(section: _Section, rna: bool) -> Markup:
    sharing = defaultdict(list)
    for row in rows_of(section.table, FamilyRow):
        sharing[row.group, row.explained_by].append(row.family)
    values = {"riders": sharing, "rna": rna, "found": section.table.name == MARKERS, "most": _MOST_ROWS}
    return Markup(render("enrichment.html", **section._asdict(), **values))


def family_sections(motifs: MotifSet, known: MotifSet | None) -> Markup:
    """Show the tables of families that `motifs` carry. The page must hold `logo.letter_definitions`."""
    return Markup().join(_html(section, motifs.rna) for section in _sections(motifs, known))


def heat_maps(motifs: MotifSet, known: MotifSet | None) -> Iterator[tuple[str, Drawing]]:
    for table, _, _, heat, _ in _sections(motifs, known):
        if heat:
            yield f"{table.name}_heat_map", heat.drawing(motifs.rna)


def enrichment_page(tables: Sequence[Table], known: MotifSet, understood: Sequence[str], methods: str) -> str:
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
    return render("enrich.html", headline=headline, sections=sections, understood=understood, methods=methods)


def families_page(families: Sequence[Family], rna: bool, methods: str) -> str:
    return render(
        "cluster.html", methods=methods, families=families, rna=rna, most=_MOST_MEMBERS, most_families=_MOST_FAMILIES
    )
