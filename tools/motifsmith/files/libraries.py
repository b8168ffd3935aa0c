"""The libraries that serve only one kind of input. An installation may lack them, and they load only on use."""

import importlib
from os import PathLike
from typing import Any

from motifsmith.errors import DataError

# What each module reads, and how to get it.
_LIBRARIES = {
    "anndata": ("an .h5ad file", "pip install 'motifsmith[h5ad]'"),
    "h5py": ("an .h5ad file", "pip install 'motifsmith[h5ad]'"),
    "Bio": ("this format", "pip install biopython"),
    "openpyxl": ("an Excel workbook", "pip install openpyxl"),
    "pybigtools": ("bigWig", "pip install pybigtools (on Python 3.14 that takes Rust), or give bedGraph"),
    "pyjaspar": ("the JASPAR database", "pip install pyjaspar"),
    "pysam": ("BAM, VCF or a genome in FASTA", "pip install pysam"),
}


def library(name: str, path: str | PathLike[str]) -> Any:
    """The module `name`, which is needed to read `path`."""
    package = name.partition(".")[0]
    try:
        return importlib.import_module(name)
    except ImportError as error:
        serves, remedy = _LIBRARIES[package]
        state = "is not installed" if error.name in (name, package) else f"does not load ({error})"
        raise DataError(f"reading {serves} takes a library that {state}: {remedy}", path) from error
