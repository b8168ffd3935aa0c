"""Naming a family of motifs after the factors that its members are named for, and after their database's families."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from motifsmith.model.motif import Motif

DNA_FOR_RNA = (
    "the known motifs are written as DNA, and yours are RNA. Factors that bind DNA say nothing about RNA: "
    "give a database of RNA-binding proteins, such as CISBP-RNA or ATtRACT"
)

_MOST_PARTS = 3
_STEM = re.compile(r"[A-Z]{3}|[A-Z]+\d[A-Z]|[A-Z]{2}")
# A dimer's matrix says little about either partner.
_DIMER_VOTE = 0.25

# What programs call the motifs that they find: a number, a consensus, or both. GATA is a factor, though.
_NO_FACTOR = re.compile(
    r"(?i:motif|meme|streme|dreme|planted|m|pos|neg|pattern|metacluster)?[-_ ]?\d*"
    r"|(\d+-)?[ACGTUMRWSYKVHDBN]{5,}|\d+-[A-Z]+|(MA|M|RNCMPT)\d+.*"
)
# These prefixes number unrelated factors.
_SERIAL = re.compile(r"ZNF|ZFP|ZBT|ZSC|ZKS|PRD|RBM|TP\d|CG\d|AT\dG|Y[A-P][LR]\d|.*_")
_FILLER = re.compile(r"\(.*\)|[- ](?:domain|factors?|family)\b")


def factors_of(motif: Motif) -> list[str]:
    """Read the factors from FOS::JUN (JASPAR), Gata4(Zf)/Heart (HOMER), GATA1_HUMAN.H11MO or QKI:Homo_sapiens."""
    for title in (motif.name, motif.id.rpartition(":")[2] if "::" not in motif.id else motif.id):
        if re.fullmatch(r"\S+:[ACGTUMRWSYKVHDBN]+", title) and "::" not in title:
            # Our own FOS/JUN:TGACTCA names a family, and no factor.
            return []
        words = (re.match(r"\(?([^\s(),/:_~]*(?:_\d+)?)", re.sub(r"\.H1\d.*", "", part)) for part in title.split("::"))
        found = [word[1] for word in words if word and not _NO_FACTOR.fullmatch(word[1])]
        if found and not (title == motif.name == motif.short_name(rna="U" in title) and motif.id.startswith("motif_")):
            return found
    return []


def listed_factors(motifs: Iterable[Motif]) -> list[str]:
    """List each factor once, as it is first spelt. A motif's own `factors` come before those of its name."""
    spellings: dict[str, str] = {}
    for motif in motifs:
        for factor in factors_of(motif) if motif.factors is None else motif.factors:
            spellings.setdefault(factor.upper(), factor)
    return list(spellings.values())


def stem_of(factor: str) -> str:
    factor = factor.upper()
    stem = None if _SERIAL.match(factor) else _STEM.match(factor)
    return stem[0] if stem else factor


def _shared_start(factors: Sequence[str]) -> str:
    """FOXA1 and FOXA2 give FOXA, but KLF1 and KLF10 give KLF."""
    first, last = min(factors), max(factors)
    length = next((i for i, (a, b) in enumerate(zip(first, last, strict=False)) if a != b), len(first))
    within_number = any(each[length : length + 1].isdigit() for each in factors)
    return (first[:length].rstrip("0123456789") if within_number else first[:length]).rstrip("-.") or first


def with_short_families(motifs: Sequence[Motif]) -> list[Motif]:
    """Shorten a database's families: "Ets-related" becomes ETS if ETS1 is in it, and "PAS domain factors" PAS."""
    members: dict[str | None, list[str]] = defaultdict(list)
    for motif in motifs:
        members[motif.family] += map(str.upper, factors_of(motif))

    def shortened(label: str) -> str:
        plain = _FILLER.sub("", label).strip()
        words = map(str.upper, re.findall(r"\w{3,}", plain))
        return next((word for word in words if any(each.startswith(word) for each in members[label])), plain)

    short = {label: shortened(label) for label in members if label}
    return [replace(motif, family=short[motif.family]) if motif.family else motif for motif in motifs]


def _says_more(label: str, factors: Sequence[str]) -> bool:
    """A database's family stands for its factors if it is a word, and they have no one or two stems in common."""
    sizes = Counter(map(stem_of, factors)).values()
    diverse = len(factors) > 2 and (len(sizes) > 2 or (len(sizes) == 2 and 1 in sizes))
    return diverse and bool(re.fullmatch(r"(?!.*related)\S{3,}", label))


def name_parts(motifs: Sequence[Motif], weights: Sequence[float] | None = None) -> dict[str, list[str]]:
    """Give the words of the motifs' name, the weightiest first, each with the factors that it stands for.

    A word needs half the weight of the first, or a third where the database does not set the two apart. One stray
    factor, such as BCL11B among the RUNX, adds no word.
    """
    votes: Counter[str] = Counter()
    label_of = {}
    for motif, weight in zip(motifs, weights or [1.0] * len(motifs), strict=True):
        factors = [factor.upper() for factor in factors_of(motif)]
        votes.update({factor: weight * (1 if len(factors) == 1 else _DIMER_VOTE) for factor in factors})
        if len(factors) == 1 and motif.family:
            label_of[factors[0]] = motif.family
    spoken = {each for each in label_of.values() if _says_more(each, [f for f in label_of if label_of[f] == each])}
    by_word: dict[str, list[str]] = defaultdict(list)
    by_stem: dict[str, list[str]] = defaultdict(list)
    for factor in votes:
        (by_word[label_of[factor]] if label_of.get(factor) in spoken else by_stem[stem_of(factor)]).append(factor)
    for factors in by_stem.values():
        by_word[_shared_start(factors)] += factors
    totals = {word: sum(votes[factor] for factor in factors) for word, factors in by_word.items()}
    ranked = sorted(totals, key=lambda word: -round(totals[word], 6))

    def counts(word: str) -> bool:
        own, first = by_word[word], by_word[ranked[0]]
        related = label_of.get(own[0]) == label_of.get(first[0])
        if len(own) == 1 < len(first) and (not related or _SERIAL.match(word)):
            return False
        return totals[word] >= totals[ranked[0]] / (3 if related and len(own) > 1 else 2) - 1e-9

    return {word: by_word[word] for word in list(filter(counts, ranked))[:_MOST_PARTS]}


def joined(parts: Iterable[str]) -> str:
    """The words stand in alphabetical order, so that a family reads the same from any database."""
    return "/".join(sorted(parts, key=str.upper))


def factor_name(motifs: Sequence[Motif]) -> str:
    """Name motifs by their factors, such as FOS/JUN, or else by the family that most were given. It may be empty."""
    exported = (each.name.rpartition(":")[0] for each in motifs)
    given = Counter(filter(None, (each.family or name for each, name in zip(motifs, exported, strict=True))))
    return joined(name_parts(motifs)) or max(given, key=given.__getitem__, default="")


def distinct(names: Sequence[str], typical: Sequence[Motif], rna: bool) -> list[str]:
    """A later family of the same name, such as the dimers, is told by its typical motif: "RFX (GTTGCYA)"."""
    taken: dict[str, None] = {}
    for name, motif in zip(names, typical, strict=True):
        word = motif.short_name(rna)
        marks = [word if len(word) <= 12 and word != name else f"{motif.width} nt", motif.id, len(taken) + 1]
        taken[next(each for each in (name, *(f"{name} ({mark})" for mark in marks)) if each not in taken)] = None
    return list(taken)
