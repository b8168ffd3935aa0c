"""The folder that `variant-effect` writes."""

import contextlib
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from motifsmith.analyses.prediction import caveats
from motifsmith.analyses.variants import HIGH_RANK, Strong, VariantEffects
from motifsmith.files.output import open_output, together, write_text
from motifsmith.formats.tables.table import render_table
from motifsmith.formats.variants.effects_table import COLUMNS, EffectsTable
from motifsmith.formats.variants.records import CHANGES, STRANDS, Status
from motifsmith.formats.variants.vcf import annotated_header, annotated_lines, is_annotated
from motifsmith.model.alphabet import letters
from motifsmith.model.motif import MotifSet, Value
from motifsmith.options.tool import PAGE
from motifsmith.report.drawing import COLUMN, Drawing
from motifsmith.report.drawing.shapes import INK, Shape, Text, box, label
from motifsmith.report.families.pages import render
from motifsmith.report.figures import Figure
from motifsmith.report.logo import glyphs
from motifsmith.report.methods import of_tool
from motifsmith.report.numbers import counted
from motifsmith.variants.ranks import RANDOM_OTHERS, RANDOM_SNVS

# The bases shown beside a site, and on either side of a change that has none.
MARGIN, _CONTEXT = 2, 8
_MOST_MOTIFS = 12
_LEFT, _COLUMN, _WIDEST, _ROW, _LOGO_SHAPE = 26, 15, 30, 17, 2.5


class Letter(NamedTuple):
    """`gap_before` marks the place of bases that only the other allele has."""

    base: str
    changed: bool
    gap_before: bool


def _letters(strong: Strong, motifs: MotifSet) -> list[list[Letter]]:
    """Give the bases that stand under the logo, for either allele."""
    change, rows = strong.site.change if strong.site else strong.change, []
    for index, allele in enumerate((change.ref, change.alt)):
        text, start = (change.left + allele + change.right).decode(), len(change.left)
        text = text.replace("T", "U") if motifs.rna else text
        first, count = start - _CONTEXT, 2 * _CONTEXT + 1
        if strong.site:
            first = strong.site.offsets[index] - MARGIN
            count = motifs.motifs[strong.effect["motif"] - 1].width + 2 * MARGIN
        bases = {i: text[i] if 0 <= i < len(text) else "" for i in range(first, first + count)}
        rows.append([Letter(x, 0 <= i - start < len(allele), i == start and not allele) for i, x in bases.items()])
    return rows


def allele_plot(strong: Strong, motifs: MotifSet, width: float = 0) -> Drawing:
    """Draw both alleles under the logo of the site that changes. The columns stretch to any given `width`."""
    rows, motif = _letters(strong, motifs), motifs.motifs[strong.effect["motif"] - 1] if strong.site else None
    column = min((width - _LEFT) / len(rows[0]), _WIDEST) if width else _COLUMN
    floor, columns = _LOGO_SHAPE * column + 2 if motif else 0.0, motif.probabilities.tolist() if motif else []
    shapes: list[Shape] = (
        [*glyphs(motif, motifs.rna, _LEFT + MARGIN * column, floor, column, floor - 2)] if motif else []
    )
    for number, (name, row) in enumerate(zip(("ref", "alt"), rows, strict=True)):
        top = floor + 2 + number * _ROW
        shapes.append(label(2, top + 12, name, "start"))
        for place, letter in enumerate(row):
            x = _LEFT + place * column
            if letter.changed:
                shapes.append(box(x, top, x + column, top + _ROW - 1, "bar #ffe08a", f"changed: {letter.base}"))
            if letter.gap_before:
                shapes.append(box(x - 1.5, top, x + 1.5, top + _ROW - 1, "bar set4"))
            shapes.append(Text(x + column / 2, top + 12, letter.base, colour=INK, bold=letter.changed))
    numbers: list[Sequence[Value]] = [("position", "ref", "alt", *letters(motifs.rna))]
    for place, (ref, alt) in enumerate(zip(*rows, strict=True), -MARGIN if motif else 0):
        numbers.append((place + 1, ref.base, alt.base, *(columns[place] if 0 <= place < len(columns) else [None] * 4)))
    spelt = " and ".join("".join(letter.base for letter in row) for row in rows)
    return Drawing(_LEFT + len(rows[0]) * column, floor + 2 * _ROW + 3, f"the alleles {spelt}", shapes, numbers)


def variant_figures(result: VariantEffects) -> Iterator[Figure]:
    for rank, strong in enumerate(result.summary.strongest, 1):
        variant = strong.variant
        name = f"{variant.chromosome}_{variant.position}" if variant.id == "." else variant.id
        yield f"allele_{rank}_{name}", allele_plot(strong, result.motifs, COLUMN)


def _strand(strong: Strong) -> str:
    """Give the genome's strand that the letters are read from."""
    return "−" if (STRANDS[strong.effect["strand"]] == "-") != bool(strong.site and strong.site.reverse) else "+"


def _page(result: VariantEffects, options: Any) -> str:
    summary, motifs, totals = result.summary, result.motifs, Counter[int]()
    for (motif, _), count in summary.changes.items():
        totals[motif] += count
    commonest = sorted(totals, key=lambda motif: (-totals[motif], motif))[:_MOST_MOTIFS]
    measure = (
        f"a model's prediction, with {result.flank} bases on either side" if result.model else "the score of a site"
    )
    deed = f"{counted(summary.statuses[Status.OK], 'allele')} were weighed by the change in {measure},"
    return render(
        "variants.html",
        Path(__file__).with_name("templates"),
        result=result,
        n_weighed=summary.statuses[Status.OK],
        warnings=[*summary.warnings, *(caveats(result.model) if result.model else ())],
        strongest=[(each, allele_plot(each, motifs), _strand(each)) for each in summary.strongest],
        by_motif=[(motifs.motifs[m - 1], [summary.changes[m, i] for i in range(1, len(CHANGES))]) for m in commonest],
        n_changed_motifs=len(totals),
        changes=CHANGES,
        methods=of_tool("variant-effect", deed, options),
        high_rank=HIGH_RANK,
        n_random=(RANDOM_SNVS, RANDOM_OTHERS),
    )


def write_variants(folder: Path, result: VariantEffects, options: Any) -> None:
    table, vcf_path = EffectsTable(result.motifs), folder / "variants.vcf"
    # A user's own file may have the name of ours, and must then stay.
    earlier = [vcf_path] if is_annotated(vcf_path) else []
    with together(outdated=[folder / PAGE, *earlier]), contextlib.ExitStack() as stack:
        rows = stack.enter_context(open_output(folder / "variants.tsv"))
        vcf = stack.enter_context(open_output(vcf_path)) if options.write_vcf else None
        rows.write(render_table(COLUMNS, []).encode())
        for number, (batch, effects) in enumerate(result.batches):
            rows.write(table.lines(batch.alleles, effects))
            if vcf:
                lines = annotated_lines(batch.lines, table.info(effects)) if batch.lines else ()
                vcf.write("".join(["" if number else annotated_header(batch.header), *lines]).encode(errors="replace"))
    write_text(folder / PAGE, _page(result, options))
