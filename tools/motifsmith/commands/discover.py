"""Find motifs and their sites, and write a report: the whole pipeline in one process.

With --genome, the input and the controls may be peaks, reads or coverage in place of FASTA.
"""

import logging
from dataclasses import replace

from motifsmith.commands import _results
from motifsmith.commands._stage import announce_search
from motifsmith.options.declare import group, option
from motifsmith.options.files import RepeatOptions
from motifsmith.options.regions import GenomicInput, RegionOptions
from motifsmith.options.report import RESULT_FILES
from motifsmith.options.settings import DataOptions, Settings

log = logging.getLogger(__name__)

WRITES = (*RESULT_FILES, "run.json")


@group
class Options(DataOptions, Settings, RegionOptions, _results.ResultOptions, RepeatOptions):
    """Input."""

    mask: bool = option(default=True, help="hide repeats and copies from the search, as the tool `mask` does")


def run(options: Options) -> None:
    from motifsmith import pipeline
    from motifsmith.files.output import one_at_a_time
    from motifsmith.formats.run_record import write_run_record
    from motifsmith.inputs.dataset import load_dataset, load_from_genome

    given, settings = DataOptions.of(options), Settings.of(options)
    if options.genome:
        data, genomic_names = load_from_genome(given, GenomicInput.of(options))
    else:
        data, genomic_names = load_dataset(given), False
    reporting = replace(options, genomic_names=options.genomic_names or genomic_names)
    known = _results.prepare(reporting, data)
    announce_search(data, settings)
    searched = pipeline.masked(data, options.threads) if options.mask else data
    pipeline.warn_of_much_masking(data.sequences, searched.sequences)
    searched = pipeline.with_background(searched, options, options.method, options.threads)
    motifs = pipeline.assess(searched, pipeline.search(searched, settings, progress=True), settings)
    motifs = replace(motifs, searched=searched.digests)
    with one_at_a_time(options.output):
        # Sites are reported in all the sequence, copies and repeats included.
        _results.write(reporting, replace(data, background=searched.background), motifs, known)
        write_run_record(options.output / "run.json", options)
    significant = [motif.name for motif in motifs.motifs if motif.significant]
    log.info("significant motifs: %s; open %s", ", ".join(significant) or "none", options.output / "report.html")
