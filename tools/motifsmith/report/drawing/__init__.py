"""Logos and plots are drawn once, as shapes. A page shows those as inline SVG, and `files` saves them for a paper."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from markupsafe import Markup, escape

from motifsmith.model.motif import Value
from motifsmith.report.drawing import svg
from motifsmith.report.drawing.shapes import Shape

# The pixels that become a journal's single and double column, with text of over 6 points.
COLUMN, DOUBLE_COLUMN = 440, 900


@dataclass(frozen=True)
class Drawing:
    """`numbers` are what it shows: the titles of a table, and then its rows."""

    width: float
    height: float
    description: str
    shapes: Sequence[Shape]
    numbers: Sequence[Iterable[Value]] = ()

    def __html__(self) -> Markup:
        size = f'width="{self.width:g}" height="{self.height:g}" viewBox="0 0 {self.width:g} {self.height:g}"'
        content = svg.elements(self.shapes, on_page=True)
        return Markup(f'<svg {size} role="img" aria-label="{escape(self.description)}">{content}</svg>')
