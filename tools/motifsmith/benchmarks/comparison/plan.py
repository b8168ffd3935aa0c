"""The benchmark's config as runs, and where the files of each lie."""

import json
import shlex
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from motifsmith.accuracy.cases import Case, find_cases, simulated_files
from motifsmith.benchmarks.comparison.manifest import Source, read_manifest
from motifsmith.benchmarks.comparison.recipes import Recipe, recipes_of
from motifsmith.benchmarks.comparison.templates import check_template
from motifsmith.errors import UsageError
from motifsmith.options.simulate import USUAL_NAME

_DISCOVER = (
    "{python} -m motifsmith discover {sequences} -o {folder} --seed {seed} --threads {threads}"
    " [--control {control}] [--scores {scores}] [--n-motifs {n_motifs}]"
)


@dataclass(frozen=True, kw_only=True)
class DataSet:
    """An entry of `datasets`; the schema describes the fields."""

    simulate: str | None = None
    folder: str | None = None
    draw: Mapping[str, Any] | None = None
    evidence: tuple[str, ...] = ("control",)
    n_motifs: int | None = 1
    rna: bool = False


@dataclass(frozen=True, kw_only=True)
class Method:
    """An entry of `methods`; the schema describes the fields."""

    discover: str | None = None
    command: str | None = None
    may_fail: bool = False
    needs: str | None = None

    @property
    def template(self) -> str:
        return self.command or f"{_DISCOVER} {self.discover}"


class Run(NamedTuple):
    dataset: str
    method: str
    seed: int
    case: str


class Plan:
    """`config` has passed the schema, and everything is written under `root`."""

    def __init__(self, config: Mapping[str, Any], root: str | Path) -> None:
        self.config, self.root = config, Path(root)
        self.datasets = {name: DataSet(**each) for name, each in config.get("datasets", {}).items()}
        self.methods = {name: Method(**each) for name, each in config.get("methods", {}).items()}
        self.seeds: list[int] = config.get("seeds", [1])
        self.threads: int = config.get("threads", 1)
        self.experiments = {label: each or {} for label, each in config.get("experiments", {}).items()}
        self.sources: Mapping[str, Any] = config.get("sources", {})
        self.mirror: str = self.sources.get("mirror") or ""
        self.database = Path(config["database"]) if "database" in config else None
        for name, method in self.methods.items():
            try:
                check_template(method.template)
            except UsageError as error:
                raise UsageError(f"the method {name}: {error}") from error

    @cached_property
    def samples(self) -> dict[str, dict[str, Source]]:
        if not self.sources:
            raise UsageError("the benchmark's config needs `sources` to draw sets from")
        return read_manifest(Path(self.sources["manifest"]))

    @cached_property
    def recipes(self) -> dict[str, dict[str, Recipe]]:
        """For each data set that is drawn from public files, the recipes of its sets by name."""
        known, downloads = self.sources.get("known", {}), self.root / "downloads"
        draws = {name: each.draw for name, each in self.datasets.items() if each.draw}
        return {name: recipes_of(draw, self.samples, known, downloads) for name, draw in draws.items()}

    def drawn_folder(self, dataset: str) -> Path:
        return self.root / "sets" / dataset

    @cached_property
    def own_cases(self) -> dict[str, dict[str, Case]]:
        """For each data set that is a folder, or is drawn into one, its cases by name."""
        folders = {name: Path(each.folder) for name, each in self.datasets.items() if each.folder}
        cases = {name: {case.name: case for case in find_cases(folder)} for name, folder in folders.items()}
        for dataset, recipes in self.recipes.items():
            cases[dataset] = {name: recipe.case(self.drawn_folder(dataset)) for name, recipe in recipes.items()}
        return cases

    def downloads(self, dataset: str | None = None) -> list[str]:
        """Give the files that one data set is drawn from, or that any is."""
        recipes = [each for name in self.recipes if dataset in (None, name) for each in self.recipes[name].values()]
        return sorted({path for recipe in recipes for files in recipe.files.values() for path in files.values()})

    def download_job(self, file: str) -> str:
        for source in (source for roles in self.samples.values() for source in roles.values()):
            if source.file == file:
                return json.dumps(source._asdict())
        raise UsageError(f"the manifest has no file {file}")

    def draw_job(self, dataset: str) -> str:
        return json.dumps([vars(recipe) for recipe in self.recipes[dataset].values()])

    def runs(self, dataset: str, method: str) -> Iterator[Run]:
        for seed in self.seeds:
            yield from (Run(dataset, method, seed, case) for case in self.own_cases.get(dataset, [USUAL_NAME]))

    def case(self, run: Run) -> Case:
        """The run's files, without the evidence that its data set withholds."""
        if run.dataset in self.own_cases:
            case = self.own_cases[run.dataset][run.case]
        else:
            files = simulated_files(self.root / "simulated" / run.dataset / f"seed{run.seed}", run.case)
            case = Case(name=run.case, **files)
        withheld: dict[str, Any] = dict.fromkeys({"control", "scores"} - set(self.datasets[run.dataset].evidence))
        return replace(case, **withheld)

    def folder(self, run: Run) -> Path:
        return self.root / "runs" / run.dataset / run.method / f"seed{run.seed}" / run.case

    def simulation_arguments(self, dataset: str) -> list[str]:
        try:
            return shlex.split(self.datasets[dataset].simulate or "") + ["--rna"] * self.datasets[dataset].rna
        except ValueError as error:
            raise UsageError(f"the data set {dataset}: {error} in `simulate`") from error

    def search_inputs(self, run: Run) -> list[Path]:
        if run.dataset in self.recipes:
            return [self.drawn_folder(run.dataset)]
        case = self.case(run)
        return [path for path in (case.sequences, case.control, case.scores) if path]

    def search_job(self, run: Run) -> str:
        """All that a search depends on, as JSON for `search.Search`. Snakemake repeats a run when this changes."""
        case, dataset, method = self.case(run), self.datasets[run.dataset], self.methods[run.method]
        job = {
            "template": method.template + " --rna" * (dataset.rna and not method.command),
            "inputs": {role: getattr(case, role) for role in ("sequences", "control", "scores")},
            "values": {"n_motifs": dataset.n_motifs, "seed": run.seed, "alphabet": "rna" if dataset.rna else "dna"},
            "foreign": method.command is not None,
            "may_fail": method.may_fail,
        }
        return json.dumps(job, default=str)

    def first_run(self, dataset: str, method: str) -> Run:
        return next(self.runs(dataset, method))

    def warm_ups(self, run: Run) -> list[Path]:
        """Our own first run on a kind of data may compile kernels, so it is made once without being counted."""
        return [] if self.methods[run.method].command else [self.root / "warm-up" / run.dataset / run.method]

    def table_inputs(self) -> list[Path]:
        runs = [run for dataset in self.datasets for method in self.methods for run in self.runs(dataset, method)]
        answers = {path for run in runs if run.dataset not in self.recipes for path in self.case(run).files}
        return [*map(self.folder, runs), *map(self.drawn_folder, self.recipes), *sorted(answers)]

    def table_job(self) -> str:
        config = {key: value for key, value in self.config.items() if key != "experiments"}
        return json.dumps(config | ({"sources": {**self.sources, "mirror": None}} if self.sources else {}))

    def experiment_arguments(self, label: str) -> list[str]:
        """A label is an experiment's name, perhaps followed by a hyphen and more."""
        if label not in self.experiments:
            raise UsageError(f"the benchmark's config has no experiment {label}")
        settings = (f"{key}={json.dumps(value)}" for key, value in self.experiments[label].items())
        return [label.partition("-")[0], *settings]

    def targets(self) -> list[Path]:
        tables = [self.root / "accuracy.tsv"] if self.datasets else []
        return tables + [self.root / "experiments" / label for label in self.experiments]
