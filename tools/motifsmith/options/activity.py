"""Options of `activity`."""

from pathlib import Path

from motifsmith.options.common import ThreadOptions
from motifsmith.options.declare import Group, group, option
from motifsmith.options.families import FamilyOptions


@group
class MatrixInput(Group):
    """Matrix."""

    matrix: Path | None = option(
        default=None,
        metavar="TABLE",
        help="peaks or genes by samples or cells: a table, featureCounts' output, 10x's folder or its matrix.mtx, or "
        ".h5ad. Without it, the input is the matrix, and its rows name places or genes of the genome",
    )
    features: Path | None = option(
        default=None, metavar="TSV", help="the names of Matrix Market's rows, where they do not lie beside it"
    )
    barcodes: Path | None = option(
        default=None, metavar="TSV", help="the names of Matrix Market's columns, where they do not lie beside it"
    )
    groups: Path | None = option(
        default=None,
        metavar="TSV",
        help="a table with a label for each sample or cell, by name, to test which families differ among the groups",
    )
    group_column: str | None = option(
        default=None,
        metavar="NAME",
        help="the column of the groups' table that holds the labels, by its title or its number from 1",
    )


@group
class ValueOptions(Group):
    """Matrix."""

    values: str = option(
        default="auto",
        choices=("auto", "counts", "logs"),
        help="what the matrix holds: counts, which may be normalised, or logarithms. auto takes it for logarithms if "
        "a value is negative, or if there are fractions and nothing reaches 25",
    )


@group
class ActivitySettings(ValueOptions, FamilyOptions, ThreadOptions):
    """Matrix."""
