"""The conda environment of the rules and the conda recipe, from pyproject.toml."""

import re
from typing import Any

CONDA_NAMES = {"isal": "python-isal", "matplotlib": "matplotlib-base", "snakemake": "snakemake-minimal"}


def _specification(requirement: str) -> str:
    """Markers say where PyPI has wheels, which does not bind conda."""
    name, *bounds = re.split(r"(?=[<>=~!])", requirement.partition(";")[0], maxsplit=1)
    return " ".join([CONDA_NAMES.get(name, name), *bounds])


def environment(pyproject: dict[str, Any], version: str) -> dict[str, Any]:
    # `local` holds what `conda build` has made from the recipe.
    channels = ["local", "conda-forge", "bioconda", "nodefaults"]
    return {"channels": channels, "dependencies": [*_needed(pyproject), f"motifsmith ={version}"]}


def _needed(pyproject: dict[str, Any]) -> list[str]:
    project = pyproject["project"]
    return [_specification(each) for each in ["python" + project["requires-python"], *project["dependencies"]]]


def recipe(pyproject: dict[str, Any], version: str) -> dict[str, Any]:
    project, needed = pyproject["project"], _needed(pyproject)
    return {
        "package": {"name": project["name"], "version": version},
        "source": {"path": "../../.."},
        "build": {
            "number": 0,
            "noarch": "python",
            "script": "python -m pip install . --no-deps --no-build-isolation",
            # Before version 1, any minor release may break a package that was built against it.
            "run_exports": ['{{ pin_subpackage("' + project["name"] + '", max_pin="x.x") }}'],
            "entry_points": [f"{name} = {function}" for name, function in project["scripts"].items()],
        },
        "requirements": {
            "host": [needed[0], "pip", *map(_specification, pyproject["build-system"]["requires"])],
            "run": needed,
        },
        "test": {
            "imports": [project["name"]],
            "commands": ["motifsmith init try", "motifsmith discover try/config/example.fa -o try/found"],
        },
        "about": {
            "summary": project["description"],
            "license": project["license"],
            "license_family": "MIT",
            "license_file": "LICENSE",
        },
    }
