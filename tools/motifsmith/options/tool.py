"""How a tool is declared. The command line, the workflow's rules, Galaxy's wrapper and `compile` follow from it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

PAGE = "report.html"
# The options by which an example takes peaks in place of sequences.
PEAKS = {"sequences": "peaks.bed", "genome": "genome.fa"}

# The headings of the list of tools, in its order.
FIND, USE, PREPARE, STEP, TEST, SET_UP = PURPOSES = (
    "Find motifs",
    "Use motifs",
    "Prepare inputs",
    "Run discover step by step",
    "Test a finder",
    "Set up",
)

# The options that most users need, in the order of --help and of Galaxy's forms. A saved workflow of Galaxy would
# silently lose the value of an existing option that joined or left this list.
COMMON = (
    "matrix",
    "genome",
    "annotation",
    "control",
    "scores",
    "groups",
    "rna",
    "method",
    "n_motifs",
    "known",
    "value",
    "p_value",
    "format",
    "figures",
)


class Output(NamedTuple):
    """A file in the tool's folder, and a few words on what it holds.

    `when` names the option that calls for it. It may instead be a function of the options, and of whether the
    input's scores alone tell bound from unbound. The data may yet leave such a file without content.
    """

    name: str
    about: str = ""
    when: str | Callable[[Any, bool], object] = ""

    @property
    def condition(self) -> str:
        return self.when if isinstance(self.when, str) else self.when.__name__.lstrip("_")

    def is_written(self, options: Any, only_scores_tell: bool = False) -> bool:
        if isinstance(self.when, str):
            return not self.when or bool(getattr(options, self.when))
        return bool(self.when(options, only_scores_tell))


class Example(NamedTuple):
    """A tiny run, on the files of `commands._examples` and any `files` of its own, which are given as text.

    `expect` has a regular expression that each of some outputs must match. Such an example tests the Galaxy wrapper.
    """

    options: Mapping[str, Any]
    expect: Mapping[str, str] = {}
    files: Mapping[str, str] = {}


@dataclass(frozen=True)
class Tool:
    """What a module of `commands` declares as `TOOL`.

    usage: typical calls for --help, without the tool's name.
    common: the options that --help shows beside those of `COMMON`.
    outputs: the files of a tool that writes a folder.
    examples: together they reach each of the tool's kernels.
    in_sheet: a row of the sample sheet may name the tool, which then runs as one job.
    summarised: the file of motifs and the table that the summary across samples reads.
    """

    purpose: str
    usage: Sequence[str] = ()
    common: Sequence[str] = ()
    outputs: Sequence[Output] = ()
    examples: Sequence[Example] = ()
    in_sheet: bool = False
    summarised: Sequence[str] = ()
