"""Make a folder that is ready for Snakemake: the workflow, its config and a simulated example.

Run `snakemake --cores all` in it, then put your own samples in config/samples.tsv.
"""

import importlib.util
import logging
from collections.abc import Iterator
from pathlib import Path

from motifsmith.errors import DataError
from motifsmith.options.declare import Group, group, option
from motifsmith.options.tool import SET_UP, Tool

log = logging.getLogger(__name__)

# The wheel's build section in pyproject.toml lists the same.
PARTS = ("Snakefile", "config", "workflow", "envs/motifsmith.yaml")


@group
class Options(Group):
    """Output."""

    output: Path = option(positional=True, metavar="DIR", help="the folder to make or to add to")
    update: bool = option(default=False, help="replace the rules by this version's, and keep what config/ holds")


def _template() -> Iterator[tuple[Path, bytes]]:
    """A wheel has the files inside the package, and a checkout has them at its root."""
    package = Path(__file__).parents[1]
    root = package / "template" if (package / "template").is_dir() else package.parents[1]
    for part in PARTS:
        for path in [root / part, *sorted((root / part).rglob("*"))]:
            if path.is_file() and "__pycache__" not in path.parts:
                yield path.relative_to(root), path.read_bytes()


TOOL = Tool(SET_UP, usage=["my_project"])


def run(options: Options) -> None:
    from motifsmith.files.output import open_output, together

    with together():
        for name, content in _template():
            target = options.output / name
            if target.is_file() and target.read_bytes() == content:
                continue
            if target.exists() and not options.update:
                raise DataError("it exists and differs; choose a new folder, or give --update", target)
            if not (target.exists() and name.parts[0] == "config"):
                with open_output(target) as stream:
                    stream.write(content)
    log.info("the workflow is in %s: run `snakemake --cores all` there", options.output)
    if not importlib.util.find_spec("snakemake"):
        log.warning("Snakemake is not installed here: pip install 'snakemake>=9.27'")
