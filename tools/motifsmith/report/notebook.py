"""Results as a notebook shows them: a short table with logos, which needs no style sheet."""

from collections.abc import Sequence

from markupsafe import Markup

from motifsmith.model.motif import Motif, Value
from motifsmith.report import logo, numbers

_MOST_ROWS = 20


def logo_table(columns: Sequence[str], rows: Sequence[tuple[Motif, Sequence[Value]]], rna: bool) -> str:
    """Each row has a motif's logo, and then its cells."""
    head = Markup().join(Markup("<th>{}</th>").format(title) for title in ("", *columns))
    body = Markup().join(
        Markup("<tr><td>{}</td>{}</tr>").format(
            logo.small_logo(motif, rna), Markup().join(Markup("<td>{}</td>").format(numbers.cell(c)) for c in cells)
        )
        for motif, cells in rows[:_MOST_ROWS]
    )
    more = f"The first {_MOST_ROWS} of {len(rows):,}." if len(rows) > _MOST_ROWS else "" if rows else "None."
    return str(Markup("{}<table><tr>{}</tr>{}</table>{}").format(logo.letter_definitions(), head, body, more))
