"""The three kinds of pair as tables, which hold unrounded numbers."""

from motifsmith.model.motif import Table
from motifsmith.model.spacing import FixedGap, Spacings

_NAMES = ("first_name", "second_name")


def pattern(pair: FixedGap, rna: bool) -> str:
    """Spell the two cores and the bases between them, as in CTG-9-GATAA."""
    return f"{pair.cores[0].consensus(rna)}-{pair.gap + pair.margin}-{pair.cores[1].consensus(rna)}"


def fixed_table(result: Spacings) -> Table:
    columns = "first second gap orientation log_e_value sequences expected pattern composite explained_by"
    rows = [
        [
            *(pair.first.id, pair.second.id, pair.gap, pair.orientation, pair.log_evalue),
            *(pair.sequences, pair.expected, pattern(pair, result.rna)),
            pair.composite.id if pair.composite and pair.significant else None,
            None if pair.explained_by is None else pair.explained_by + 1,
            *(pair.first.name, pair.second.name),
        ]
        for pair in result.fixed
    ]
    return Table("spacings", (*columns.split(), *_NAMES), rows)


def periodic_table(result: Spacings) -> Table:
    rows = [
        (p.first.id, p.second.id, p.orientation, p.log_evalue, p.amplitude, p.phase, p.first.name, p.second.name)
        for p in result.periodic
    ]
    return Table("periodicity", ("first", "second", "orientation", "log_e_value", "amplitude", "phase", *_NAMES), rows)


def cooccurrence_table(result: Spacings) -> Table:
    rows = [
        (p.first.id, p.second.id, p.log_evalue, p.sequences, p.expected, p.first.name, p.second.name)
        for p in result.cooccurring
    ]
    return Table("cooccurrence", ("first", "second", "log_e_value", "sequences", "expected", *_NAMES), rows)
