"""The tables of results: a line for each motif, and a line for each match with a known motif."""

import itertools
import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from motifsmith.formats.tables.table import write_table
from motifsmith.model.motif import Motif, Table, Value, format_from_log, other_strand
from motifsmith.report.captions import printed

if TYPE_CHECKING:
    from motifsmith.analyses.findings import Finding
    from motifsmith.matching.compare import Match

_DIGITS = 3
_MOTIF_COLUMNS = (
    "id name consensus width e_value status reported sites sequences_with_site share expected_share control_share "
    "known_id known_name known_e_value known_similarity family factors support"
)
_MATCH_COLUMNS = (
    "query target target_name p_value e_value similarity offset strand overlap query_consensus target_consensus"
)


def file_name(table: Table) -> str:
    """A table of motifs.json is never written over motifs.tsv."""
    return f"{table.name}_table.tsv" if table.name.lower() == "motifs" else f"{table.name}.tsv"


def write_result_table(path: Path, table: Table) -> None:
    table = printed(table)
    write_table(path, table.columns, table.rows)


def motif_row(finding: "Finding", rna: bool) -> dict[str, Value]:
    """The keys are the columns of motifs.tsv, and `log_e_value`. No number is rounded."""
    motif, bound = finding.motif, finding.occurrences[0]
    evalue = None if motif.log_evalue is None else math.exp(min(motif.log_evalue, 700))
    row: list[Value] = [motif.id, motif.name, motif.consensus(rna), motif.width, evalue, finding.status]
    row += ["yes" if finding.reported else "no", len(finding.called.sites), bound.n_with_site]
    row += [bound.share, finding.called.expected_share, finding.control_share]
    known = [[each.target.id, each.target.name, each.e_value, each.similarity] for each in finding.matches]
    row += [*next(iter(known), [None] * 4), motif.family, ", ".join(motif.factors or ()) or None]
    row += [",".join(finding.support.kinds) or "none"]
    return {**dict(itertools.zip_longest(_MOTIF_COLUMNS.split(), row)), "log_e_value": motif.log_evalue}


def write_motif_table(path: Path, findings: Sequence["Finding"], rna: bool) -> None:
    rows = [motif_row(each, rna) for each in findings]
    for row, finding in zip(rows, findings, strict=True):
        if finding.motif.log_evalue is not None:
            row["e_value"] = format_from_log(finding.motif.log_evalue)
    columns = _MOTIF_COLUMNS.split()
    write_table(path, columns, [[row[column] for column in columns] for row in rows], _DIGITS)


def _match_row(query: Motif, match: "Match", rna: bool) -> list[Value]:
    target = match.target
    as_aligned = Motif(probabilities=other_strand(target.probabilities)) if match.reverse else target
    row: list[Value] = [query.id, target.id, target.name, match.p_value, match.e_value, match.similarity]
    row += [match.offset, "-" if match.reverse else "+", match.overlap]
    return [*row, query.consensus(rna), as_aligned.consensus(rna)]


def write_match_table(path: Path, matches: Mapping[Motif, Sequence["Match"]], rna: bool) -> None:
    rows = [_match_row(query, match, rna) for query, found in matches.items() for match in found]
    write_table(path, _MATCH_COLUMNS.split(), rows, _DIGITS)
