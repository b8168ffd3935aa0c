"""Merge motifs into families, each with one matrix and a name: those of many samples or programs, or a database."""

import logging
from pathlib import Path
from typing import TYPE_CHECKING

from motifsmith.options.common import MOTIFS_HELP, FolderOutput, StrandOptions, ThreadOptions
from motifsmith.options.declare import Group, group, option
from motifsmith.options.families import FamilyOptions
from motifsmith.options.report import KnownOptions

if TYPE_CHECKING:
    from motifsmith.matching.families import Family

log = logging.getLogger(__name__)

WRITES = ("families.meme", "members.tsv", "report.html")


@group
class MotifFiles(Group):
    """Input."""

    motifs: tuple[Path, ...] = option(positional=True, metavar="MOTIFS", help=MOTIFS_HELP)


@group
class Options(MotifFiles, StrandOptions, FamilyOptions, KnownOptions, FolderOutput, ThreadOptions):
    """Input."""


def run(options: Options) -> list["Family"]:
    from motifsmith.files.output import one_at_a_time
    from motifsmith.inputs.known import load_known
    from motifsmith.inputs.motif_files import load_together
    from motifsmith.matching.families import find_families, named_after
    from motifsmith.report.families.results import write_families

    motifs, sources = load_together(options.motifs)
    known = load_known(options.known) if options.known else None
    rna = options.rna or motifs.rna
    both_strands = options.both_strands and not rna
    families = find_families(motifs.motifs, both_strands, rna, options.family_similarity, options.threads)
    if known:
        families = named_after(families, known.motifs)
    with one_at_a_time(options.output):
        write_families(options.output, families, sources, rna, both_strands)
    log.info("%d motifs form %d families; open %s", len(motifs.motifs), len(families), options.output / "report.html")
    return families
