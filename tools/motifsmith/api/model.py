"""The model and the effects of variants, as the API gives them."""

import os
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np

from motifsmith.api.arguments import options_of
from motifsmith.commands import load_tool, run_tool
from motifsmith.core.types import Floats
from motifsmith.formats.model_json import write_model
from motifsmith.formats.variants.effects_table import EffectsTable
from motifsmith.model.binding_model import BindingModel
from motifsmith.model.motif import MotifSet
from motifsmith.report.numbers import counted


class Model:
    """Predicts binding from sequence. `discover`, `train_model` and `read_model` give one."""

    def __init__(self, trained: BindingModel) -> None:
        self._trained = trained

    @staticmethod
    def as_input(given: Any) -> Any:
        return given._trained if isinstance(given, Model) else given

    @property
    def motifs(self) -> MotifSet:
        return self._trained.motifs

    @property
    def accuracy(self) -> dict[str, float]:
        """The cross-validated AUROC or correlation: by `composition`, with the `motifs`, and of the whole `model`."""
        figures = self._trained.validation
        return {part: getattr(figures, part) for part in ("composition", "motifs", "model")} if figures else {}

    def _batches(self, sequences: Any, by_base: bool, options: dict[str, Any]) -> Any:
        tool = load_tool("score")
        return tool.predict(
            options_of(tool.Options, options | {"sequences": sequences, "model": self._trained}), by_base
        )

    def predict(self, sequences: Any, **options: Any) -> Floats:
        """Give a number for each sequence, or with `genome` for each peak, in their order. Higher is more bound."""
        return np.concatenate([batch.rows.values[:, 0] for batch in self._batches(sequences, False, options)])

    def contributions(self, sequences: Any, **options: Any) -> list[Floats]:
        """Give an array for each sequence: how far its prediction would fall, on average, if each base were changed."""
        return [each for batch in self._batches(sequences, True, options) for each in batch.of_bases]

    def write(self, path: str | os.PathLike[str]) -> None:
        write_model(Path(path), self._trained)

    def __repr__(self) -> str:
        figure = f", {self._trained.measure} {self.accuracy['model']:.3f}" if self.accuracy else ", untrained"
        return f"<Model of {counted(len(self.motifs.motifs), 'motif')}{figure}>"


def variant_columns(output: str | os.PathLike[str] | None, keywords: dict[str, Any]) -> dict[str, Any]:
    """Run `variant-effect`, holding all of its stream in memory."""
    tool = load_tool("variant-effect")
    options = options_of(tool.Options, keywords | {"output": "." if output is None else output})

    def analyse(options: Any) -> Any:
        result = tool.analyse(options)
        return result._replace(batches=list(result.batches))

    holding: Any = SimpleNamespace(TOOL=tool.TOOL, analyse=analyse, write=tool.write, figures=tool.figures)
    result = analyse(options) if output is None else run_tool(holding, options)
    batches, effects = zip(*result.batches, strict=True)
    variants = [allele for batch in batches for allele in batch.alleles]
    return EffectsTable(result.motifs).unrounded(variants, np.concatenate(effects))
