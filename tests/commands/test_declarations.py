"""A tool's declaration, from which the workflow and Galaxy follow, says what the tool does."""

import re
from pathlib import Path

import pytest

from motifsmith.commands import _examples, load_tool, tool_names

# tests/workflow compares the files of every kind of search with those that its rule declares.
EXAMPLES = [
    pytest.param(name, example, id=f"{name}-{number}")
    for name in tool_names()
    for number, example in enumerate(load_tool(name).TOOL.examples)
    if load_tool(name).TOOL.outputs and name != "discover"
]


@pytest.mark.parametrize(("name", "example"), EXAMPLES)
def test_an_example_writes_the_declared_files(name, example, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    _examples.write_inputs()
    _examples.run_example(name, example, Path("out"))
    tool = load_tool(name)
    options = tool.Options.from_keywords(**_examples.keywords_of(name, example), output="out")
    declared = {each.name for each in tool.TOOL.outputs if each.is_written(options)}
    assert {path.name for path in Path("out").iterdir()} == declared
    for file, pattern in example.expect.items():
        assert re.search(pattern, Path("out", file).read_text())
