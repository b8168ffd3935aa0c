"""What the API gives back. A table is a list of rows or a dictionary of columns, as `pandas.DataFrame` takes."""

import dataclasses
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from motifsmith.analyses.discovery import Discovery
from motifsmith.analyses.enrichment import Enrichment
from motifsmith.analyses.findings import Finding
from motifsmith.api.model import Model
from motifsmith.core.types import Floats
from motifsmith.formats.regions.site_rows import SiteRows, site_rows
from motifsmith.matching.compare import Match
from motifsmith.model.motif import Motif, MotifSet, Table
from motifsmith.model.spacing import Spacings
from motifsmith.report import numbers
from motifsmith.report.notebook import logo_table
from motifsmith.report.pairs.tables import cooccurrence_table, fixed_table, pattern, periodic_table
from motifsmith.report.tables import motif_row

Rows = list[dict[str, Any]]


class Site(NamedTuple):
    """`start` and `end` are 0-based and half-open on either strand. `text` reads along the site's own strand."""

    motif: str
    sequence: str
    start: int
    end: int
    strand: str
    score: float
    p_value: float | None
    q_value: float | None
    text: str


class Family(NamedTuple):
    """`matrix` is the mean of the `members`, of which the most typical comes first."""

    name: str
    matrix: Motif
    members: tuple[Motif, ...]

    def __repr__(self) -> str:
        return f"<Family {self.name} of {numbers.counted(len(self.members), 'motif')}>"


class Scores(NamedTuple):
    """values[i, j] is that of sequences[i] and motifs[j]; NaN where the sequence has no window."""

    sequences: list[str]
    motifs: list[str]
    values: Floats

    @property
    def table(self) -> dict[str, Any]:
        return {"sequence": self.sequences, **dict(zip(self.motifs, self.values.T, strict=True))}

    def __repr__(self) -> str:
        return f"<Scores, {len(self.sequences):,} sequences × {len(self.motifs):,} motifs>"


def sites_in(rows: SiteRows, motifs: MotifSet, in_genome: bool) -> Iterator[Site]:
    rows = rows.in_genome() if in_genome and len(rows.starts) else rows
    for i, letters in enumerate(rows.bases):
        yield Site(
            motifs.motifs[rows.motifs[i]].id,
            rows.names[rows.sequences[i]],
            int(rows.starts[i]),
            int(rows.ends[i]),
            "-" if rows.reverse[i] else "+",
            float(rows.scores[i]),
            None if rows.p_values is None else float(rows.p_values[i]),
            None if rows.q_values is None else float(rows.q_values[i]),
            letters.tobytes().rstrip(b"\0").decode(),
        )


def records(table: Table) -> Rows:
    """Each column `log_X` also gives X itself."""
    logs = [column for column in table.columns if column.startswith("log_")]
    rows: Rows = [dict(zip(table.columns, row, strict=True)) for row in table.rows]
    return [
        {key.removeprefix("log_"): math.exp(v) if key in logs and v is not None else v for key, v in row.items()} | row
        for row in rows
    ]


class Pairs(Rows):
    """The rows of spacings.tsv, with the tables `periodicity` and `cooccurrence`, and the matrices `composites`."""

    def __init__(self, analysis: Spacings) -> None:
        super().__init__(records(fixed_table(analysis)))
        self.periodicity, self.cooccurrence = records(periodic_table(analysis)), records(cooccurrence_table(analysis))
        self.composites, self._analysis = analysis.composites, analysis

    def __repr__(self) -> str:
        return f"<Pairs: {numbers.counted(len(self), 'row')}, {numbers.counted(len(self.composites), 'composite')}>"

    def _repr_html_(self) -> str:
        rna = self._analysis.rna
        rows = [
            (each.composite, (pattern(each, rna), each.sequences, numbers.evalue(each.log_evalue)))
            for each in self._analysis.fixed
            if each.significant and each.composite
        ]
        return logo_table(("pair", "sequences", "E-value"), rows, rna)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class FoundMotifs(MotifSet):
    """The motifs that `discover` reports, with their sites, their known matches and the search's other tables."""

    _analysis: Discovery

    @classmethod
    def of(cls, analysis: Discovery) -> Self:
        members = {field.name: getattr(analysis.reported, field.name) for field in dataclasses.fields(MotifSet)}
        return cls(**members, _analysis=analysis)

    @property
    def _findings(self) -> list[Finding]:
        return [each for each in self._analysis.findings if any(each.motif.id == own.id for own in self)]

    @property
    def table(self) -> Rows:
        return [motif_row(each, self.rna) for each in self._findings]

    @property
    def matches(self) -> dict[str, list[Match]]:
        return {each.motif.id: list(each.matches) for each in self._findings}

    @property
    def near_misses(self) -> list[Motif]:
        return [each.motif for each in self._analysis.findings if not each.reported]

    @property
    def pairs(self) -> Pairs:
        return Pairs(self._analysis.pairs)

    @property
    def other_tables(self) -> dict[str, Rows]:
        return {table.name: records(table) for table in self.tables}

    @property
    def model(self) -> Model | None:
        return Model(self._analysis.model) if self._analysis.model else None

    @property
    def sites(self) -> list[Site]:
        data, found = self._analysis.data, list[Site]()
        for each in self._findings:
            own, alone = each.called.sites, MotifSet(motifs=[each.motif], rna=self.rna)
            rows = site_rows(data.sequences, alone, 0 * own.positions, own.positions, own.reverse, own.scores)
            found += sites_in(dataclasses.replace(rows, p_values=each.called.p_values), alone, data.genomic_names)
        return found

    def _repr_html_(self) -> str:
        rows = [
            (f.motif, [f.motif.id, _evalue(f.motif), numbers.percent(f.occurrences[0].share), f.motif.family])
            for f in self._findings
        ]
        return logo_table(("motif", "E-value", "with a site", "family"), rows, self.rna)


class EnrichedFamilies(Rows):
    """The rows of families.tsv. `motifs` and `score_bins` are the other tables, and `enriched` the leading matrices."""

    def __init__(self, analysis: Enrichment) -> None:
        super().__init__(records(analysis.tests.families))
        self.motifs, self.enriched, self._known = records(analysis.tests.motifs), analysis.enriched, analysis.known
        self.score_bins = records(analysis.tests.bins) if analysis.tests.bins else []

    def __repr__(self) -> str:
        return f"<EnrichedFamilies: {numbers.counted(len(self), 'row')}, {len(self.enriched)} enriched>"

    def _repr_html_(self) -> str:
        matrices, columns = (
            {motif.id: motif for motif in self._known},
            ("group", "family", "effect", "q_value", "share"),
        )
        ranked = sorted(self, key=lambda row: (row["effect"] <= 0, row["explained_by"] is not None, row["log_p_value"]))
        return logo_table(columns, [(matrices[r["motif"]], [r[c] for c in columns]) for r in ranked], self._known.rna)


class Families(list[Family]):
    """The families of `cluster`, the largest first."""

    rna = False

    @property
    def table(self) -> Rows:
        return [{"family": each.name, "motif": m.id, "name": m.name} for each in self for m in each.members]

    def __repr__(self) -> str:
        return f"<Families, {len(self)} in all: {', '.join(each.name for each in self[:5])}{', …' * (len(self) > 5)}>"

    def _repr_html_(self) -> str:
        return logo_table(("family", "members"), [(f.matrix, [f.name, len(f.members)]) for f in self], self.rna)


def _evalue(motif: Motif) -> str | None:
    return None if motif.log_evalue is None else numbers.evalue(motif.log_evalue)


def _motifs_html(motifs: MotifSet) -> str:
    return logo_table(("motif", "name", "E-value"), [(m, [m.id, m.name, _evalue(m)]) for m in motifs], motifs.rna)


# The types of `model` know nothing of drawing, and a notebook meets them only through the API.
MotifSet._repr_html_ = _motifs_html  # type: ignore[attr-defined]
Motif._repr_html_ = lambda motif: _motifs_html(MotifSet(motifs=[motif]))  # type: ignore[attr-defined]
