"""The effects of variants as they stream by, and what is kept of them for the messages and the page."""

import logging
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

from motifsmith.errors import DataError, examples
from motifsmith.formats.variants.records import STRANDS, Effects, Status, Variant, Variants
from motifsmith.model.binding_model import BindingModel
from motifsmith.model.motif import MotifSet
from motifsmith.variants.effects import Weigher
from motifsmith.variants.sites import Placed, placed
from motifsmith.variants.windows import LONGEST_CHANGE, Change

log = logging.getLogger(__name__)

SHOWN, HIGH_RANK = 30, 0.99

# On another assembly, three in four reference alleles are wrong. It is an error if this many are, and this share.
_MANY_WRONG, _WRONG_SHARE = 5, 1 / 3
# So many alleles are enough to stop before the end.
_ENOUGH_TO_JUDGE = 20_000

REASONS = {
    Status.SYMBOLIC: "are symbolic, or are not written as bases",
    Status.UNKNOWN_CHROMOSOME: "lie on chromosomes that the genome lacks",
    Status.REF_MISMATCH: "have a reference allele that the genome contradicts",
    Status.ALT_IS_REF: "have a reference allele that the genome contradicts, as it has the alternative one",
    Status.UNKNOWN_BASES: "have an N, in an allele or in the genome",
    Status.TOO_LONG: f"change more than {LONGEST_CHANGE:,} bases",
    Status.NO_STRAND: "have no strand, as they lie in no gene or in genes of both strands",
}


class Strong(NamedTuple):
    """One of the strongest alleles. `site` is None if it changes no site."""

    variant: Variant
    effect: np.void
    change: Change
    site: Placed | None


@dataclass
class Summary:
    """It is complete once the last batch has passed.

    statuses, firsts: how many alleles have each status, and the first of them.
    changes: how many alleles there are for each motif, counted from 1, and each change of its site.
    """

    statuses: Counter[Status] = field(default_factory=Counter)
    firsts: dict[Status, Variant] = field(default_factory=dict)
    changes: Counter[tuple[int, int]] = field(default_factory=Counter)
    n_high: int = 0
    n_assumed_forward: int = 0
    strongest: list[Strong] = field(default_factory=list)

    def add(self, batch: Variants, effects: Effects) -> None:
        for value, first, count in zip(
            *np.unique(effects["status"], return_index=True, return_counts=True), strict=True
        ):
            self.statuses[Status(value)] += int(count)
            self.firsts.setdefault(Status(value), batch.alleles[first])
        self.changes.update(effects[["motif", "change"]][effects["motif"] > 0].tolist())
        self.n_high += int((effects["rank"] >= HIGH_RANK).sum())

    @property
    def warnings(self) -> list[str]:
        total, texts = self.statuses.total(), []
        for status, reason in REASONS.items():
            if count := self.statuses[status]:
                first = self.firsts[status]
                place = f"{first.chromosome}:{first.position}"
                texts.append(f"{count:,} of {total:,} alleles {reason}, the first at {place}; their effects are NA")
        if self.n_assumed_forward:
            cause = f"only one strand is read, and for {self.n_assumed_forward:,} alleles it was taken to be +"
            texts.append(f"{cause}: give --annotation, or a table with the column strand")
        return texts


class VariantEffects(NamedTuple):
    """`batches` can be read once, and fill the `summary` as they are.

    motifs: those whose sites are named.
    digest: of a share, what ties it to the others of its run.
    """

    batches: Iterable[tuple[Variants, Effects]]
    summary: Summary
    model: BindingModel | None
    motifs: MotifSet
    flank: int
    p_value: float
    digest: str = ""


def _refuse_another_genome(summary: Summary, chromosomes: Iterable[str], path: Path, so_far: str) -> None:
    counts = summary.statuses
    wrong = counts[Status.REF_MISMATCH] + counts[Status.ALT_IS_REF]
    checked = wrong + counts[Status.OK] + counts[Status.NO_STRAND]
    if wrong >= _MANY_WRONG and wrong > _WRONG_SHARE * checked:
        swapped = counts[Status.ALT_IS_REF] > 0.9 * wrong
        cause = "ref and alt seem to be swapped, or are" if swapped else "do the positions count from 0, or are they"
        fault = f"the genome contradicts {wrong:,} of {so_far}{checked:,} reference alleles"
        raise DataError(f"{fault}: {cause} from another assembly{'' if swapped else '?'}", path)
    if counts[Status.UNKNOWN_CHROMOSOME] and not checked and not so_far:
        named = examples([summary.firsts[Status.UNKNOWN_CHROMOSOME].chromosome])
        raise DataError(f"the genome lacks its chromosomes, such as {named}, and has {examples(chromosomes)}", path)


def _strong(variant: Variant, effect: np.void, weigher: Weigher) -> Strong:
    change, sites = weigher.change_of(variant, STRANDS[effect["strand"]]), weigher.sites
    if isinstance(change, Status):
        raise DataError("the shares were made with another genome")
    site = placed(change, sites.matrices[effect["motif"] - 1], sites.motifs.both_strands) if effect["motif"] else None
    return Strong(variant, effect, change, site)


def summarised(
    batches: Iterable[Variants],
    effects_of: Callable[[int, Variants], Effects],
    weigher: Weigher,
    summary: Summary,
    path: Path,
) -> Iterator[tuple[Variants, Effects]]:
    """Give each batch with its effects. At the end, refuse a genome that does not fit, and warn of each NA."""
    top: list[tuple[Variant, np.void]] = []
    for number, batch in enumerate(batches):
        effects = effects_of(number, batch)
        summary.add(batch, effects)
        summary.n_assumed_forward += sum(map(weigher.assumes_forward, batch.alleles)) if weigher.one_strand else 0
        sizes = np.nan_to_num(np.abs(effects["effect"]))
        top += [(batch.alleles[i], effects[i].copy()) for i in np.argsort(-sizes, kind="stable")[:SHOWN] if sizes[i]]
        top = sorted(top, key=lambda each: -abs(each[1]["effect"]))[:SHOWN]
        if summary.statuses[Status.OK] + summary.statuses[Status.REF_MISMATCH] >= _ENOUGH_TO_JUDGE:
            _refuse_another_genome(summary, weigher.chromosomes, path, "the first ")
        yield batch, effects
    _refuse_another_genome(summary, weigher.chromosomes, path, "")
    summary.strongest = [_strong(*each, weigher) for each in top]
    for warning in summary.warnings:
        log.warning("%s: %s", path, warning)
