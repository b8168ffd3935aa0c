"""Replace repeats, low complexity and copies of earlier sequence by N.

Masked are stretches of 50 bases or more that use only two letters or repeat a unit of up to 10 bases, and
stretches that are homologous to an earlier sequence of the file. Names and lengths stay as they are.
"""

import logging

from motifsmith.options.common import FileOutput, SequenceInput, StrandOptions
from motifsmith.options.declare import group
from motifsmith.options.regions import CaseOptions
from motifsmith.options.tool import PREPARE, Tool

log = logging.getLogger(__name__)


@group
class Options(SequenceInput, StrandOptions, CaseOptions, FileOutput):
    """Input."""


TOOL = Tool(PREPARE, usage=["peaks.fa -o masked.fa"])


def run(options: Options) -> None:
    from motifsmith.files.output import write_text
    from motifsmith.formats.sequences.fasta import read_sequences, write_sequences
    from motifsmith.inputs.dataset import NO_CONTROLS, holds_no_controls
    from motifsmith.inputs.notes import lower_case_note
    from motifsmith.prepare.mask import mask

    if holds_no_controls(options.sequences):
        write_text(options.output, NO_CONTROLS)
        return
    sequences = read_sequences(options.sequences, lower_as_n=options.mask_lower_case)
    if options.mask_lower_case:
        lower_case_note(options.sequences, [sequences])
    masked = mask(sequences, options.both_strands)
    write_sequences(options.output, masked, options.rna)
    log.info("masked %d of %d bases", (masked.codes != sequences.codes).sum(), sequences.lengths.sum())
