"""The logos as one PNG image, for Galaxy and other viewers that do not show HTML."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from motifsmith.analyses.findings import Finding
from motifsmith.files.png import figure_file
from motifsmith.report.letters import COLOURS, FILL, OUTLINES, SIDE, stacked_letters
from motifsmith.report.numbers import evalue

_MOST_LOGOS = 20
# Inches.
_COLUMN, _ROW, _LOGO, _LEFT, _BOTTOM, _LEAST_WIDTH = 0.3, 1.8, 1.1, 0.6, 0.35, 6.0


def _outline(symbol: str) -> Any:
    from matplotlib.path import Path as Outline

    commands = {"M": Outline.MOVETO, "L": Outline.LINETO, "C": Outline.CURVE4, "Z": Outline.CLOSEPOLY}
    points, codes = [], []
    for command, text in re.findall(r"([MLCZ])([\d ]*)", OUTLINES[symbol]):
        numbers = [int(number) for number in text.split()] or [0, 0]
        points += list(zip(numbers[::2], numbers[1::2], strict=True))
        codes += [commands[command]] * (len(numbers) // 2)
    return Outline(points, codes)


def _draw(axes: Any, finding: Finding, rna: bool) -> None:
    from matplotlib.patches import PathPatch
    from matplotlib.transforms import Affine2D

    motif = finding.motif
    for letter in stacked_letters(motif.probabilities, rna):
        place = Affine2D().scale(FILL / SIDE, -letter.bits / SIDE).translate(letter.column + 1 - FILL / 2, letter.top)
        axes.add_artist(PathPatch(_outline(letter.symbol).transformed(place), fc=COLOURS[letter.symbol], lw=0))
    axes.set(xlim=(0.4, motif.width + 0.5), ylim=(0, 2), ylabel="bits")
    axes.set(xticks=range(1, motif.width + 1), yticks=range(3))
    axes.spines[["top", "right"]].set_visible(False)
    figures = finding.status if motif.log_evalue is None else f"E = {evalue(motif.log_evalue)}, {finding.status}"
    axes.set_title(f"{motif.id}  {motif.name}  ({figures})", loc="left", fontsize=10, parse_math=False)


def write_logos(path: Path, findings: Sequence[Finding], rna: bool) -> None:
    """A row for each of the best motifs, or a line that says that there is none."""
    findings = findings[:_MOST_LOGOS]
    width = max([_LEAST_WIDTH, *(2 * _LEFT + _COLUMN * each.motif.width for each in findings)])
    height = _ROW * max(len(findings), 1)
    with figure_file(path, (width, height), layout="none") as figure:
        if not findings:
            figure.text(0.5, 0.5, "No motif was found", ha="center")
        for row, finding in enumerate(findings, 1):
            bottom = height - row * _ROW + _BOTTOM
            box = (_LEFT / width, bottom / height, _COLUMN * finding.motif.width / width, _LOGO / height)
            _draw(figure.add_axes(box), finding, rna)
