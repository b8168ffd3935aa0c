"""Gathering the names that an annotation's attributes give its features, by kind."""

import itertools
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from urllib.parse import unquote

import numpy as np

from motifsmith.core.types import Ints
from motifsmith.model.genes import Names

ID_PREFIX = re.compile(r"^(gene|transcript|rna)[-:]", re.IGNORECASE | re.MULTILINE)

_CROSS_REFERENCES = re.compile("db_?xrefs?", re.IGNORECASE)
# An attribute whose values are so few, like a type or a tag, names nothing, and is not collected further.
_VALUES_TO_JUDGE, _FEWEST_NAMES = 2000, 40
_BATCH, _RECENT = 50_000, 4093


class NameKinds:
    """Any attribute may name a feature. Each is a kind of name, as is each database among the cross-references.

    Millions of names wait as lines of a few long texts, which take little memory.
    """

    def __init__(self) -> None:
        self._kinds: defaultdict[str, list[tuple[str, Ints]]] = defaultdict(list)
        self._nameless = {"Parent", "translation", "exon_id", "exon_number"}
        self._recent = np.zeros((_RECENT, 2), np.int64)
        self._words, self._rows = np.empty(40 * _BATCH, np.uint8), np.empty((_BATCH, 2), np.int64)
        self._size = self._count = 0
        self._parsed: defaultdict[str, list[tuple[str, int]]] = defaultdict(list)
        self._is_escaped = False

    def add(self, feature: int, attributes: Iterable[tuple[str, str]]) -> None:
        from motifsmith.core.sequences.attributes import LONGEST_NAME

        for key, value in attributes:
            if key not in self._nameless and len(value) <= LONGEST_NAME and len(value.split()) == 1:
                self._parsed[key].append((value, feature))

    def add_lines(self, block: bytes, lines: Ints, is_gtf: bool) -> None:
        """Take the names of some `lines` of the block, which are as `attribute_values` has them."""
        from motifsmith.core.sequences.attributes import attribute_values

        self._is_escaped, text = not is_gtf, np.frombuffer(block, np.uint8)
        while True:
            recent = self._recent.copy()
            size, count = attribute_values(
                text, lines, is_gtf, recent, self._words[self._size :], self._rows[self._count :]
            )
            if size >= 0:
                self._recent, self._size, self._count = recent, self._size + size, self._count + count
                return
            if not self._count:
                self._words, self._rows = np.tile(self._words, 2), np.tile(self._rows, (2, 1))
            self._sort_batch()

    def _sort_batch(self) -> None:
        words, (keys, features) = self._words[: self._size].tobytes().decode().split("\n"), self._rows[: self._count].T
        order = np.argsort(keys, kind="stable")
        batches = np.split(order, np.flatnonzero(np.diff(keys[order])) + 1) if self._count else []
        for rows in sorted(batches, key=lambda rows: rows[0]):
            if (key := words[2 * rows[0]]) not in self._nameless:
                self._keep(key, list(map(words.__getitem__, (2 * rows + 1).tolist())), features[rows])
        self._size = self._count = 0

    def _keep(self, key: str, names: Sequence[str], features: Ints) -> None:
        if _CROSS_REFERENCES.fullmatch(key):
            databases = defaultdict(list)
            for row, name in enumerate(names):
                databases[name.partition(":")[0] if ":" in name else key].append(row)
            for database, rows in databases.items():
                self._kinds[database].append(("\n".join(map(names.__getitem__, rows)), features[rows]))
        elif key not in self._kinds and len(names) >= _VALUES_TO_JUDGE and len(set(names)) < _FEWEST_NAMES:
            self._nameless.add(key)
        else:
            self._kinds[key].append(("\n".join(names), features.astype(np.int32)))

    def _each(self) -> Iterator[tuple[str, list[str], Ints]]:
        self._sort_batch()
        for key, pairs in self._parsed.items():
            self._keep(key, [name for name, _ in pairs], np.array([feature for _, feature in pairs]))
        for kind in list(self._kinds):
            texts, features = zip(*self._kinds.pop(kind), strict=True)
            names, bearers = (text := "\n".join(texts)).split("\n"), np.concatenate(features)
            if kind == "ID":
                # Users give an identifier such as gene-TP53 with its prefix or without.
                bare = ID_PREFIX.sub("", text).split("\n")
                shorter = [row for row, name in enumerate(bare) if name != names[row]]
                names, bearers = names + [bare[row] for row in shorter], np.append(bearers, bearers[shorter])
            yield kind, list(map(unquote, names)) if self._is_escaped and "%" in text else names, bearers

    def finish(self, targets: Ints, genes: Ints) -> dict[str, Names]:
        """Keep the kinds that tell most of their genes apart. `targets` are the features', and `genes` the targets'."""
        kinds = {}
        for kind, names, features in self._each():
            own = targets[features]
            is_gene = genes[own] == own
            # Genes and transcripts have these attributes in common, but the names are of different forms.
            shared = {kind: is_gene & (own >= 0), f"transcript {kind}": ~is_gene & (own >= 0)}
            for title, kept in (shared if kind in ("ID", "Name") else {kind: own >= 0}).items():
                some = list(itertools.compress(names, kept.tolist()))
                if some and 2 * len(set(some)) > len(np.unique(genes[own[kept]])):
                    kinds[title] = Names(some, own[kept])
        return kinds
