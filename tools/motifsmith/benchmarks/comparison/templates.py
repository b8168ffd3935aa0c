"""Command templates: how any program joins the benchmark.

`{name}` stands for a value, quoted for the shell. A part in square brackets that holds `{control}`, `{scores}` or
`{n_motifs}` is left out where that has no value. All other braces and brackets are the shell's.
"""

import re
import shlex
from collections.abc import Mapping

from motifsmith.errors import UsageError

_OPTIONAL = ("control", "scores", "n_motifs")
PLACEHOLDERS = ("sequences", "motifs", "sites", "folder", "alphabet", "seed", "threads", "python", *_OPTIONAL)

_PLACEHOLDER = re.compile(r"(?<!\$)\{([a-z_]+)\}")
_BRACKETS = re.compile(r"\[([^\[\]]*)\]")


def placeholders(template: str) -> list[str]:
    return _PLACEHOLDER.findall(template)


def check_template(template: str) -> None:
    if unknown := [name for name in placeholders(template) if name not in PLACEHOLDERS]:
        raise UsageError(f"{{{unknown[0]}}} is no placeholder; they are {', '.join(PLACEHOLDERS)}")
    if not {"motifs", "folder"}.intersection(placeholders(template)):
        raise UsageError("the command must write its motifs to {motifs}")


def fill(template: str, values: Mapping[str, object]) -> str:
    def optional_part(part: re.Match[str]) -> str:
        names = [name for name in placeholders(part[1]) if name in _OPTIONAL]
        return part[0] if not names else "" if any(values[name] is None for name in names) else part[1]

    def value(placeholder: re.Match[str]) -> str:
        if values[placeholder[1]] is None:
            raise UsageError(f"the command needs {placeholder[0]}, which this set lacks; put that part in [ ]")
        return shlex.quote(str(values[placeholder[1]]))

    return _PLACEHOLDER.sub(value, _BRACKETS.sub(optional_part, template))
