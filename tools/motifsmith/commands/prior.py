"""Turn what is known about where sites lie into a position-specific prior, in MEME's PSP format.

The sources are controls, orthologues, per-base tracks, the distance to the summit, and other priors.
Several are combined by their weighted geometric mean.
"""

from motifsmith.options.common import FileOutput, SequenceInput, StrandOptions
from motifsmith.options.declare import group
from motifsmith.options.priors import PriorSourceOptions
from motifsmith.options.tool import PREPARE, Example, Tool


@group
class Options(SequenceInput, StrandOptions, FileOutput, PriorSourceOptions):
    """Input."""


TOOL = Tool(
    PREPARE,
    usage=["promoters.fa --orthologs aligned.maf -o prior.psp"],
    common=["track", "orthologs"],
    examples=[Example({"control": "control.fa", "orthologs": "orthologs.fa"})],
)


def run(options: Options) -> None:
    from motifsmith.formats.sequences.fasta import read_sequences
    from motifsmith.formats.sequences.per_base import write_psp
    from motifsmith.inputs.prior_sources import load_sources
    from motifsmith.prepare.priors import combined

    sequences = read_sequences(options.sequences)
    priors = load_sources(options, sequences, options.both_strands)
    write_psp(options.output, combined(priors, sequences, options.width), sequences)
