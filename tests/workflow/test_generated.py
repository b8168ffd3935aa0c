import tomllib
from xml.etree import ElementTree

import pytest
import yaml

import generate
from generate import ROOT, galaxy
from motifsmith.commands import init


@pytest.mark.parametrize(("name", "content"), generate.files().items(), ids=list(generate.files()))
def test_generated_files_are_current(name, content):
    assert (ROOT / name).read_text(encoding="utf-8") == content, "run `make generate`"


@pytest.mark.parametrize("tool", galaxy.wrapped_tools())
def test_every_tool_has_a_wrapper_on_its_generated_form(tool):
    name = galaxy.identifier(tool)
    wrapper = ElementTree.parse(ROOT / "galaxy" / f"{name}.xml")
    assert f"motifsmith {tool} @{name.upper()}_ARGUMENTS@" in wrapper.findtext("command")
    assert wrapper.find(f"inputs/expand[@macro='{name}_inputs']") is not None
    assert wrapper.find("tests/test//assert_contents") is not None
    front, sections = galaxy.layout(tool)
    names = [option.name for options in (front, *sections.values()) for option in options]
    assert len(names) == len(set(names))


def test_the_wheel_holds_what_init_copies():
    wheel = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]["targets"]["wheel"]
    assert wheel["force-include"] == {part: f"motifsmith/template/{part}" for part in init.PARTS}


@pytest.mark.parametrize("path", sorted(ROOT.glob("galaxy/workflows/*.gxwf.yml")), ids=lambda path: path.name)
def test_the_galaxy_workflows_set_no_field_that_has_moved(path):
    """Galaxy would ignore it."""
    for step in yaml.safe_load(path.read_text())["steps"].values():
        front, sections = galaxy.layout(step["tool_id"].removeprefix("motifsmith_").replace("_", "-"))
        names = {option.name for option in front} | {f"{galaxy.identifier(title)}_options" for title in sections}
        assert {name.removesuffix("_from") for name in step.get("state", {})} <= names | {"further"}


def test_galaxy_offers_bam_in_any_order():
    fields = ElementTree.parse(ROOT / "galaxy/options.xml").iter("param")
    with_bam = [formats for field in fields if "bam" in (formats := field.get("format", "").split(","))]
    assert with_bam
    assert all({"unsorted.bam", "qname_sorted.bam"} <= set(formats) for formats in with_bam)
