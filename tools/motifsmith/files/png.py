"""A matplotlib figure as a PNG image."""

import contextlib
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from motifsmith.core.runtime.store import cache_folder
from motifsmith.files.output import open_output


def _keep_matplotlib_in_our_cache() -> None:
    """On its first import it would write a list of fonts into the home folder, or warn that it cannot."""
    if "matplotlib" not in sys.modules and (folder := cache_folder()) and os.access(folder, os.W_OK):
        os.environ.setdefault("MPLCONFIGDIR", str(folder / "matplotlib"))


@contextlib.contextmanager
def figure_file(path: Path, inches: tuple[float, float] = (7, 4.5), layout: str = "constrained") -> Iterator[Any]:
    """An empty figure, which is saved once it is drawn. Import the rest of matplotlib only within this."""
    _keep_matplotlib_in_our_cache()
    from matplotlib.figure import Figure

    figure = Figure(figsize=inches, layout=layout)
    yield figure
    # matplotlib's version would make the bytes differ between installs.
    with open_output(path) as stream:
        figure.savefig(stream, format="png", dpi=120, metadata={"Software": None})
