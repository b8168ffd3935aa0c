import pytest

from motifsmith.errors import DataError
from motifsmith.files import bounded_yaml
from motifsmith.workflow.config import check_config_file, load_config
from sheets import snakemake

# Ten short lines that stand for 9^10 names.
ALIASES = "\n - &a0 [x]" + "".join(f"\n - &a{i + 1} [{', '.join([f'*a{i}'] * 9)}]" for i in range(10))
CHAIN = "\n - &a0 [x]" + "".join(f"\n - &a{i + 1} [*a{i}]" for i in range(40))
FAULTS = {
    "deep": ("[" * 5000 + "]" * 5000, "line 2: it is nested too deeply: the limit is 32"),
    "deep in blocks": ("\n" + "- " * 5000 + "x", "line 3: it is nested too deeply"),
    "itself": ("&a [*a]", "line 2: it is nested too deeply"),
    "deep through aliases": (CHAIN, "line 33: it is nested too deeply"),
    "aliases": (ALIASES, "line 8: its aliases stand for too many values"),
    "long": ("x" * 100_000, "the limit for YAML is 100,000 characters"),
    "inner key twice": ("\n  a: 1\n  a: 2", "line 4: the key 'a' is on line 3 too"),
    "tab": ("\n\t- a", "line 3: this is not valid YAML"),
    "no such date": ("2020-13-01", "this is not valid YAML"),
    "against its tag": ("!!bool maybe", "this is not valid YAML"),
    "control character": ("\x07", "this is not valid YAML"),
}


@pytest.mark.parametrize("name", FAULTS)
def test_yaml_is_refused_without_being_unfolded(tmp_path, name):
    value, message = FAULTS[name]
    (tmp_path / "c.yaml").write_text(f"seed: 1\ncontrol: {value}\n")
    with pytest.raises(DataError, match=rf"c\.yaml.*{message}"):
        check_config_file(tmp_path / "c.yaml")


def test_aliases_and_nesting_within_the_limits_are_read():
    assert bounded_yaml.parse("a: &x {k: k, v: k}\nb: {<<: *x, v: 2}", "text")["b"] == {"k": "k", "v": 2}
    assert str(bounded_yaml.parse("[" * 32 + "]" * 32, "text")) == "[" * 32 + "]" * 32


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("config.yaml", b"a: " + b"[" * 5000, "config/config.yaml, line 1: it is nested too deeply"),
        ("config.yaml", "seed: 1".encode("utf-16"), "config/config.yaml: Snakemake reads only UTF-8"),
        ("benchmark.yaml", b"a: " + b"[" * 5000, "benchmark.yaml, line 1: it is nested too deeply"),
    ],
    ids=["deep", "utf-16", "deep benchmark"],
)
def test_snakemake_shows_the_cause_and_no_traceback(motifsmith, tmp_path, name, content, message):
    motifsmith("init", tmp_path)
    (tmp_path / "config" / name).write_bytes(content)
    said = snakemake(tmp_path, "benchmark", "--dry-run", status=1)
    assert message in said
    assert "Traceback" not in said


def test_a_results_folder_that_a_shell_would_expand_is_refused():
    with pytest.raises(DataError, match=r"--config: results: Snakemake would not take the \$"):
        load_config({"results": "out$(date)"}, typed=["results"])
