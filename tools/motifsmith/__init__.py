"""Find the DNA and RNA motifs that proteins bind. The names in `__all__` are the whole public API."""

import importlib
import importlib.util
from typing import TYPE_CHECKING, Any

from motifsmith.errors import DataError as DataError
from motifsmith.errors import MotifsmithError as MotifsmithError
from motifsmith.errors import UsageError as UsageError

if TYPE_CHECKING:
    from motifsmith.api import *  # noqa: F403

__version__ = "0.3.0"


def __getattr__(name: str) -> Any:
    """The API loads on first use, so that `--help` does not wait for numpy."""
    if name == "__all__":
        return sorted(
            ["DataError", "MotifsmithError", "UsageError", *importlib.import_module("motifsmith.api").__all__]
        )
    if name.isidentifier() and not name.startswith("_") and not importlib.util.find_spec(f"motifsmith.{name}"):
        api = importlib.import_module("motifsmith.api")
        if name in api.__all__:
            return getattr(api, name)
    raise AttributeError(f"module 'motifsmith' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__getattr__("__all__"), "__version__"]
