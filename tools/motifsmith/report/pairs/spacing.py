"""The tables, the composites and the page of pairs."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from markupsafe import Markup

from motifsmith.files.output import together, write_text
from motifsmith.formats.motifs.any_format import write_motifs
from motifsmith.model.spacing import Spacings
from motifsmith.report.families.pages import render
from motifsmith.report.figures import Figure, logos
from motifsmith.report.methods import of_tool
from motifsmith.report.numbers import counted
from motifsmith.report.pairs.histogram import histogram
from motifsmith.report.pairs.tables import cooccurrence_table, fixed_table, pattern, periodic_table
from motifsmith.report.tables import write_result_table

_TEMPLATES = Path(__file__).with_name("templates")
# The pairs of each kind that get a picture, and the rows of a table: on a page of their own, and in a larger report.
_MOST, _MOST_WITHIN = (20, 6, 30), (6, 2, 5)


def headline(result: Spacings) -> str:
    if fixed := [pair for pair in result.fixed if pair.significant and pair.composite]:
        best = pattern(fixed[0], result.rna)
        return f"{len(fixed)} fixed spacings, led by {best}" if len(fixed) > 1 else f"One fixed spacing: {best}"
    loose = sum(pair.significant for pair in (*result.periodic, *result.cooccurring))
    return f"No fixed spacing, but {counted(loose, 'looser pair')}" if loose else "No two motifs go together"


def write_composites(folder: Path, result: Spacings) -> None:
    """Write spacings.tsv and composites.meme, which `discover` writes too."""
    write_result_table(folder / "spacings.tsv", fixed_table(result))
    write_motifs(folder / "composites.meme", result.composites, "meme")


def _significant_gaps(result: Spacings) -> dict[tuple[str, str, str], set[int]]:
    marked = defaultdict(set)
    for pair in result.fixed:
        if pair.significant:
            marked[pair.first.id, pair.second.id, pair.orientation].add(pair.gap + pair.margin)
    return marked


def pair_figures(result: Spacings) -> Iterator[Figure]:
    marked = _significant_gaps(result)
    for pair in result.fixed:
        if pair.significant and pair.composite:
            yield from logos(pair.composite, result.rna, result.both_strands)
            yield f"{pair.composite.id}_gaps", histogram(pair, marked[pair.first.id, pair.second.id, pair.orientation])
    for wave in (each for each in result.periodic if each.significant):
        yield f"{wave.first.id}_{wave.second.id}_{wave.orientation}_periodicity", histogram(wave)


def _sections(result: Spacings, within: bool) -> Markup:
    fixed, marked, riders = [], _significant_gaps(result), defaultdict(list)
    for index, pair in enumerate(result.fixed):
        if pair.significant:
            riders[pair.explained_by].append(pair)
            fixed += [(index, pair)] * (pair.composite is not None)
    periodic, shared = ([each for each in kind if each.significant] for kind in (result.periodic, result.cooccurring))
    values = {"fixed": fixed, "marked": marked, "riders": riders, "periodic": periodic, "shared": shared}
    tools = {"histogram": histogram, "pattern": pattern, "most": _MOST_WITHIN if within else _MOST}
    return Markup(render("pairs.html", _TEMPLATES, result=result, within=within, **values, **tools))


def pair_section(result: Spacings, n_sequences: int, n_motifs: int) -> Markup:
    """Give the part of a report on `n_motifs` in `n_sequences`. The page must hold `logo.letter_definitions`."""
    if not any(pair.significant for pair in (*result.fixed, *result.periodic, *result.cooccurring)):
        return Markup()
    limits = [f"the first {len(result.motifs)} motifs"] * (len(result.motifs) < n_motifs)
    limits += [f"{result.n_sequences:,} of the sequences"] * (result.n_sequences < n_sequences)
    note = f" This looked at {' in '.join(limits)}; the tool spacing takes all." if limits else ""
    opening = "Motifs that go together, and short words beside them that are too weak to be found alone."
    section = Markup('<section id="pairs">\n<h2>Pairs</h2>\n<p class="quiet">{}</p>\n{}</section>\n')
    return section.format(opening + note, _sections(result, within=True))


def write_spacings(folder: Path, result: Spacings, options: Any) -> None:
    with together(outdated=[folder / "report.html"]):
        write_composites(folder, result)
        write_result_table(folder / "periodicity.tsv", periodic_table(result))
        write_result_table(folder / "cooccurrence.tsv", cooccurrence_table(result))
    values = {"result": result, "headline": headline(result), "sections": _sections(result, within=False)}
    deed = (
        f"All pairs of {counted(len(result.motifs), 'motif')} in {counted(result.n_sequences, 'sequence')} were tested"
    )
    methods = of_tool("spacing", f"{deed} for a preferred gap, helical phase and co-occurrence, at E < 0.05,", options)
    write_text(folder / "report.html", render("spacing.html", _TEMPLATES, **values, methods=methods))
