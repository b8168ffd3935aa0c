import shlex

import pytest

from motifsmith.cli import build_parser
from motifsmith.commands import load_tool, tool_names
from motifsmith.options.declare import declared


@pytest.mark.parametrize("name", tool_names())
def test_help_is_short_and_help_all_is_whole(motifsmith, monkeypatch, name):
    monkeypatch.setenv("COLUMNS", "80")
    short, whole = (motifsmith(name, flag).out for flag in ("--help", "--help-all"))
    options = list(declared(load_tool(name).Options))
    assert len(short.splitlines()) <= 90
    assert f"Examples:\n  motifsmith {name}" in short
    assert all(each.flag in whole for each in options if not each.positional)
    assert all(each.flag in short for each in options if each.required and not each.positional)


@pytest.mark.parametrize("name", tool_names())
def test_the_examples_of_the_help_are_valid_calls(name):
    tool = load_tool(name)
    for words in tool.TOOL.usage:
        given = vars(build_parser(name).parse_args(shlex.split(words)))
        options = tool.Options.from_keywords(**{key: value for key, value in given.items() if value != []})
        assert all(getattr(options, key) for key, value in given.items() if value)


def test_discover_leads_the_list_of_tools(motifsmith):
    listed = [line.split()[0] for line in motifsmith("--help").out.splitlines() if line[:3].strip() and line[0] == " "]
    assert listed[0] == "discover"
    assert sorted(listed) == tool_names()
