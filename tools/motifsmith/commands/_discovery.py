"""What `discover`, `report` and `enrich` have in common."""

import logging
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from motifsmith.options.common import FolderOutput
from motifsmith.options.declare import Group, group
from motifsmith.options.families import GroupOptions
from motifsmith.options.figures import FIGURES, FigureOptions
from motifsmith.options.regions import GenomicInput
from motifsmith.options.report import ReportOptions
from motifsmith.options.settings import DataOptions, DescriptionSettings
from motifsmith.options.tool import PAGE, Output

if TYPE_CHECKING:
    from motifsmith.model.dataset import Dataset
    from motifsmith.model.groups import Groups
    from motifsmith.model.motif import MotifSet

log = logging.getLogger(__name__)


def _scores(options: Any, only_scores_tell: bool) -> object:
    return options.known and only_scores_tell and not GroupOptions.of(options).has_groups


def _model(options: Any, _: bool) -> object:
    """A model predicts one outcome, which groups do not have."""
    return options.train_model and not GroupOptions.of(options).has_groups


GENE_OUTPUTS = (Output("genes.tsv", when="annotation"), Output("site_genes.tsv", when="annotation"))
OUTPUTS = (
    *map(Output, ("motifs.json", "motifs.meme", "motifs.tsv", "sites.bed", PAGE)),
    *map(Output, ("spacings.tsv", "composites.meme")),
    *(Output(name, when="known") for name in ("known_enrichment.tsv", "families.tsv")),
    Output("score_bins.tsv", when=_scores),
    *(Output(name, when=_model) for name in ("model.json", "prediction.tsv", "prediction_curve.tsv")),
    *GENE_OUTPUTS,
    Output("logos.png", when="png"),
    FIGURES,
)


@group
class ResultOptions(FolderOutput, FigureOptions, ReportOptions, DescriptionSettings):
    """Output."""


def load(options: Group) -> tuple["Dataset", "Groups | None"]:
    """Read the data that a tool's options name, and their groups if they have any."""
    from motifsmith.inputs.groups import load_inputs

    labels = GroupOptions.of(options) if isinstance(options, GroupOptions) else None
    return load_inputs(DataOptions.of(options), GenomicInput.of(options), labels)


def prepare(options: ResultOptions, data: "Dataset") -> tuple["Dataset", "MotifSet | None"]:
    """Refuse now what would fail the report later, and read the known motifs."""
    from motifsmith.formats.regions.sites import check_genomic_names
    from motifsmith.inputs.motifs import known_of

    data = replace(data, genomic_names=data.genomic_names or options.genomic_names)
    if data.genomic_names:
        check_genomic_names(data.sequences)
    elif data.annotation:
        log.warning("the results name no genes: that takes --genomic-names, and names such as chr1:100-200")
    return data, known_of(options) if options.known else None
