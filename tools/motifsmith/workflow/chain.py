"""The steps from a sample's files to its report, which together do what `discover` does in one process."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from pathlib import Path
from typing import Any

from motifsmith.errors import UsageError
from motifsmith.inputs.results.foresight import may_hold_groups
from motifsmith.inputs.scores import holds_scored_probes
from motifsmith.options.regions import GenomicInput
from motifsmith.options.scores import ScoreOptions
from motifsmith.options.stages import STAGES
from motifsmith.workflow.kinds import roles_of
from motifsmith.workflow.schema import OPTIONS, columns_of, result_of
from motifsmith.workflow.sheet import Sample
from motifsmith.workflow.step import Step, files_in, with_files

Values = Mapping[str, Any]

VARIANT_TOOL = "variant-effect"
_OF_REPORT = ("known", "known_id", "figures", "png", "family_similarity", "train_model")
_SEARCHED = ("sequences", "control", "contrast")


@dataclass(frozen=True)
class Chain:
    """The names of the files in `folder` are those that workflow/rules gives its outputs."""

    sample: Sample
    folder: Path
    most_null_jobs: int
    variant_jobs: int = 1
    most_group_jobs: int = 1

    @cached_property
    def _given(self) -> Values:
        return {name: getattr(self.sample.options, name) for name in OPTIONS if name != "threads"}

    @cached_property
    def _regions_written(self) -> Values:
        """The options that change once `regions` has cut the sequences and converted the scores."""
        options, folder = self.sample.options, self.folder / "regions"
        roles = roles_of(options)
        is_cut = roles.kind != "sequences"
        return {field.name: field.default for field in fields(ScoreOptions)} | {
            "sequences": folder / "sequences.fa",
            "control": tuple(folder / f"control_{number}.fa" for number in range(1, roles.n_control_sets + 1)),
            "scores": folder / "scores.tsv",
            "genomic_names": options.genomic_names or is_cut,
            "all_bound": options.all_bound or roles.all_bound,
        }

    @property
    def cut_controls(self) -> tuple[Path, ...]:
        return self._regions_written["control"]

    @cached_property
    def _unmasked(self) -> Values:
        options = self.sample.options
        if options.is_genomic:
            return {**self._given, **self._regions_written}
        # Masking keeps a table's sequences, and not the scores beside them.
        beside = not options.scores and holds_scored_probes(options.sequences)
        return {**self._given, "scores": options.sequences} if beside else self._given

    @property
    def only_scores_tell(self) -> bool:
        """What the `Dataset` of the report will say, unless the scores turn out to be all equal."""
        values = self._unmasked
        return bool(values["scores"] or values["score_column"]) and not (values["control"] or values["all_bound"])

    @cached_property
    def sets(self) -> Mapping[str, Path]:
        """The unmasked files of sequences, each once, by a name for its role."""
        names: dict[Path, str] = {}
        for key in _SEARCHED:
            for number, path in enumerate(files_in(OPTIONS[key], self._unmasked[key]), 1):
                names.setdefault(path, f"{key}_{number}" if OPTIONS[key].repeated else key)
        return {name: path for path, name in names.items()}

    @cached_property
    def _masked(self) -> Values:
        if not self.sample.options.mask:
            return self._unmasked
        moved = {path: self.folder / "masked" / f"{name}.fa" for name, path in self.sets.items()}
        return {**self._unmasked, **{key: with_files(OPTIONS[key], self._unmasked[key], moved) for key in _SEARCHED}}

    @property
    def _background(self) -> Values:
        return {"background": self.sample.options.background or self.folder / "background.txt", "order": None}

    @property
    def stages(self) -> tuple[str, ...]:
        return STAGES[self.sample.options.method]

    @property
    def null_jobs(self) -> int:
        return min(self.sample.options.n_null_runs, self.most_null_jobs)

    def _after(self, stage: str | None, tool: str, **more: Any) -> Step:
        motifs = {"motifs": self.folder / f"{stage}.json"} if stage else {}
        return Step(tool, {**self._masked, **self._background, **motifs, **more})

    @property
    def in_one_job(self) -> bool:
        """Only a search has stages, and the groups to search are known only once their table is read."""
        return self.sample.tool != Sample.tool or self.has_groups

    @cached_property
    def has_groups(self) -> bool:
        """An input may hold groups that no option speaks of."""
        return self.sample.options.has_groups or (
            not self.sample.motifs and may_hold_groups(GenomicInput.of(self.sample.options))
        )

    @property
    def result(self) -> str:
        """The file that stands for the sample among the workflow's targets."""
        return result_of(self.sample.tool)

    def _own(self, **more: Any) -> Step:
        options = columns_of(self.sample.tool).values()
        values = {each.name: getattr(self.sample.own, each.name) for each in options if each.name != "threads"}
        return Step(self.sample.tool, values | more)

    def whole(self) -> Step:
        """This gathers the shares of a large VCF."""
        parts = range(1, self.variant_jobs + 1) if self.variant_jobs > 1 else ()
        return self._own(variant_shares=tuple(self.folder / "shares" / str(part) / "share.bin" for part in parts))

    @property
    def group_jobs(self) -> int:
        """The number of groups is known beforehand only where each is a file."""
        if self.sample.tool != Sample.tool or not self.has_groups:
            return 1
        files = self.sample.options.more_sequences
        return min(1 + len(files), self.most_group_jobs) if files else self.most_group_jobs

    def gathering(self) -> Step:
        """This gathers the shares of the groups too. The rules of earlier releases make none, and call `whole`."""
        parts = range(1, self.group_jobs + 1) if self.group_jobs > 1 else ()
        shares = tuple(self.folder / "groups" / str(part) / "share.json" for part in parts)
        return Step(self.sample.tool, {**self.whole().values, "group_shares": shares})

    def group_share(self, part: str) -> Step:
        """The options of the report are left out, so that a change in them repeats no search."""
        values = self._own(group_share=f"{part}/{self.group_jobs}", expressed=self.regions().values["expressed"]).values
        return Step(self.sample.tool, {name: value for name, value in values.items() if name not in _OF_REPORT})

    def variant_share(self, part: str) -> Step:
        return self._own(variant_share=f"{part}/{self.variant_jobs}", figures=None)

    def regions(self) -> Step:
        options = self.sample.options
        expressed = options.expressed if options.annotation else None
        return Step("regions", {**self._given, "read_filters": options.as_read.read_filters, "expressed": expressed})

    def mask(self, name: str) -> Step:
        return Step("mask", {**self._unmasked, "sequences": self.sets[name]})

    def background_train(self) -> Step:
        return Step("background-train", self._masked)

    def stage(self, stage: str) -> Step:
        if self.sample.motifs:
            return Step("refine", {**self._masked, "method": "auto", "motifs": self.sample.motifs, "fit_only": True})
        return self._after((None, *self.stages)[self.stages.index(stage)], stage)

    def null_share(self, share: str) -> Step:
        return self._after(self.stages[-1], "significance", null_share=f"{share}/{self.null_jobs}")

    def significance(self) -> Step:
        shares = tuple(self.folder / "null" / f"{share}.json" for share in range(1, self.null_jobs + 1))
        return self._after(self.stages[-1], "significance", null_scores=shares)

    def report(self) -> Step:
        if self.in_one_job:
            raise UsageError(f"these rules are too old for the sample {self.sample.name}: run motifsmith init --update")
        last = "refine" if self.sample.motifs else "significance"
        return Step("report", {**self._unmasked, **self._background, "motifs": self.folder / f"{last}.json"})

    def report_with_notes(self) -> Step:
        """The rules of earlier releases write no notes, and call `report`."""
        notes = {"notes": self.folder / "regions" / "notes.txt"} if self.sample.options.is_genomic else {}
        return Step("report", {**self.report().values, **notes})
