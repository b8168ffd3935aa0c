"""All the kernels, so that `motifsmith compile` can tell whether it has reached them."""

import importlib
import pkgutil
from pathlib import Path

from motifsmith.core.runtime import target
from motifsmith.core.runtime.cache import stem
from motifsmith.core.runtime.jit import KERNELS


def file_patterns() -> dict[str, str]:
    """For each kernel that a tool may call, the names of its files for this class of CPU."""
    for module in pkgutil.walk_packages([str(Path(__file__).parent)], f"{__package__}."):
        importlib.import_module(module.name)
    # Only the speed benchmark calls the bare operations, and either of the scanner's filters by itself.
    unused = ("runtime.baselines.", "matrices.scan._filter_vector", "matrices.scan._filter_portable")
    names = {f"{each.__module__.removeprefix(f'{__package__}.')}.{each.__name__}": each for each in KERNELS}
    cpu = target.cpu_class(target.cpu_features())
    return {name: stem(each, cpu) + "*" for name, each in names.items() if not name.startswith(unused)}


def kernels_missing(cache: Path) -> list[str]:
    return [name for name, pattern in file_patterns().items() if not any(cache.glob(pattern))]
