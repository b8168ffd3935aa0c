"""The page and the table across samples."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

import jinja2

from motifsmith import __version__, report
from motifsmith.files.output import write_text
from motifsmith.formats.motifs.any_format import read_motifs
from motifsmith.formats.tables.table import read_table, write_table
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.report import logo, numbers

_MOST_SHOWN = 3


@dataclass(frozen=True)
class Result:
    """One sample's. `rows` are those of its motifs.tsv, one for each motif."""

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
    cells = read_table(table, ("id", "consensus", "reported"))
    columns = cells.header or ()
    rows = [dict(zip(columns, row, strict=True)) for row in cells.rows]
    return Result(name, description, read_motifs(motifs), columns, rows)


def write_summary(results: Sequence[Result], page: Path, table: Path) -> None:
    """The table has a row for each reported motif, and one of NA for a sample without any."""
    columns = results[0].columns
    rows = [
        [each.name, each.motifs.method, *(row.get(column) for column in columns)]
        for each in results
        for row in [row for _, row in each.reported] or [{}]
    ]
    write_table(table, ["sample", "method", *columns], rows)
    folders = [Path(__file__).parent, Path(report.__file__).with_name("templates")]
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(folders), autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True
    )
    template = environment.get_template("summary.html")
    write_text(
        page, template.render(results=results, logo=logo, numbers=numbers, most=_MOST_SHOWN, version=__version__)
    )
