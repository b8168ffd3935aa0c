"""The enrichment of known motifs, told by family: in groups, along a score, or against a null."""

import logging
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from motifsmith.core.matrices.site_odds import MIDDLE
from motifsmith.core.statistics.special import log_binomial_tail
from motifsmith.core.types import Flags, Floats, Ints
from motifsmith.errors import DataError, examples
from motifsmith.matching.families import Family
from motifsmith.matching.pvalues import log_q_values
from motifsmith.model.enrichment import BINS, FAMILIES, MARKERS, MOTIF_COLUMNS, MOTIFS, BinRow, FamilyRow
from motifsmith.model.motif import SIGNIFICANT, Motif, Table, Value
from motifsmith.significance import covariates
from motifsmith.significance.association import carriers, residual_blocks
from motifsmith.significance.designs import ALL, Design, middles, score_bins
from motifsmith.significance.motif_tests import Leaders, MotifTests, Tested, best_members, log_ratio

log = logging.getLogger(__name__)

# The share of a comparison's information that the covariates may leave before we step in, or warn.
_LITTLE_OVERLAP = 0.2
_CENTRED_P = 0.001
FEWEST_SEQUENCES = 4


class FamilyTests(NamedTuple):
    """`bins` shows a score's range, and is None for other designs."""

    families: Table
    motifs: Table
    bins: Table | None

    @property
    def summary(self) -> list[Table]:
        return [self.families, *filter(None, [self.bins])]


def _overlap(inside: Flags, outcome: covariates.Outcome) -> float:
    return float(outcome.variances.mean() / inside.var())


def _common_lengths(design: Design) -> dict[int | None, list[str]]:
    """The groups, by the length to which the sequences are cut for their test.

    Length cannot be allowed for where it tells a group from the others, as with peaks of 100 nt and controls of 101.
    """
    lengths, basis = design.sequences.lengths, covariates.length_basis(design.sequences)
    by_length = defaultdict(list)
    for name, inside in design.groups.items():
        apart = basis.shape[1] > 1 and _overlap(inside, covariates.membership(inside, basis)) < _LITTLE_OVERLAP
        by_length[int(min(np.median(lengths[inside]), np.median(lengths[~inside]))) if apart else None].append(name)
    return by_length


def _test(
    design: Design, motifs: Sequence[Motif], families: Sequence[Family], both: bool, threads: int
) -> tuple[dict[str, Tested], list[str]]:
    """The tests by group, and what the reader must know about them."""
    if design.scores is not None:
        return {ALL: MotifTests(design.sequences, motifs, families, both, threads).along(design.scores)}, []
    tested: dict[str, Tested] = {}
    notes = []
    for length, names in _common_lengths(design).items():
        tests = MotifTests(
            middles(design.sequences, length) if length else design.sequences, motifs, families, both, threads
        )
        tested |= zip(names, tests.of_groups([design.groups[name] for name in names]), strict=True)
        if length:
            cause = f"{_named(names)} and {design.others} hardly overlap in length"
            notes.append(f"{cause}, so the middle {length} nt of each sequence are compared")
    if apart := [
        name for name, each in design.groups.items() if _overlap(each, tested[name].outcome) < _LITTLE_OVERLAP
    ]:
        cause = f"composition alone nearly tells {_named(apart)} from {design.others}"
        notes.append(f"{cause}, so few sequences can be compared, and a real factor may be missed")
    return {name: tested[name] for name in design.groups}, notes


def _named(groups: Sequence[str]) -> str:
    if len(groups) > 1:
        return f"{len(groups)} groups, such as {examples(groups)},"
    return "the sequences" if groups[0] == ALL else f"the group {examples(groups)}"


def _log_q(log_p: Floats) -> Floats:
    """The q-values allow for the tests of all the groups at once."""
    order = np.argsort(log_p, axis=None, kind="stable")
    log_q = np.empty(log_p.size)
    log_q[order] = log_q_values(log_p.ravel()[order])
    return np.minimum(log_q, 0).reshape(log_p.shape)


def _best_first(log_p: Floats, z: Floats) -> list[int]:
    """From the most enriched to the most depleted."""
    return np.lexsort((-z, np.where(z > 0, log_p, -log_p))).tolist()


def _figures(tested: Tested, motif: int, log_p: float, log_q: float) -> tuple[float, float, float, float, float]:
    each = tested.measures
    effect, share, other = each.effects[motif], each.holders[motif] / tested.size, each.other_shares[motif]
    return float(effect), float(log_p), float(log_q), float(share), float(other)


def _centring(tested: Tested, motif: int) -> tuple[float | None, str]:
    central, holders = float(tested.measures.central[motif]), float(tested.measures.holders[motif])
    centred = log_binomial_tail(central, holders, MIDDLE) < math.log(_CENTRED_P)
    return central / holders if holders else None, "yes" if centred else "no"


def _carriers(tested: Tested, leaders: Ints, log_p: Floats, log_q: Floats) -> dict[int, tuple[float, int | None]]:
    """`association.carriers` for each significant family."""
    ranked = [i for i in np.argsort(log_p, kind="stable").tolist() if log_q[i] < math.log(SIGNIFICANT)]
    found = carriers(tested.leaders.found, tested.leaders.columns[leaders[ranked]], tested.outcome)
    return {i: (share, None if j is None else ranked[j]) for i, (share, j) in zip(ranked, found, strict=True)}


def _family_rows(
    tests: Mapping[str, Tested], motifs: Sequence[Motif], families: Sequence[Family]
) -> Iterator[FamilyRow]:
    """A family's p-value is its best member's, times the number of members. It ranks by the sites that are its own."""
    leaders = best_members(np.array([each.measures.z for each in tests.values()]), families)
    log_p = np.take_along_axis(np.array([each.measures.log_p for each in tests.values()]), leaders, axis=1)
    log_p = np.minimum(log_p + np.log([len(each.indices) for each in families]), 0)
    for (group, tested), best, p, q in zip(tests.items(), leaders, log_p, _log_q(log_p), strict=True):
        shared, evidence = _carriers(tested, best, p, q), p.copy()
        # ln p goes with the square of the excess of sites. No significant family falls behind one that is not.
        weakest = max((p[i] for i in shared), default=0.0)
        for i, (share, _) in shared.items():
            evidence[i] = weakest + p[i] * (1 - share) ** 2
        for i in _best_first(evidence, tested.measures.z[best]):
            motif, (share, carrier) = motifs[best[i]], shared.get(i, (math.nan, None))
            figures = *_figures(tested, best[i], p[i], q[i]), *_centring(tested, best[i])
            riding = share if i in shared else None, None if carrier is None else families[carrier].name
            yield FamilyRow(group, families[i].name, motif.id, motif.name, *figures, *riding, len(families[i].indices))


def _motif_rows(
    tests: Mapping[str, Tested], motifs: Sequence[Motif], families: Sequence[Family]
) -> Iterator[tuple[Value, ...]]:
    family_of = {index: family.name for family in families for index in family.indices.tolist()}
    log_p = np.array([each.measures.log_p for each in tests.values()])
    for (group, tested), p, q in zip(tests.items(), log_p, _log_q(log_p), strict=True):
        for i in _best_first(p, tested.measures.z):
            figures = *_figures(tested, i, p[i], q[i]), *_centring(tested, i)
            yield group, family_of[i], motifs[i].id, motifs[i].name, *figures


def _bin_rows(leaders: Leaders, scores: Floats, rows: Sequence[FamilyRow], motifs: Sequence[int]) -> Iterator[BinRow]:
    """The effect is log2 of the sites in the bin over those that its composition and lengths predict."""
    found = leaders.found.of_motifs(leaders.columns[motifs])
    bins = score_bins(scores)
    excess = np.zeros((len(bins), len(rows)))
    for some, residuals in residual_blocks(found.levels, leaders.basis):
        excess += [residuals[inside[some]].sum(axis=0) for inside in bins]
    exact = np.cumsum([0, *map(np.mean, bins)]) * 100
    edges = next(each for each in (exact.round(), exact.round(1), exact) if np.diff(each).all())
    for index, inside in enumerate(bins):
        counts, size = found.counts(inside), int(inside.sum())
        label = f"{edges[index]:g}-{edges[index + 1]:g}%"
        effects = log_ratio(counts.sites, counts.sites - excess[index]).tolist()
        for row, effect, holders in zip(rows, effects, counts.holders.tolist(), strict=True):
            yield BinRow(label, size, row.family, row.motif, effect, holders / size)


def _facts(design: Design, n_motifs: int, n_families: int, caveats: Sequence[str]) -> dict[str, Value]:
    kind = "scores" if design.scores is not None else "set" if list(design.groups) == [ALL] else "groups"
    count = int(design.groups[ALL].sum()) if kind == "set" else len(design.sequences)
    counts = {"sequences": count, "motifs": n_motifs, "families": n_families}
    return {"design": kind, "others": design.others, "caveats": "\n".join(caveats), **counts}


def enrichment_by_family(
    design: Design, motifs: Sequence[Motif], families: Sequence[Family], both_strands: bool, threads: int = 1
) -> FamilyTests:
    if len(design.sequences) < FEWEST_SEQUENCES:
        raise DataError(f"enrichment needs at least {FEWEST_SEQUENCES} sequences to compare")
    tests, notes = _test(design, motifs, families, both_strands, threads)
    for note in notes:
        log.warning("%s", note)
    facts = _facts(design, len(motifs), len(families), notes)
    rows = list(_family_rows(tests, motifs, families))
    bins = None
    if design.scores is not None:
        index_of = {motif.id: index for index, motif in enumerate(motifs)}
        binned = _bin_rows(tests[ALL].leaders, design.scores, rows, [index_of[row.motif] for row in rows])
        bins = Table(BINS, BinRow._fields, list(binned))
    each_motif = list(_motif_rows(tests, motifs, families))
    return FamilyTests(
        Table(FAMILIES, FamilyRow._fields, rows, facts),
        Table(MOTIFS, MOTIF_COLUMNS, each_motif, facts),
        bins,
    )


def marker_table(design: Design, motifs: Sequence[Motif], both_strands: bool, threads: int = 1) -> Table:
    """Test the motifs that were found in these groups, each as a family of its own."""
    alone = [Family(motif.id, np.array([index]), [motif], both_strands) for index, motif in enumerate(motifs)]
    return replace(enrichment_by_family(design, motifs, alone, both_strands, threads).families, name=MARKERS)
