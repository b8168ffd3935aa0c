"""model.json, the stored model. Floats keep every digit, so a model that is read back predicts the same bytes."""

import dataclasses
import json
import typing
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from motifsmith.core.types import Floats, Ints, N
from motifsmith.errors import DataError, quoted
from motifsmith.files import stored_json
from motifsmith.files.limits import MAX_COLUMNS
from motifsmith.files.output import write_text
from motifsmith.files.text import read_text
from motifsmith.model.alphabet import reverse_complement_words
from motifsmith.model.binding_model import (
    COMPOSITION,
    MOST_MOTIFS,
    BindingModel,
    MotifTerm,
    Target,
    Validation,
    WordTerm,
)
from motifsmith.model.held import Held
from motifsmith.model.motif import Motif, MotifSet

FORMAT = "motifsmith-model"
VERSION = 1

# Within these limits no prediction overflows. LARGEST_LOG bounds the ln odds of any window.
LARGEST_NUMBER, LARGEST_LOG, LONGEST_WORD, LARGEST_WORD_WEIGHT = 1e12, 600, 10, 10**6

_Matrix = Sequence[Sequence[float]]
_FILE = {
    **dict.fromkeys(("rna", "both_strands"), bool),
    **dict.fromkeys(("n_sequences", "n_unbound", "length"), int),
    **dict.fromkeys(("validation", "words"), dict[str, Any] | None),
    "target": str,
    "frequencies": Sequence[float],
    "intercept": float,
    "composition": dict[str, float],
    "motifs": Sequence[dict[str, Any]],
}
_MOTIF: dict[str, Any] = {"id": str, "name": str, "n_sites": float | None, "level": float, "weight": float}
_MOTIF |= {"probabilities": _Matrix, "log_odds": _Matrix}
_WORDS = {"length": int, "penalty": float, "unit": float, "weights": list}
_WEIGHTS_IN_A_LINE = 32


def _listed(length: int, both_strands: bool) -> Ints:
    """On two strands, a word is listed only if its reverse complement does not come before it."""
    words = np.arange(N**length)
    return words[words <= reverse_complement_words(length)] if both_strands else words


def _bounded(value: Any) -> bool:
    if isinstance(value, list | dict):
        return all(map(_bounded, value.values() if isinstance(value, dict) else value))
    return not isinstance(value, int | float) or abs(value) <= LARGEST_NUMBER


class _Reader:
    def __init__(self, path: Path) -> None:
        self.path = path

    def require(self, sound: object, fault: str) -> None:
        if not sound:
            raise DataError(fault, self.path)

    def members(self, stored: dict[str, Any], kinds: dict[str, Any], place: str) -> dict[str, Any]:
        for name in stored:
            self.require(name in kinds, f"{place} has the unknown member {quoted(name)}")
        for name, kind in kinds.items():
            self.require(name in stored, f"{place} lacks the member {name!r}")
            self.require(stored_json.conforms(stored[name], kind), f"{name!r} of {place} is of the wrong type")
            if name not in ("words", "weights", "motifs"):
                fault = f"{name!r} of {place} is not finite, or beyond the limit of {LARGEST_NUMBER:g}"
                self.require(_bounded(stored[name]), fault)
        return stored

    def matrix(self, rows: list[list[float]], widest: int, place: str) -> Floats:
        self.require(1 <= len(rows) <= widest, f"{place} has {len(rows)} columns; it may have 1 to {widest}")
        self.require(all(len(row) == N for row in rows), f"{place} has a column without four numbers")
        return np.array(rows, np.float64)

    def probabilities(self, rows: list[list[float]], place: str) -> Floats:
        matrix = self.matrix(rows, MAX_COLUMNS, place)
        sound = matrix.min() >= 0 and np.abs(matrix.sum(axis=1) - 1).max() < 1e-3
        self.require(sound, f"{place} has a column that is not four probabilities that sum to 1")
        return matrix

    def motif(self, stored: dict[str, Any], place: str) -> tuple[Motif, MotifTerm]:
        self.members(stored, _MOTIF, place)
        probabilities = self.probabilities(stored["probabilities"], f"'probabilities' of {place}")
        log_odds = self.matrix(stored["log_odds"], 2 * MAX_COLUMNS, f"'log_odds' of {place}")
        extreme = max(log_odds.max(axis=1).clip(0).sum(), -log_odds.min())
        self.require(extreme <= LARGEST_LOG, f"'log_odds' of {place} pass the limit of {LARGEST_LOG} for a window")
        self.require(min(stored["level"], stored["n_sites"] or 0) >= 0, f"{place} has a negative level or n_sites")
        motif = Motif(probabilities=probabilities, **{key: stored[key] for key in ("id", "name", "n_sites")})
        return motif, MotifTerm(log_odds, float(stored["level"]), float(stored["weight"]))

    def words(self, stored: dict[str, Any], both_strands: bool) -> WordTerm:
        length, given = self.members(stored, _WORDS, "'words'")["length"], stored["weights"]
        self.require(1 <= length <= LONGEST_WORD, f"its words have {length} bases; they may have 1 to {LONGEST_WORD}")
        listed, weights = _listed(length, both_strands), np.empty(N**length, np.int64)
        self.require(len(given) == len(listed), f"it has {len(given):,} weights for {len(listed):,} words")
        whole = set(map(type, given)) == {int} and max(map(abs, given)) <= LARGEST_WORD_WEIGHT
        self.require(whole, f"the weights of its words are not all whole numbers within ±{LARGEST_WORD_WEIGHT:,}")
        weights[listed] = weights[reverse_complement_words(length)[listed] if both_strands else listed] = np.array(
            given
        )
        return WordTerm(weights, float(stored["unit"]), float(stored["penalty"]))

    def validation(self, stored: dict[str, Any], n_motifs: int) -> Validation:
        kinds = {field.name: field.type for field in dataclasses.fields(Validation)}
        found = Validation(**self.members(stored, kinds, "'validation'"))
        fits = len(found.each_motif) == n_motifs and len(found.bin_sizes) == len(found.bin_means)
        self.require(fits and found.standard_error > 0, "the figures of 'validation' do not fit together")
        return found

    def model(self, stored: dict[str, Any]) -> BindingModel:
        self.members(stored, _FILE, "the file")
        self.require(stored["target"] in typing.get_args(Target), f"its target cannot be {quoted(stored['target'])}")
        counts = {key: stored[key] for key in ("n_sequences", "n_unbound", "length")}
        self.require(min(counts.values()) >= 0, "it has a negative count or length")
        self.require(not (stored["rna"] and stored["both_strands"]), "a model of RNA cannot read both strands")
        self.require(len(stored["motifs"]) <= MOST_MOTIFS, f"it has too many motifs: the limit is {MOST_MOTIFS}")
        frequencies = self.probabilities([stored["frequencies"]], "'frequencies'")[0]
        self.require(frequencies.min() > 1e-9, "'frequencies' must all be above 0")
        shares = self.members(stored["composition"], dict.fromkeys(COMPOSITION, float), "'composition'")
        pairs = [self.motif(each, f"motif {number}") for number, each in enumerate(stored["motifs"], 1)]
        strands = {key: stored[key] for key in ("rna", "both_strands")}
        return BindingModel(
            motifs=MotifSet(motifs=tuple(motif for motif, _ in pairs), frequencies=frequencies, **strands),
            terms=tuple(term for _, term in pairs),
            intercept=float(stored["intercept"]),
            composition=np.array([shares[name] for name in COMPOSITION], np.float64),
            words=None if stored["words"] is None else self.words(stored["words"], stored["both_strands"]),
            validation=None if stored["validation"] is None else self.validation(stored["validation"], len(pairs)),
            target=stored["target"],
            **counts,
        )


def parse(text: str, path: Path) -> BindingModel:
    if not text.lstrip().startswith("{"):
        raise DataError("this is not a model: give the model.json that discover or model-train wrote", path)
    return _Reader(path).model(stored_json.parse(text, path, FORMAT, VERSION))


def render(model: BindingModel) -> str:
    motifs, words = model.motifs, model.words
    members = {
        "rna": motifs.rna,
        "both_strands": motifs.both_strands,
        "frequencies": motifs.frequencies,
        **{key: getattr(model, key) for key in ("target", "n_sequences", "n_unbound", "length")},
        "validation": model.validation and dataclasses.asdict(model.validation),
        "intercept": model.intercept,
        "composition": dict(zip(COMPOSITION, model.composition.tolist(), strict=True)),
        "motifs": [
            {key: getattr(term if hasattr(term, key) else motif, key) for key in _MOTIF}
            for motif, term in zip(motifs.motifs, model.terms, strict=True)
        ],
        "words": words and {"length": words.length, "penalty": words.penalty, "unit": words.unit, "weights": []},
    }
    text = stored_json.render(members, FORMAT, VERSION)
    if not words:
        return text
    # The general layout would take longer over so many numbers than training does.
    weights = words.weights[_listed(words.length, motifs.both_strands)].tolist()
    lines = (weights[first : first + _WEIGHTS_IN_A_LINE] for first in range(0, len(weights), _WEIGHTS_IN_A_LINE))
    head, _, tail = text.rpartition("[]")
    return head + "[\n" + ",\n".join(json.dumps(line, separators=(",", ":"))[1:-1] for line in lines) + "\n    ]" + tail


def read_model(path: Path) -> BindingModel:
    return path.value if isinstance(path, Held) else parse(read_text(path), path)


def write_model(path: Path, model: BindingModel) -> None:
    write_text(path, render(model))
