"""A matplotlib figure as a PNG or PDF file."""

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
def figure_file(
    path: Path, inches: tuple[float, float] = (7, 4.5), layout: str = "constrained", dpi: int = 120
) -> Iterator[Any]:
    """An empty figure, which is saved once it is drawn. Import the rest of matplotlib only within this."""
    _keep_matplotlib_in_our_cache()
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    figure = Figure(figsize=inches, layout=layout)
    yield figure
    # The date and matplotlib's version would make the bytes differ. Fonts of type 42 keep a PDF's text editable.
    kind = "pdf" if path.suffix == ".pdf" else "png"
    metadata = dict.fromkeys(("Creator", "Producer", "CreationDate") if kind == "pdf" else ("Software",))
    with open_output(path) as stream, rc_context({"pdf.fonttype": 42}):
        figure.savefig(stream, format=kind, dpi=dpi, metadata=metadata)
