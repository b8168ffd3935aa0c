"""The folder that `variant-effect` writes."""

import contextlib
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from motifsmith.analyses.prediction import caveats
from motifsmith.analyses.variants import HIGH_RANK, Strong, VariantEffects
from motifsmith.files.output import open_output, together, write_text
from motifsmith.formats.tables.table import render_table
from motifsmith.formats.variants.effects_table import COLUMNS, EffectsTable
from motifsmith.formats.variants.records import CHANGES, STRANDS, Status
from motifsmith.formats.variants.vcf import annotated_header, annotated_lines, is_annotated
from motifsmith.model.motif import MotifSet
from motifsmith.options.tool import PAGE
from motifsmith.report.families.pages import render
from motifsmith.variants.ranks import RANDOM_CHANGES

# The bases shown beside a site, and on either side of a change that has none.
MARGIN, _CONTEXT = 2, 8
_MOST_MOTIFS = 12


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


def _strand(strong: Strong) -> str:
    """Give the genome's strand that the letters are read from."""
    return "−" if (STRANDS[strong.effect["strand"]] == "-") != bool(strong.site and strong.site.reverse) else "+"


def _page(result: VariantEffects) -> str:
    summary, motifs, totals = result.summary, result.motifs, Counter[int]()
    for (motif, _), count in summary.changes.items():
        totals[motif] += count
    commonest = sorted(totals, key=lambda motif: (-totals[motif], motif))[:_MOST_MOTIFS]
    return render(
        "variants.html",
        Path(__file__).with_name("templates"),
        result=result,
        n_weighed=summary.statuses[Status.OK],
        warnings=[*summary.warnings, *(caveats(result.model) if result.model else ())],
        strongest=[(each, _letters(each, motifs), _strand(each)) for each in summary.strongest],
        by_motif=[(motifs.motifs[m - 1], [summary.changes[m, i] for i in range(1, len(CHANGES))]) for m in commonest],
        n_changed_motifs=len(totals),
        changes=CHANGES,
        margin=MARGIN,
        high_rank=HIGH_RANK,
        n_random=RANDOM_CHANGES,
    )


def write_variants(folder: Path, result: VariantEffects, write_vcf: bool) -> None:
    table, vcf_path = EffectsTable(result.motifs), folder / "variants.vcf"
    # A user's own file may have the name of ours, and must then stay.
    earlier = [vcf_path] if is_annotated(vcf_path) else []
    with together(outdated=[folder / PAGE, *earlier]), contextlib.ExitStack() as stack:
        rows = stack.enter_context(open_output(folder / "variants.tsv"))
        vcf = stack.enter_context(open_output(vcf_path)) if write_vcf else None
        rows.write(render_table(COLUMNS, []).encode())
        for number, (batch, effects) in enumerate(result.batches):
            rows.write(table.lines(batch.alleles, effects))
            if vcf:
                lines = annotated_lines(batch.lines, table.info(effects)) if batch.lines else ()
                vcf.write("".join(["" if number else annotated_header(batch.header), *lines]).encode(errors="replace"))
    write_text(folder / PAGE, _page(result))
