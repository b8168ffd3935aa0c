"""The motifs that mark any of several groups: a search of each against the others, merged into one list."""

import logging
import math
import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from motifsmith.matching.families import find_families
from motifsmith.matching.site_calls import call_sites, with_cut_off_of_group
from motifsmith.messages import PROGRESS, STATUS
from motifsmith.model.dataset import Dataset
from motifsmith.model.groups import Groups
from motifsmith.model.motif import NEAR_MISSES, Motif, MotifSet
from motifsmith.model.sequences import join
from motifsmith.options.settings import DiscoverySettings, Settings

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


def search_digests(data: Dataset, groups: Groups, options: DiscoverySettings) -> dict[str, str]:
    """Give checksums of all that decides the groups' searches. Shares that belong together have the same ones."""
    members = np.array([groups.labelled, *groups.members.values()])
    settings = vars(Settings.of(options)) | {"threads": None, "mask": options.mask, "order": options.order}
    parts = {"groups": repr(groups.names).encode() + members.tobytes(), "strands": bytes([data.rna, data.both_strands])}
    parts["options"] = repr(sorted(settings.items())).encode()
    return data.digests | {name: f"{zlib.crc32(content):08x}" for name, content in parts.items()}


def search_groups(
    data: Dataset, groups: Groups, names: Sequence[str], search: Callable[[Dataset], MotifSet]
) -> dict[str, list[Motif]]:
    """Give the motifs of each of the groups `names`. An E-value counts the searches of all the groups."""
    found: dict[str, list[Motif]] = {}
    for number, name in enumerate(names, 1):
        log.log(STATUS, "group %d of %d", number, len(names))
        log.log(PROGRESS, "searching the group %s", name)
        found[name] = []
        for motif in search(_against_others(data, groups, name)).motifs:
            log_evalue = None if motif.log_evalue is None else motif.log_evalue + math.log(len(groups.names))
            found[name].append(replace(motif, log_evalue=log_evalue, statistics={"group": name, **motif.statistics}))
        count = sum(motif.significant for motif in found[name])
        log.info("searched %d of %d groups; %s has %d significant motif(s)", number, len(names), name, count)
    return found


def merge_markers(
    data: Dataset, groups: Groups, by_group: Mapping[str, Sequence[Motif]], options: DiscoverySettings
) -> MotifSet:
    """Give the best motif of each family, best first."""
    found = [motif for name in groups.names for motif in by_group[name]]
    found.sort(key=lambda motif: (motif.log_evalue or 0.0, -(motif.score or 0.0)))
    families = find_families(found, data.both_strands, data.rna, options.family_similarity)
    best = sorted(int(family.indices.min()) for family in families)
    merged = [found[index] for index in best]
    count = max(sum(motif.significant for motif in merged) + NEAR_MISSES, options.n_motifs or 0)
    note = (
        f"Each of {len(groups.names)} groups was searched against the others. Of similar motifs the best is shown, "
        "and the E-values allow for all the searches. A motif's cut-off for sites suits the group that it marks, "
        "so its share of all the sequences can be near chance."
    )
    markers = [_as_marker(data, groups, motif) for motif in merged[:count]]
    return replace(data.no_motifs(options.method).numbered(markers), notes=(note,))
