"""Merge motifs into families, each with one matrix and a name: those of many samples or programs, or a database."""

import logging
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from motifsmith.options.common import MOTIFS_HELP, FolderOutput, MotifChoice, StrandOptions, ThreadOptions
from motifsmith.options.declare import Group, group, option
from motifsmith.options.families import FamilyOptions
from motifsmith.options.figures import FIGURES, FigureOptions
from motifsmith.options.genes import ExpressedOptions
from motifsmith.options.report import KnownOptions
from motifsmith.options.tool import PAGE, USE, Example, Output, Tool

if TYPE_CHECKING:
    from motifsmith.analyses.clustering import Clustering

log = logging.getLogger(__name__)


@group
class MotifFiles(Group):
    """Input."""

    motifs: tuple[Path, ...] = option(positional=True, metavar="MOTIFS", help=MOTIFS_HELP)


@group
class Options(
    MotifFiles,
    MotifChoice,
    StrandOptions,
    FamilyOptions,
    KnownOptions,
    ExpressedOptions,
    FolderOutput,
    FigureOptions,
    ThreadOptions,
):
    """Input."""


TOOL = Tool(
    USE,
    usage=["liver/motifs.meme heart/motifs.meme --known jaspar:vertebrates -o families"],
    outputs=[*map(Output, ("families.meme", "members.tsv", PAGE)), FIGURES],
    examples=[Example({"motifs": ["motifs.meme", "motifs.meme"]})],
)


def analyse(options: Options) -> "Clustering":
    from motifsmith.analyses.clustering import cluster
    from motifsmith.inputs.motifs import known_of, load_together

    motifs, sources = load_together(options.motifs, options.motif_id)
    known, rna = known_of(options, motifs.rna) if options.known else None, options.rna or motifs.rna
    motifs = replace(motifs, rna=rna, both_strands=options.both_strands and not rna)
    return cluster(motifs, sources, known, options.family_similarity, options.threads)


def write(options: Options, result: "Clustering") -> None:
    from motifsmith.report.families.results import write_families

    write_families(options.output, result, options)
    log.info("%d motifs form %d families; open %s", len(result.sources), len(result.families), options.output / PAGE)


def figures(result: "Clustering") -> Iterable[Any]:
    from motifsmith.report.families.results import family_figures

    return family_figures(result)
