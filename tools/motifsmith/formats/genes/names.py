"""Finding genes by the names that users call them."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from motifsmith.model.genes import Gene

UNKNOWN, AMBIGUOUS = -1, -2

_VERSION = re.compile(r"\.[0-9]+(_PAR_Y)?$")
_MONTH = "(jan|feb|mar|mär|mrz|apr|may|mai|jun|jul|aug|sep|oct|okt|nov|dec|dez)[a-z]?\\.?"
_DATE = re.compile(
    rf"\d\d?[-. /]+{_MONTH}([-. /]+\d+)?|{_MONTH}[- /]\d+|\d{{4}}-\d\d-\d\d([ t][\d:]+)?|\d\d?[./]\d\d?[./]\d{{2,4}}"
    # The day's number since 1900, which shows when the cell is then formatted as text.
    r"|(3[6-9]|4\d)\d{3}",
    re.IGNORECASE,
)


def is_date(name: str) -> bool:
    """As a spreadsheet rewrites SEPT2, MARCH1 or OCT4."""
    return bool(_DATE.fullmatch(name))


def _unversioned(name: str) -> str:
    return _VERSION.sub("", name.upper())


def _folded(name: str) -> str:
    """A name in capitals stays the same object, which saves a copy of most."""
    return name if (upper := name.upper()) == name else upper


# Which names, how they are spelt, and whether genes that share one exactly are copies of each other.
_LEVELS: list[tuple[Callable[[Gene], Iterable[str]], Callable[[str], str], bool]] = [
    (lambda gene: [gene.id], str, True),
    (lambda gene: [gene.symbol], str, True),
    (lambda gene: [gene.id], _folded, True),
    (lambda gene: [gene.symbol], _folded, True),
    (lambda gene: gene.aliases, _folded, False),
    (lambda gene: [gene.id], _unversioned, False),
    (lambda gene: (gene.symbol, *gene.aliases), _unversioned, False),
]


class GeneIndex:
    """An identifier comes before a symbol, and that before an alias. Within each, the exact spelling comes first.

    Of several genes with one identifier or symbol, as on X and Y, the first `preferred` one is meant.
    An alias of several genes means none.
    """

    def __init__(self, genes: Sequence[Gene], preferred: Sequence[bool]) -> None:
        self._genes, self._made = genes, list[dict[str, int]]()
        self._order = sorted(range(len(genes)), key=lambda index: (not preferred[index], genes[index].minor))

    @property
    def examples(self) -> list[str]:
        """Some names, for a message."""
        return [name for gene in self._genes[:2] for name in (gene.id, gene.symbol) if name]

    def _table(
        self, names: Callable[[Gene], Iterable[str]], spelt: Callable[[str], str], copies: bool
    ) -> dict[str, int]:
        found: dict[str, int] = {}
        for index in self._order:
            gene = self._genes[index]
            for name in filter(None, names(gene)):
                first = found.setdefault(spelt(name), index)
                if first >= 0 and first != index:
                    other = self._genes[first]
                    same = (other.symbol or other.id) == (gene.symbol or gene.id) or (copies and name in names(other))
                    found[spelt(name)] = first if same else AMBIGUOUS
        return found

    def _tables(self) -> Iterator[tuple[Callable[[str], str], dict[str, int]]]:
        """Each is made when a name first gets that far."""
        for level, (names, spelt, copies) in enumerate(_LEVELS):
            if level == len(self._made):
                self._made.append(self._table(names, spelt, copies))
            yield spelt, self._made[level]

    def find(self, name: str) -> int:
        """The gene's index, UNKNOWN or AMBIGUOUS. A name such as ENSG00000141510|TP53 goes by its first known part."""
        for part in dict.fromkeys((name, *name.split("|"))):
            for spelt, table in self._tables():
                if (index := table.get(spelt(part))) is not None:
                    return index
        return UNKNOWN
