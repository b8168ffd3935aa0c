"""The model that a tool's options name."""

from typing import Any

from motifsmith.errors import UsageError
from motifsmith.formats.model_json import read_model
from motifsmith.model.binding_model import BindingModel


def model_of(options: Any) -> BindingModel:
    """Read a tool's `--model`. A model reads the strands that it was trained on, whatever the `StrandOptions` say."""
    model = read_model(options.model)
    if model.motifs.both_strands and not options.both_strands:
        flag = "--rna" if options.rna else "--one-strand"
        raise UsageError(f"{flag} does not go with {options.model}, which was trained on both strands")
    return model
