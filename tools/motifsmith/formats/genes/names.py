"""Finding genes and transcripts by the names that users call them, each within its kind of identifier."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from motifsmith.core.types import Ints
from motifsmith.errors import UsageError, quoted
from motifsmith.formats.numbers import is_number, whole_number
from motifsmith.formats.tables.cells import SAMPLE, most, sample
from motifsmith.model.genes import Annotation, Names

UNKNOWN, AMBIGUOUS = -1, -2
IDENTIFIER, SYMBOL = "identifier", "symbol"
# Annotations often list one gene twice, under two identifiers.
_SMALLEST_FAMILY = 3
_BEGINNING = 5

# A copy, as on the Y chromosome, has a suffix after its version.
_VERSION = re.compile(r"(\.[0-9]+)(_\w+)?$")
# Only an accession, which ends in a long number, may be given with another version than the annotation's.
_ACCESSION = re.compile(r"[0-9]{5}$")
_MAY_HAVE_VERSION = re.compile(r"([0-9]{5}|\.[1-9][0-9]*(_\w+)?)$")
_EMBEDDED = re.compile(r"(?<![^\W_])[A-Za-z]{2,20}[0-9]{7,20}(?![^\W_])")
_ENTREZ = re.compile(r"geneid|entrez.*|ncbi.?gene.*", re.IGNORECASE)
_FORMS = {
    r"[0-9]+": "numbers, which count only as Entrez identifiers",
    r"ENS[A-Z]*[GTP][0-9]{6}.*": "Ensembl identifiers",
    r"[NXYW][MRP]_[0-9]{6}.*": "RefSeq accessions",
}
_MONTH = "(jan|feb|mar|mär|mrz|apr|may|mai|jun|jul|aug|sep|oct|okt|nov|dec|dez)[a-z]?\\.?"
_DATE = re.compile(
    rf"\d\d?[-. /]+{_MONTH}([-. /]+\d+)?|{_MONTH}[- /]\d+|\d{{4}}-\d\d-\d\d([ t][\d:]+)?|\d\d?[./]\d\d?[./]\d{{2,4}}"
    # The day's number since 1900, which shows when the cell is then formatted as text.
    r"|(3[6-9]|4\d)\d{3}",
    re.IGNORECASE,
)


def is_date(name: str) -> bool:
    """Tell whether a name is what a spreadsheet makes of SEPT2, MARCH1 or OCT4."""
    return bool(_DATE.fullmatch(name))


def form_of(names: Sequence[str]) -> str:
    """Say what kind of identifier most of the names look like."""
    names = sample(names)
    usual = (form for pattern, form in _FORMS.items() if most(re.fullmatch(pattern, name) for name in names))
    return next(usual, "names")


def _loose(name: str) -> str:
    """Programs change the case of names, and turn their underscores, hyphens, points and brackets into each other."""
    loose = name.upper().replace("_", "-").replace(".", "-").replace("(", "-").replace(")", "-")
    return name if loose == name else loose


class _Kind:
    """The names of one kind, found by their stem: without a database's prefix or a version, if the kind has those."""

    def __init__(self, title: str, names: Names, genes: Ints) -> None:
        self.title, self.names, self.targets, self._genes = title, names.names, names.targets, genes
        self._prefixed = title != SYMBOL and most(":" in name for name in sample(self.names))

    @cached_property
    def _versioned(self) -> bool:
        """Where genes differ only after the point, as SPAC1002.01 and SPAC1002.02 do, that is no version."""
        if self.title == SYMBOL or not most(map(_MAY_HAVE_VERSION.search, sample(self.names)), 0.8):
            return False
        first = slice(10 * SAMPLE)
        stems, versions = ({_VERSION.sub(kept, name) for name in self.names[first]} for kept in ("", r"\1"))
        return len(stems) >= 0.9 * min(len(versions), len(set(self._genes[self.targets[first]].tolist())))

    def _stem(self, name: str) -> str:
        name = name.rpartition(":")[2] if self._prefixed else name
        return _loose(_VERSION.sub("", name) if self._versioned else name)

    @cached_property
    def _beginnings(self) -> set[str]:
        """Most kinds are ruled out by these, and so need no index."""
        bare = (name.rpartition(":")[2] for name in self.names) if self._prefixed else self.names
        firsts = map(_loose, {name[:_BEGINNING] for name in bare})
        return {first[:length] for first in firsts for length in range(_BEGINNING + 1)}

    @cached_property
    def _chains(self) -> tuple[dict[str, int], Ints]:
        """These give the last name of each stem, and for each name the one before it with that stem, or -1."""
        last, before = dict[str, int](), []
        for index, stem in enumerate(map(self._stem, self.names)):
            before.append(last.get(stem, -1))
            last[stem] = index
        return last, np.array(before)

    def bearers(self, name: str) -> tuple[list[int], int]:
        """Give the targets that go by the name, and their fit: 3 as written, 2 in another spelling, 1 by the stem."""
        if (stem := self._stem(name))[:_BEGINNING] not in self._beginnings:
            return [], 0
        (last, before), found = self._chains, []
        index = last.get(stem, -1)
        while index >= 0:
            found.append((self.names[index], int(self.targets[index])))
            index = before[index]
        for spelt, fit in ((str, 3), (_loose, 2)):
            if alike := [target for own, target in found if f":{spelt(own)}".endswith(f":{spelt(name)}")]:
                return alike, fit
        plain = _VERSION.sub("", name)
        by_stem = self._versioned and ":" not in name and (plain == name or _ACCESSION.search(plain))
        return [target for _, target in found if by_stem], 1


class Matches(NamedTuple):
    """For each name its target, UNKNOWN or AMBIGUOUS; and how many different names each kind gave, the most first.

    copied: the names of genes that the annotation holds several times.
    """

    targets: Ints
    kinds: Sequence[tuple[str, int]]
    copied: Sequence[str]


class _Found(NamedTuple):
    target: int
    kind: _Kind | None = None
    fit: int = 0
    is_copied: bool = False


class GeneIndex:
    """A name is sought in one kind after another, beginning with the kind that most names of its column are of.

    Of several copies of a gene, which share its identifier or its symbol, the one of the lowest rank is meant.
    A name that different genes share means none. `families` are such symbols, of several genes on one contig.
    """

    def __init__(self, annotation: Annotation, ranks: Ints | None = None) -> None:
        self._genes, self.gene_of = annotation.genes, annotation.gene_of
        self.n_genes = len(self._genes)
        self._ranks = np.arange(len(self._genes)) if ranks is None else ranks
        symbols = [index for index, gene in enumerate(self._genes) if gene.symbol]
        contigs = annotation.places.chromosomes.tolist()
        bearers = Counter(
            each[:2] for each in {(self._genes[i].symbol, contigs[i], self._genes[i].id) for i in symbols}
        )
        self.families = {symbol for (symbol, _), count in bearers.items() if count >= _SMALLEST_FAMILY}
        kinds = {
            IDENTIFIER: Names([gene.id for gene in self._genes], np.arange(len(self._genes))),
            SYMBOL: Names([self._genes[index].symbol for index in symbols], np.array(symbols, np.int64)),
        }
        for title, names in annotation.names.items():
            kinds[title + "=" * (title in kinds)] = names if _ENTREZ.fullmatch(title) else self._further(names)
        self._kinds = [_Kind(title, names, self.gene_of) for title, names in kinds.items() if names.names]
        self._given = {kind.title: kind for kind in self._kinds} | {
            title: _Kind(title, names, self.gene_of) for title, names in annotation.names.items()
        }
        self._of_numbers = [kind for kind in self._kinds if _ENTREZ.fullmatch(kind.title)] or self._own_numbers()

    def _further(self, given: Names) -> Names:
        """Many attributes repeat the gene's identifier or symbol, which is then no name of their kind."""
        some = sample(range(len(given.names)))
        if not any(given.names[i] in self._genes[self.gene_of[given.targets[i]]][:2] for i in some):
            return given
        genes = map(self._genes.__getitem__, self.gene_of[given.targets].tolist())
        kept = [i for i, (name, gene) in enumerate(zip(given.names, genes, strict=True)) if name not in gene[:2]]
        return Names([given.names[i] for i in kept], given.targets[kept])

    def _own_numbers(self) -> list[_Kind]:
        """An annotation's own identifiers may be numbers, unless they only count the genes that its symbols name."""
        numbers = [number for gene in self._genes if (number := whole_number(gene.id)) is not None]
        named = most(gene.symbol not in ("", gene.id) for gene in self._genes)
        return self._kinds[:1] if numbers and not (named and max(numbers) <= 2 * len(self._genes)) else []

    @property
    def described(self) -> str:
        """The kinds of name that the annotation has, each with an example, serve in messages."""
        titles = [f"{self._title(kind)} ({quoted(kind.names[0])})" for kind in self._kinds[:12]]
        return ", ".join(titles) + (", …" if len(self._kinds) > 12 else "")

    @property
    def takes_numbers(self) -> bool:
        return bool(self._of_numbers)

    def _title(self, kind: _Kind) -> str:
        return f"Entrez {kind.title}" if _ENTREZ.fullmatch(kind.title) and kind.title[0] not in "eE" else kind.title

    def _one_of(self, targets: Sequence[int]) -> int:
        """A name that several transcripts of a gene bear, or the gene too, is the gene's."""
        genes = self.gene_of[targets].tolist()
        best = min(genes, key=self._ranks.__getitem__)
        meant = self._genes[best]
        if any(
            each.id != meant.id and (not each.symbol or each.symbol != meant.symbol or each.symbol in self.families)
            for each in map(self._genes.__getitem__, genes)
        ):
            return AMBIGUOUS
        own = {target for target, gene in zip(targets, genes, strict=True) if gene == best}
        return own.pop() if len(own) == 1 else best

    def _find(self, name: str, words: Sequence[_Kind], numbers: Sequence[_Kind]) -> _Found:
        """A name such as TP53|7157 or TP53_ENSG00000141510 goes by its first known part. pandas writes 7157.0."""
        for part in dict.fromkeys((name, *name.split("|"), *_EMBEDDED.findall(name))):
            number = whole_number(part)
            for kind in numbers if number is not None else () if is_number(part) and not part.isalpha() else words:
                targets, fit = kind.bearers(part if number is None or part.isdecimal() else str(number))
                if targets:
                    return _Found(self._one_of(targets), kind, fit, len({*self.gene_of[targets].tolist()}) > 1)
        return _Found(UNKNOWN)

    def gene(self, name: str, numbers: bool = True) -> int | None:
        """Give the gene that one name stands for, in any kind. An ambiguous name gives a number that is no gene."""
        target = self._find(name, self._kinds, self._of_numbers if numbers else ()).target
        return None if target == UNKNOWN else int(self.gene_of[target]) if target >= 0 else target

    def match(self, names: Sequence[str], only: str | None = None) -> Matches:
        """Find the names of one column, or with `only` just among that kind. A number among words is none of them."""
        distinct = [name for name in dict.fromkeys(names) if name]
        some = sample(distinct)

        def fit(kind: _Kind) -> int:
            found = (self._find(name, [kind], [kind] * (kind in self._of_numbers)) for name in some)
            return sum(each.fit for each in found if each.target >= 0)

        if only is None:
            words = sorted(self._kinds, key=fit, reverse=True)
            numbers = self._of_numbers if most(whole_number(name) is not None for name in some) else []
        elif not (words := [kind for title, kind in self._given.items() if title.lower() == only.lower()]):
            raise UsageError(f"--name-kind is {quoted(only)}, and the annotation's kinds are {self.described}")
        else:
            numbers = words
        found = {name: self._find(name, words, numbers) for name in distinct}
        kinds = Counter(self._title(kind) for target, kind, *_ in found.values() if kind and target >= 0)
        targets = [found[name].target if name else UNKNOWN for name in names]
        copied = [name for name, each in found.items() if each.is_copied and each.target >= 0]
        return Matches(np.array(targets, np.int64), kinds.most_common(), copied)
