"""The whole Galaxy wrapper of a tool that writes a folder, with its tests and their data, from its declaration.

A tool gets one if an example of its says what to expect. The others have wrappers that are written by hand.
"""

import inspect
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from generate.galaxy import identifier, layout, tag, wrapped_tools
from motifsmith.commands import _examples, load_tool
from motifsmith.options.declare import Option, declared
from motifsmith.options.figures import FIGURES
from motifsmith.options.tool import Example, Output

_TYPES = {".tsv": "tabular", ".html": "html", ".fa": "fasta", ".gtf": "gtf", ".bed": "bed", ".json": "json"}
_TYPES |= {".vcf": "vcf", ".gz": "vcf_bgzip", ".png": "png", ".bedgraph": "bedgraph"}


def _type(name: str) -> str:
    return _TYPES.get(Path(name).suffix.lower(), "txt")


def _section(tool: str, name: str) -> str | None:
    """A field is in one of the form's folded sections, or in none."""
    titles = (title for title, options in layout(tool)[1].items() if any(each.name == name for each in options))
    return next((f"{identifier(title)}_options" for title in titles), None)


def _output(tool: str, output: Output) -> str:
    if output == FIGURES:
        return tag("expand", macro="figures")
    section = _section(tool, output.condition)
    field = f"{section}['{output.condition}']" if section else output.condition
    return tag(
        "data",
        [f"<filter>{field}</filter>"] if output.when else [],
        name=identifier(output.name),
        format=_type(output.name),
        from_work_dir=f"results/{output.name}",
        label=f"${{tool.name}} on ${{on_string}}: {output.about}",
    )


def _values(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]


def _parameter(tool: str, option: Option, value: Any) -> str:
    if option.kind is not Path:
        field = tag("param", name=option.name, value=value)
    else:
        files = {"value": ",".join(f"example_{each}" for each in _values(value)), "ftype": _type(_values(value)[0])}
        field = tag("param", name=option.name, **files)
        if option.name in ("genome", "known", "background"):
            chosen = [tag("param", name="source", value="history"), tag("param", name="dataset", **files)]
            field = tag("conditional", chosen, name=f"{option.name}_from")
    return tag("section", [field], name=section) if (section := _section(tool, option.name)) else field


def _given(tool: str, example: Example) -> Iterator[tuple[Option, Any]]:
    keywords = _examples.keywords_of(tool, example)
    return ((each, keywords[each.name]) for each in declared(load_tool(tool).Options) if each.name in keywords)


def _test(tool: str, example: Example) -> str:
    module = load_tool(tool)
    options = module.Options.from_keywords(**_examples.keywords_of(tool, example), output="results")
    checks = (
        tag("output", [tag("assert_contents", [tag("has_text_matching", expression=pattern)])], name=identifier(name))
        for name, pattern in example.expect.items()
    )
    count = sum(each.is_written(options) for each in module.TOOL.outputs)
    return tag(
        "test", [*(_parameter(tool, *each) for each in _given(tool, example)), *checks], expect_num_outputs=count
    )


def _wrapper(tool: str, examples: list[Example]) -> str:
    module, name = load_tool(tool), identifier(tool)
    about = inspect.getdoc(module) or ""
    # In the panel the description follows the tool's name, as in "spacing finds which motifs go together".
    verb, _, rest = about.partition("\n")[0].partition(":")[0].partition(", and ")[0].rstrip(".").partition(" ")
    call = f"#def call\n    motifsmith {tool} @{name.upper()}_ARGUMENTS@ --output results\n#end def\n@RUN@"
    results = ", ".join(each.about for each in module.TOOL.outputs)
    parts = [
        f"<description>{verb.lower()}s {rest}</description>",
        tag("macros", ["<import>macros.xml</import>"]),
        tag("expand", macro="common"),
        f'<command detect_errors="exit_code"><![CDATA[\n{call}\n]]></command>',
        tag("inputs", [tag("expand", macro=f"{name}_inputs")]),
        tag("outputs", [_output(tool, each) for each in module.TOOL.outputs]),
        tag("tests", [_test(tool, each) for each in examples]),
        "<help/>",
        tag("expand", macro="citations"),
    ]
    head = {"id": f"motifsmith_{name}", "name": f"motifsmith {tool}", "version": "@VERSION@", "profile": "@PROFILE@"}
    # The help is reStructuredText, where an indented line is a quotation.
    text = f"**What it does**\n\n{about}\n\n**What you get**\n\nThese datasets: {results}."
    return tag("tool", parts, **head, license="MIT").replace("<help/>", f"<help><![CDATA[\n{text}\n    ]]></help>")


def files(notice: str) -> dict[str, str]:
    found, shared = {}, _examples.example_files()
    for tool in wrapped_tools():
        declaration = load_tool(tool).TOOL
        examples = [each for each in declaration.examples if each.expect and declaration.outputs]
        if examples:
            found[f"galaxy/{identifier(tool)}.xml"] = f"<!-- {notice} -->\n{_wrapper(tool, examples)}\n"
        for example in examples:
            for option, value in _given(tool, example):
                for name in _values(value) if option.kind is Path else ():
                    found[f"galaxy/test-data/example_{name}"] = {**shared, **example.files}[name]
    return found
