"""Find motifs and their sites, and write a report: the whole pipeline in one process.

With --genome, the input and the controls may be peaks, reads or coverage in place of FASTA.
With --annotation too, they may be lists or tables of genes.
With --groups, each group is searched against the others, and the motifs are merged into one list.
"""

import logging
from dataclasses import replace
from typing import TYPE_CHECKING

from motifsmith.commands import _results
from motifsmith.commands._stage import announce_search
from motifsmith.errors import UsageError
from motifsmith.options.declare import group, option
from motifsmith.options.families import GroupOptions
from motifsmith.options.files import RepeatOptions
from motifsmith.options.regions import RegionOptions
from motifsmith.options.report import RESULT_FILES
from motifsmith.options.settings import DataOptions, Settings

if TYPE_CHECKING:
    from motifsmith.model.background import Background
    from motifsmith.model.dataset import Dataset
    from motifsmith.model.groups import Groups
    from motifsmith.model.motif import MotifSet

log = logging.getLogger(__name__)

WRITES = (*RESULT_FILES, "run.json")


@group
class Options(DataOptions, Settings, GroupOptions, RegionOptions, _results.ResultOptions, RepeatOptions):
    """Input."""

    mask: bool = option(default=True, help="hide repeats and copies from the search, as the tool `mask` does")

    def __post_init__(self) -> None:
        super().__post_init__()
        per_sequence = [name for name in ("prior", "orthologs", "contrast") if getattr(self, name)]
        if self.has_groups and per_sequence:
            raise UsageError(
                f"--{per_sequence[0]} does not go with groups, each of which is searched against the others"
            )
        if self.has_groups and self.method == "cermit":
            raise UsageError("--method cermit follows scores, and cannot set groups against each other")

    @property
    def as_read(self) -> "Options":
        """With what the method implies for the reading of its input."""
        filters = self.as_published and self.method == "cermit" and self.is_genomic
        return replace(self, read_filters=True) if filters else self


def _search(data: "Dataset", options: Options) -> tuple["MotifSet", "Background"]:
    from motifsmith import pipeline

    settings = Settings.of(options)
    searched = pipeline.masked(data, options.threads) if options.mask else data
    pipeline.warn_of_much_masking(data.sequences, searched.sequences)
    searched = pipeline.with_background(searched, options, options.method, options.threads)
    motifs = pipeline.fitted(searched, pipeline.search(searched, settings, progress=True), settings)
    motifs = pipeline.assess(searched, motifs, settings)
    return replace(motifs, searched=searched.digests), searched.background


def _search_groups(data: "Dataset", groups: "Groups", options: Options) -> tuple["MotifSet", "Background"]:
    from motifsmith import pipeline
    from motifsmith.markers import find_markers

    if options.scores or options.score_column:
        log.warning("the search goes by the groups; the scores are only shown in the report")
    pipeline.announce_threads(options.threads)
    data = pipeline.with_background(data, options, options.method, options.threads)
    found = find_markers(
        data, groups, lambda each: _search(each, options)[0], options.n_motifs, options.family_similarity
    )
    return found, data.background


def run(options: Options) -> None:
    from motifsmith.files.output import one_at_a_time
    from motifsmith.formats.run_record import write_run_record

    data, groups, genomic_names = _results.load(options.as_read)
    reporting = replace(options, genomic_names=options.genomic_names or genomic_names)
    known = _results.prepare(reporting, data)
    if not groups:
        announce_search(data, Settings.of(options))
    motifs, background = _search_groups(data, groups, options) if groups else _search(data, options)
    with one_at_a_time(options.output):
        # Sites are reported in all the sequence, copies and repeats included.
        _results.write(reporting, replace(data, background=background), motifs, known, groups)
        write_run_record(options.output / "run.json", options, data.understood)
    untested = bool(motifs.motifs) and all(motif.log_evalue is None for motif in motifs.motifs)
    names = ", ".join(motif.name for motif in motifs.motifs if untested or motif.significant)
    kind = "motifs, not tested for significance" if untested else "significant motifs"
    log.info("%s: %s; open %s", kind, names or "none", options.output / "report.html")
