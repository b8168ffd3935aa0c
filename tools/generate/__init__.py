"""The files that follow from the declared options and pyproject.toml. `make generate` writes them."""

import re
import tomllib
from pathlib import Path
from typing import Any

import yaml

from generate import conda, galaxy, reference, wrappers
from motifsmith import __version__
from motifsmith.commands import tool_names
from motifsmith.workflow import schema

ROOT = Path(__file__).parents[2]
NOTICE = "Written by `make generate`. Do not edit."


def _as_yaml(content: dict[str, Any]) -> str:
    return f"# {NOTICE}\n" + yaml.safe_dump(content, sort_keys=False, width=120, allow_unicode=True)


def files() -> dict[str, str]:
    """Give the content of each file, by its path in the repository."""
    scripts = "".join(f'motifsmith-{name} = "motifsmith.cli:main"\n' for name in tool_names())
    text = re.sub(r"(?m)(^motifsmith-\S+ = .*\n)+", scripts, (ROOT / "pyproject.toml").read_text())
    pyproject = tomllib.loads(text)
    return {
        **galaxy.files(NOTICE, __version__),
        **wrappers.files(NOTICE),
        "pyproject.toml": text,
        "docs/reference.md": reference.render_reference(),
        "envs/motifsmith.yaml": _as_yaml(conda.environment(pyproject, __version__)),
        "envs/recipe/motifsmith/meta.yaml": _as_yaml(conda.recipe(pyproject, __version__)),
        "workflow/schemas/config.schema.yaml": _as_yaml(schema.config_schema()),
        "workflow/schemas/samples.schema.yaml": _as_yaml(schema.sheet_schema()),
    }
