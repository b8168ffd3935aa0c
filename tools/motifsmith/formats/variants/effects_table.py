"""variants.tsv, and the same effects as the columns of a DataFrame or as the INFO fields of a VCF."""

import re
from collections.abc import Sequence
from typing import Any
from urllib.parse import quote

import numpy as np

from motifsmith.core.types import Codes
from motifsmith.files import columns
from motifsmith.formats.tables.score_matrix import PREDICTION_DECIMALS
from motifsmith.formats.tables.table import text_cell
from motifsmith.formats.variants.records import CHANGES, STATUSES, STRANDS, Effects, Status, Variant
from motifsmith.model.motif import MotifSet

_OF_VARIANT = ("chrom", "pos", "id", "ref", "alt")
_OF_EFFECT = (
    *("effect", "rank", "status", "motif", "motif_name", "change"),
    *("ref_score", "alt_score", "ref_p_value", "alt_p_value"),
    *("ref_prediction", "alt_prediction", "window_start", "window_end", "strand"),
)
COLUMNS = (*_OF_VARIANT, *_OF_EFFECT)

_DECIMALS = {"rank": 4, "ref_score": 3, "alt_score": 3}
_NOT_PLAIN = re.compile(r"""\t[-+=@'"#]""")


class EffectsTable:
    def __init__(self, motifs: MotifSet) -> None:
        ids, names = (["NA", *(getattr(motif, key) or "NA" for motif in motifs.motifs)] for key in ("id", "name"))
        self._words = {"status": STATUSES, "strand": STRANDS, "change": CHANGES, "motif": ids, "motif_name": names}
        self._cells = {title: list(map(text_cell, words)) for title, words in self._words.items()}

    def _texts(self, effects: Effects, title: str, missing: bytes = b"NA") -> Codes:
        values = effects[title.removesuffix("_name")]
        if title in self._cells:
            return columns.picked(self._cells[title], values)
        if title.startswith("window"):
            return columns.or_missing(columns.whole_numbers(values), effects["status"] != Status.OK)
        known, decimals = np.nan_to_num(values), _DECIMALS.get(title, PREDICTION_DECIMALS)
        texts = columns.probabilities(known, 2) if title.endswith("p_value") else columns.fixed(known, decimals)
        return columns.or_missing(texts, np.isnan(values), missing)

    def lines(self, variants: Sequence[Variant], effects: Effects) -> bytes:
        if not variants:
            return b""
        heads = [
            f"\t{chromosome}\t{position}\t{id_}\t{ref}\t{alt}" for chromosome, position, id_, ref, alt, _ in variants
        ]
        if _NOT_PLAIN.search("".join(heads)):
            heads = ["".join(f"\t{text_cell(str(cell))}" for cell in variant[:5]) for variant in variants]
        tails = columns.lines([part for title in _OF_EFFECT for part in (b"\t", self._texts(effects, title))])
        pairs = zip(heads, tails.decode().split("\n"), strict=False)
        return "".join([f"{head[1:]}{tail}\n" for head, tail in pairs]).encode(errors="replace")

    def info(self, effects: Effects) -> dict[str, list[str]]:
        """Give each allele's text for each of `vcf.INFO`."""
        numbers = (columns.lines([self._texts(effects, title, b".")]).decode().split() for title in ("effect", "rank"))
        found = dict(zip(("MS_EFFECT", "MS_RANK"), numbers, strict=True))
        for key, title in (("MS_MOTIF", "motif"), ("MS_CHANGE", "change")):
            used = {i: quote(self._words[title][i]) if i else "." for i in np.unique(effects[title]).tolist()}
            found[key] = [used[index] for index in effects[title].tolist()]
        return found

    def unrounded(self, variants: Sequence[Variant], effects: Effects) -> dict[str, Any]:
        """Give the columns by title, with NaN or None for NA."""
        found: dict[str, Any] = {title: [each[i] for each in variants] for i, title in enumerate(_OF_VARIANT)}
        for title in _OF_EFFECT:
            values = effects[title.removesuffix("_name")]
            if words := self._words.get(title):
                found[title] = [None if words[index] == "NA" else words[index] for index in values.tolist()]
            else:
                found[title] = np.where(effects["status"] == Status.OK, values, np.nan)
        return found
