"""The family of a motif, and the factors that may bind it, from the known motifs that it resembles."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from motifsmith.matching.compare import KnownMotifs, Match
from motifsmith.matching.families import Family
from motifsmith.matching.family_names import (
    distinct,
    factor_name,
    factors_of,
    joined,
    listed_factors,
    name_parts,
    stem_of,
)
from motifsmith.model.motif import SIGNIFICANT, Motif

# A match is close from the first similarity if chance does not explain it. A short motif needs the second, as even
# its equal may be among a large database by chance.
_CLOSE, _EQUAL = 0.7, 0.9
# Matrices fit about as well as the best if their similarity is within this of its. Their paralogues get twice
# the margin, as two assays of one factor differ as much as the matrices of two paralogues do.
_MARGIN = 0.15
# A known family gives its name if the factors that this speaks for have this share of the matches' weight.
_SPOKEN_FOR = 0.25


def is_close(match: Match) -> bool:
    return match.similarity >= (_CLOSE if match.e_value < SIGNIFICANT else _EQUAL)


def _kin(known: Motif) -> tuple[str | None, ...]:
    """Paralogues share the stem of their names, and a database's family."""
    return known.family, *(map(stem_of, factors_of(known) or [known.id]))


class Namer:
    """`families` are those of the known motifs, whose names `enrich` gives too."""

    def __init__(self, families: Sequence[Family], known: Sequence[Motif], both_strands: bool) -> None:
        self.library = KnownMotifs(known, both_strands)
        self._family_of = {motif: family for family in families for motif in family.motifs}

    def _name(self, matches: Sequence[Match], listed: Collection[str]) -> str:
        """The name is that of the known family which most resembles the motif, if it speaks for the best matches.

        A factor may be too rare in its family to be named, as TBP is among the HOX. The matches then name themselves.
        """
        targets = [each.target for each in matches]
        weights = [(1 - (matches[0].similarity - each.similarity) / _MARGIN) ** 2 for each in matches]
        if not (parts := name_parts(targets, weights)):
            return factor_name(targets) or targets[0].id
        support: dict[Family, float] = {}
        for target, weight in zip(targets, weights, strict=True):
            support[self._family_of[target]] = support.get(self._family_of[target], 0.0) + weight
        theirs = name_parts(max(support, key=support.__getitem__).motifs)
        named = {factor for factors in theirs.values() for factor in factors}
        share = sum(w for t, w in zip(targets, weights, strict=True) if named & set(map(str.upper, factors_of(t))))
        # Unrelated factors share no stem, so a name that lists three of them must leave out none of the best.
        fits = len(named) > len(theirs) or all(named & set(factors) for factors in parts.values())
        # A word for a single factor is that factor's name, and a weak match is never shown as a name.
        words = [word for word, factors in theirs.items() if len(factors) > 1 or factors[0] in listed]
        return joined(words if words and fits and share >= _SPOKEN_FOR * sum(weights) else parts)

    def closest(self, motif: Motif) -> Motif | None:
        return next((match.target for match in self.library.nearest(motif, 1) if is_close(match)), None)

    def named(self, motif: Motif) -> Motif:
        """A motif without a close match has neither a family nor factors."""
        matches = sorted(self.library.nearest(motif, len(self.library.motifs)), key=lambda each: -each.similarity)
        if not any(map(is_close, matches)):
            return replace(motif, family=None, factors=None)
        near, further = ([m for m in matches if m.similarity > matches[0].similarity - n * _MARGIN] for n in (1, 2))
        kin = {_kin(each.target) for each in near}
        related = [each.target for each in further if _kin(each.target) in kin]
        family = self._name(near, {factor.upper() for each in related for factor in factors_of(each)})
        return replace(motif, family=family, factors=listed_factors(related))


def named_after(families: Sequence[Family], namer: Namer, rna: bool) -> list[Family]:
    """Families whose members name no factor take the name of their matrix. All get its factors."""
    found = [namer.named(family.matrix) for family in families]
    names = [
        joined(name_parts(family.motifs)) or matrix.family or family.matrix.consensus(rna)
        for family, matrix in zip(families, found, strict=True)
    ]
    names = distinct(names, [family.motifs[0] for family in families], rna)
    return [replace(f, name=name, factors=m.factors) for f, name, m in zip(families, names, found, strict=True)]
