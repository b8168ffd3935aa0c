"""The motifs that mark any of several groups: a search of each against the others, merged into one list."""

import logging
import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from motifsmith.matching.families import find_families
from motifsmith.matching.site_calls import call_sites, with_cut_off_of_group
from motifsmith.messages import PROGRESS
from motifsmith.model.dataset import Dataset
from motifsmith.model.groups import Groups
from motifsmith.model.motif import NEAR_MISSES, Motif, MotifSet
from motifsmith.model.sequences import join

log = logging.getLogger(__name__)


def _against_others(data: Dataset, groups: Groups, name: str) -> Dataset:
    inside = groups.inside(name)
    others = data.sequences.subset(np.flatnonzero(~inside & groups.labelled))
    control = join([each for each in (others, *data.controls) if len(each)])
    own = data.sequences.subset(np.flatnonzero(inside))
    return replace(data, sequences=own, controls=[replace(control, label="control")], scores=None)


def _as_marker(data: Dataset, groups: Groups, motif: Motif) -> Motif:
    """A marker gets its group's cut-off and shares, since those of all the sequences dilute the enrichment."""
    name = str(motif.statistics["group"])
    inside = groups.inside(name)
    others = ~inside & groups.labelled
    motif = with_cut_off_of_group(data, motif, inside)
    owners = data.sequences.sequence_of(call_sites(data, motif).sites.positions)
    has_site = np.bincount(owners, minlength=len(inside)) > 0
    parts = {"share_in_that_group": inside, "share_in_other_groups": others}
    shares = {key: round(float(has_site[part].mean()), 3) for key, part in parts.items() if part.any()}
    return replace(motif, statistics={"group": name, **shares, **motif.statistics})


def find_markers(
    data: Dataset, groups: Groups, search: Callable[[Dataset], MotifSet], n_motifs: int | None, cut_off: float
) -> MotifSet:
    """Give the best motif of each family, best first. An E-value counts the searches of all the groups."""
    found: list[Motif] = []
    for index, name in enumerate(groups.names):
        log.log(PROGRESS, "group %s (%d of %d)", name, index + 1, len(groups.names))
        result = search(_against_others(data, groups, name))
        for motif in result.motifs:
            log_evalue = None if motif.log_evalue is None else motif.log_evalue + math.log(len(groups.names))
            found.append(replace(motif, log_evalue=log_evalue, statistics={"group": name, **motif.statistics}))
    found.sort(key=lambda motif: (motif.log_evalue or 0.0, -(motif.score or 0.0)))
    best = sorted(int(family.indices.min()) for family in find_families(found, data.both_strands, data.rna, cut_off))
    merged = [found[index] for index in best]
    count = max(sum(motif.significant for motif in merged) + NEAR_MISSES, n_motifs or 0)
    note = (
        f"Each of {len(groups.names)} groups was searched against the others. Of similar motifs the best is shown, "
        "and the E-values allow for all the searches. A motif's cut-off for sites suits the group that it marks, "
        "so its share of all the sequences can be near chance."
    )
    markers = [_as_marker(data, groups, motif) for motif in merged[:count]]
    return replace(data.no_motifs(result.method).numbered(markers), notes=(note,))
