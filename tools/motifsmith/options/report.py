"""Options of the report."""

from pathlib import Path

from motifsmith.options.common import GENOMIC_NAMES_HELP
from motifsmith.options.declare import Group, group, option

KNOWN_HELP = "known motifs to compare with: a motif file, 'jaspar', or a group of it such as 'jaspar:vertebrates'"


def names_jaspar(known: Path) -> bool:
    """Whether a value of `--known` means the JASPAR database. A file of that name comes first."""
    return str(known).lower().partition(":")[0] == "jaspar" and not known.is_file()


@group
class KnownChoice(Group):
    """Input."""

    known_id: tuple[str, ...] = option(
        default=(), metavar="NAME", help="use only the known motifs with this identifier, name or factor"
    )


@group
class KnownInput(KnownChoice):
    """Input."""

    known: Path = option(metavar="FILE", help=KNOWN_HELP)


@group
class KnownOptions(KnownChoice):
    """Report."""

    known: Path | None = option(default=None, metavar="FILE", help=KNOWN_HELP)


@group
class ReportOptions(KnownOptions):
    """Report."""

    genomic_names: bool = option(default=False, help=GENOMIC_NAMES_HELP)
    png: bool = option(default=False, help="also draw the logos in logos.png, for viewers that do not show HTML")
