"""What users' scripts rely on. A flag may be added to flags.txt, but never removed or renamed."""

from pathlib import Path

from motifsmith.commands import load_tool, tool_names
from motifsmith.options.declare import declared


def flags():
    for tool in tool_names():
        words = (
            option.name.upper() if option.positional else option.flag for option in declared(load_tool(tool).Options)
        )
        yield from (f"{tool} {word}" for word in words)


def test_the_flags_are_the_pinned_ones():
    lines = [line.split() for line in Path(__file__).with_name("flags.txt").read_text().splitlines()]
    pinned = {f"{tool} {word}" for tool, *words in lines for word in words}
    assert pinned - set(flags()) == set(), "these flags were promised, and are gone"
    assert set(flags()) - pinned == set(), "add these: python tests/commands/test_flags.py > tests/commands/flags.txt"


if __name__ == "__main__":
    for name in tool_names():
        print(name, *sorted(flag.split()[1] for flag in flags() if flag.split()[0] == name))
