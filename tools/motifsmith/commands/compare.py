"""Find the known motifs nearest to each of yours, with offset, strand and p-value."""

import logging
from pathlib import Path

from motifsmith.options.common import MOTIFS_HELP, FileOutput, MotifChoice, StrandOptions
from motifsmith.options.declare import Group, group, option
from motifsmith.options.report import KNOWN_HELP, KnownChoice
from motifsmith.options.tool import USE, Example, Tool

log = logging.getLogger(__name__)


@group
class CompareInput(Group):
    """Input."""

    motifs: Path = option(positional=True, metavar="MOTIFS", help=MOTIFS_HELP)
    known: Path = option(metavar="FILE", help=KNOWN_HELP)


@group
class MatchOptions(Group):
    """Output."""

    n_matches: int = option(default=5, low=1, help="known motifs to list for each of yours")


@group
class Options(CompareInput, MotifChoice, KnownChoice, StrandOptions, MatchOptions, FileOutput):
    """Input."""


TOOL = Tool(
    USE,
    usage=["results/motifs.meme --known jaspar:vertebrates"],
    examples=[Example({"motifs": "motifs.meme", "known": "motifs.meme"})],
)


def run(options: Options) -> None:
    from motifsmith.inputs.motifs import known_of, load_motifs
    from motifsmith.matching.compare import KnownMotifs
    from motifsmith.report.tables import write_match_table

    queries = load_motifs(options.motifs, options.motif_id)
    rna = options.rna or queries.rna
    known = KnownMotifs(known_of(options, rna).motifs, options.both_strands and not rna)
    matches = {query: known.nearest(query, options.n_matches) for query in queries.motifs}
    if unmatched := [query.id for query, found in matches.items() if not found]:
        log.warning("%d motif(s), such as %s, have nothing in common with any known one", len(unmatched), unmatched[0])
    write_match_table(options.output, matches, rna)
