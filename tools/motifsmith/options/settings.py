"""The groups of options, joined as the pipeline needs them."""

from collections.abc import Sequence

from motifsmith.options.cermit import CermitOptions
from motifsmith.options.common import (
    BackgroundOptions,
    BoundOptions,
    ControlOptions,
    CountOptions,
    KeepRepeatOptions,
    SearchOptions,
    SeedOptions,
    SequenceInput,
    StrandOptions,
    ThreadOptions,
)
from motifsmith.options.declare import Group, group, option, spelt
from motifsmith.options.discrover import ContrastOptions, DiscroverOptions
from motifsmith.options.em import EmOptions
from motifsmith.options.families import FamilyOptions
from motifsmith.options.grisotto import GrisottoOptions
from motifsmith.options.priors import OrthologOptions, PriorOptions
from motifsmith.options.regions import CaseOptions
from motifsmith.options.scores import ScoreOptions
from motifsmith.options.significance import SignificanceOptions
from motifsmith.options.stages import NULL_RUNS
from motifsmith.options.xxmotif import XXmotifOptions


@group
class DataOptions(
    SequenceInput,
    StrandOptions,
    CaseOptions,
    ControlOptions,
    ContrastOptions,
    ScoreOptions,
    BoundOptions,
    PriorOptions,
    OrthologOptions,
    BackgroundOptions,
):
    """Input."""


METHOD_OPTIONS = {
    "xxmotif": XXmotifOptions,
    "em": EmOptions,
    "discrover": DiscroverOptions,
    "cermit": CermitOptions,
    "grisotto": GrisottoOptions,
}


@group
class Settings(
    SearchOptions,
    SignificanceOptions,
    XXmotifOptions,
    EmOptions,
    DiscroverOptions,
    CermitOptions,
    GrisottoOptions,
):
    """Search."""

    def recorded(self, earlier: Sequence[str] | None = None) -> list[str] | None:
        """Add the settings of a stage to those of the `earlier` ones, for the report."""
        words = (word for word in spelt(Settings, self) if not word.startswith("--method="))
        return sorted({*(earlier or ()), *words}) or None

    @property
    def n_null_runs(self) -> int:
        """As the user asked, or else the method's usual number."""
        return NULL_RUNS[self.method] if self.null_runs is None else self.null_runs


@group
class MaskOptions(Group):
    """Input."""

    mask: bool = option(default=True, help="hide repeats and copies from the search, as the tool `mask` does")


@group
class EnrichmentSettings(FamilyOptions, ThreadOptions, SeedOptions):
    """Families."""


@group
class DescriptionSettings(FamilyOptions, CountOptions, KeepRepeatOptions, ThreadOptions, SeedOptions):
    """Report."""

    train_model: bool = option(default=True, help="train a model that predicts binding, and write it as model.json")


@group
class DiscoverySettings(MaskOptions, BackgroundOptions, Settings, DescriptionSettings):
    """Search."""
