import json
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from motifsmith.benchmarks.comparison.config import load_plan
from motifsmith.benchmarks.comparison.plan import Run
from motifsmith.benchmarks.comparison.search import Search, read_record, run_search
from motifsmith.benchmarks.comparison.templates import fill
from motifsmith.benchmarks.experiments._runner import experiment_names, load_experiment, parameters_of, run_experiment
from motifsmith.errors import DataError, UsageError
from samples import rows_of

ROOT = Path(__file__).parents[2]
SCHEMA = ROOT / "workflow" / "schemas" / "benchmark.schema.yaml"


def test_templates_quote_values_and_drop_optional_parts():
    template = "[ -s {sequences} ] && run [--n {control}] [--k {n_motifs}] | awk '{print $1}' ${seed}"
    values = {"sequences": "my set's.fa", "control": None, "n_motifs": 3}
    assert fill(template, values) == """[ -s 'my set'"'"'s.fa' ] && run  --k 3 | awk '{print $1}' ${seed}"""
    with pytest.raises(UsageError, match=r"needs \{control\}"):
        fill("run {control}", values)


def test_the_bundled_config_is_valid(motifsmith, tmp_path):
    plan = load_plan(ROOT / "config" / "benchmark.yaml", SCHEMA, tmp_path)
    assert plan.datasets
    for name in plan.datasets:
        motifsmith("simulate", "-o", tmp_path, *plan.simulation_arguments(name))


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ({}, "give datasets and methods, or experiments"),
        ({"datasets": {"a": {"simulate": ""}}}, "'methods' is a dependency"),
        ({"datasets": {"a": {}}, "methods": {"b": {"discover": ""}}}, "datasets.a: give either simulate or folder"),
        ({"datasets": {"a/b": {"simulate": ""}}, "methods": {"b": {"discover": ""}}}, "datasets: a name holds only"),
        ({"datasets": {"a": {"simulate": ""}}, "methods": {"b": {"command": "x {fasta}"}}}, "b: {fasta} is no place"),
        ({"datasets": {"a": {"simulate": ""}}, "methods": {"b": {"discover": "{x}"}}}, "b: {x} is no place"),
        ({"experiments": {"a": None}, "seed": [1]}, "'seed' was unexpected"),
    ],
)
def test_a_faulty_config_is_refused_in_one_line(config, message):
    with pytest.raises((DataError, UsageError), match=message):
        load_plan(config, SCHEMA, "results")


@pytest.mark.parametrize("name", ["my$sets/a", "sets/a`b`", "sets/{a}", 'sets/a"b'])
def test_paths_that_snakemake_would_interpret_are_refused(tmp_path, name):
    (tmp_path / name).parent.mkdir()
    for ending in ("fa", "meme"):
        (tmp_path / f"{name}.{ending}").write_text("x")
    config = {"datasets": {"mine": {"folder": str((tmp_path / name).parent)}}, "methods": {"m": {"discover": ""}}}
    with pytest.raises(DataError, match=r"datasets\.mine: Snakemake would not take the"):
        load_plan(config, SCHEMA, "results")


def test_a_finder_gets_only_the_evidence_named_and_never_the_answer(tmp_path):
    for name in ("a.fa.gz", "a.control.fa", "a.scores.tsv", "a.meme"):
        (tmp_path / name).write_text("x")
    config = {
        "datasets": {"mine": {"folder": str(tmp_path), "evidence": ["scores"]}},
        "methods": {"m": {"discover": ""}},
    }
    plan = load_plan(config, SCHEMA, "results")
    assert list(plan.runs("mine", "m")) == [Run("mine", "m", 1, "a")]
    inputs = json.loads(plan.search_job(Run("mine", "m", 1, "a")))["inputs"]
    assert inputs == {"sequences": f"{tmp_path}/a.fa.gz", "control": None, "scores": f"{tmp_path}/a.scores.tsv"}


def test_a_failed_run_stops_the_benchmark_unless_it_may_fail(tmp_path, capsys):
    job = {"template": "echo no luck; exit 3", "inputs": {}, "values": {}, "foreign": True}
    with pytest.raises(DataError, match="ended with status 3"):
        run_search(Search(**job), tmp_path, 1)
    assert "no luck" in capsys.readouterr().err
    run_search(Search(**job, may_fail=True), tmp_path, 1)
    assert read_record(tmp_path)[0] is True


def test_an_experiment_is_found_by_name_and_checks_its_parameters(motifsmith, tmp_path):
    for name in ("one", "two"):
        motifsmith("simulate", "-o", tmp_path, "--name", name, "--n-sequences", 60, "--word", "GATTACAG", "--share", 1)
    given = {
        "folder": str(tmp_path),
        "discover": "--method discrover --min-width 8 --max-width 8",
        "groups": ["*", "t*"],
    }
    run_experiment("known_sets", given, tmp_path / "out", 1)
    rows = rows_of(tmp_path / "out" / "accuracy.tsv")
    assert [(row["group"], row["sets"], row["first_right"]) for row in rows] == [("*", "2", "1"), ("t*", "1", "1")]
    for wrong, message in [
        ({}, "needs the parameter folder"),
        (given | {"rna": "no"}, "type bool"),
        ({"x": 1}, "no par"),
    ]:
        with pytest.raises(UsageError, match=message):
            run_experiment("known_sets", wrong, tmp_path / "out", 1)


def test_the_workflow_resumes_after_a_failure_and_repeats_its_accuracy_exactly(motifsmith, tmp_path):
    motifsmith("init", tmp_path)
    (tmp_path / "guess.jaspar").write_text(">guess\n0 9 0 0\n9 0 0 0\n0 0 9 0\n0 0 0 9\n")
    methods = {
        "ours": {"discover": "--method discrover --min-width 8 --max-width 8"},
        "guess": {"command": f"test -e {tmp_path}/mended && cp {tmp_path}/guess.jaspar {{motifs}}"},
    }
    datasets = {"easy": {"simulate": "--n-sequences 60 --word GATTACAG --share 1"}}
    (tmp_path / "b.yaml").write_text(yaml.safe_dump({"datasets": datasets, "methods": methods}))
    results = tmp_path / "results" / "benchmark"

    def snakemake(*options):
        command = [sys.executable, "-m", "snakemake", "benchmark", "-c1", *options, "--config", "benchmark=b.yaml"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    assert snakemake("--keep-going").returncode
    record = results / "runs" / "easy" / "ours" / "seed1" / "simulated" / "cost.json"
    first_cost = record.read_text()
    (tmp_path / "mended").touch()
    resumed = snakemake()
    assert resumed.returncode == 0, resumed.stderr
    assert record.read_text() == first_cost
    guess, ours = rows_of(results / "accuracy.tsv")
    assert (guess["first_right"], ours["first_right"]) == ("0", "1")
    assert float(ours["nCC"]) > 0.9 > float(guess["nCC"])
    assert all(float(row["peak_mib"]) > 0 for row in rows_of(results / "cost.tsv"))
    assert (results / "accuracy.png").read_bytes().startswith(b"\x89PNG")

    before = [(results / name).read_bytes() for name in ("accuracy.tsv", "accuracy_by_run.tsv", "sign_tests.tsv")]
    assert snakemake("--forcerun", "benchmark_simulate").returncode == 0
    assert record.read_text() != first_cost
    assert before == [
        (results / name).read_bytes() for name in ("accuracy.tsv", "accuracy_by_run.tsv", "sign_tests.tsv")
    ]


def test_the_bundled_config_shows_every_experiment_with_valid_parameters(tmp_path):
    commented = (ROOT / "config" / "benchmark.yaml").read_text().partition("\n# experiments:")[2]
    config = yaml.safe_load("experiments:" + commented.replace("\n#", "\n"))
    experiments = load_plan(config, SCHEMA, tmp_path).experiments
    assert sorted({name.partition("-")[0] for name in experiments}) == experiment_names()
    for label, given in experiments.items():
        name = label.partition("-")[0]
        parameters_of(load_experiment(name).Parameters, given)
