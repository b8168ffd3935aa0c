"""Naming a family of motifs after the factors that its members are named for."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from motifsmith.model.motif import Motif

_MOST_STEMS = 3
_STEM = re.compile(r"[A-Z]{3}|[A-Z]+\d[A-Z]|[A-Z]{2}")

# What programs call the motifs that they find: a number, a consensus, or both. GATA is a factor, though.
_NO_FACTOR = re.compile(
    r"(?i:motif|meme|streme|dreme|planted|m)?[-_ ]?\d*|(\d+-)?[ACGTUMRWSYKVHDBN]{5,}|\d+-[A-Z]+|(MA|M|RNCMPT)\d+.*"
)
# These prefixes number unrelated factors.
_SERIAL = re.compile(r"ZNF|ZFP|ZBT|ZSC|ZKS|PRD|TP\d|CG\d|AT\dG|Y[A-P][LR]\d|.*_")


def _factors(motif: Motif) -> list[str]:
    """From FOS::JUN as JASPAR writes it, Gata4(Zf)/Heart as HOMER does, GATA1_HUMAN.H11MO or QKI:Homo_sapiens."""
    for title in (motif.name, motif.id.rpartition(":")[2] if "::" not in motif.id else motif.id):
        words = (re.match(r"\(?([^\s(),/:_~]*(?:_\d+)?)", re.sub(r"\.H1\d.*", "", part)) for part in title.split("::"))
        if found := [word[1].upper() for word in words if word and not _NO_FACTOR.fullmatch(word[1])]:
            return found
    return []


def _shared_start(factors: Sequence[str]) -> str:
    """FOXA for FOXA1 and FOXA2, but KLF for KLF1 and KLF10."""
    first, last = min(factors), max(factors)
    length = next((i for i, (a, b) in enumerate(zip(first, last, strict=False)) if a != b), len(first))
    within_number = any(each[length : length + 1].isdigit() for each in factors)
    return (first[:length].rstrip("0123456789") if within_number else first[:length]).rstrip("-.") or first


def factor_name(motifs: Sequence[Motif]) -> str:
    """The commonest stems of the factors' names, such as FOS/JUN/BATF; empty if the motifs name no factor."""
    by_stem: dict[str, Counter[str]] = defaultdict(Counter)
    for motif in motifs:
        factors = _factors(motif)
        for factor in factors:
            stem = None if _SERIAL.match(factor) else _STEM.match(factor)
            # A dimer's matrix says little about either partner.
            by_stem[stem[0] if stem else factor][factor] += 10 if len(factors) == 1 else 1
    commonest = sorted(by_stem.values(), key=lambda factors: -factors.total())[:_MOST_STEMS]
    return "/".join(_shared_start(list(factors)) for factors in commonest)


def distinct(names: Sequence[str]) -> list[str]:
    """The second family of a name, such as its dimers, is NAME~2."""
    seen: Counter[str] = Counter()
    numbered = []
    for name in names:
        seen[name] += 1
        numbered.append(name if seen[name] == 1 else f"{name}~{seen[name]}")
    return numbered
