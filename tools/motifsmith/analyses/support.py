"""Which motifs are supported, and which a search called significant for a wrong reason."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from motifsmith.analyses.findings import SET_ASIDE, Finding, Support
from motifsmith.core.types import Flags, N
from motifsmith.finders.shared.division import spread
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import SIGNIFICANT, MotifSet, Table
from motifsmith.model.sequences import Sequences, join
from motifsmith.prepare.evidence import varying
from motifsmith.prepare.flanks import without_flanks
from motifsmith.prepare.repeats import set_apart
from motifsmith.significance.by_family import FEWEST_SEQUENCES
from motifsmith.significance.support import centring, log_p_against_controls, log_p_along_scores

# A motif is a piece of a repeat if this share of its sites lie in one, at this many times the odds of any base.
PIECE_SHARE, PIECE_ODDS = 0.4, 2.0

_JUDGED_BASES = 5_000_000


def with_support(data: Dataset, motifs: MotifSet, findings: Sequence[Finding], by_group: bool) -> list[Finding]:
    """Test the significant motifs, or all that no search of ours proposed. Their levels add up to 0.05.

    What `auto` or a search of groups has set against controls or scores alone, its E-value has tested already.
    """
    if not (tested := [each for each in findings if each.motif.significant or not motifs.method]):
        return list(findings)
    matrices, sequences = [each.motif for each in tested], without_flanks(data.sequences)
    places = np.arange(1, len(tested) + 1)
    levels = np.log(SIGNIFICANT / (places * (places + 1) if motifs.method else places * 0 + len(tested)))
    contrasted = motifs.searched or {} if motifs.method == "auto" and not by_group else {}
    controlled = np.full(len(tested), by_group or ("controls" in contrasted and bool(data.controls)))
    scored = np.full(len(tested), "scores" in contrasted and data.only_scores_tell)
    if data.control and not controlled.all() and len(sequences) + len(data.control) >= FEWEST_SEQUENCES:
        pooled = join([sequences, without_flanks(data.control)])
        controlled = log_p_against_controls(pooled, len(sequences), matrices, data.both_strands) < levels
    if data.scores is not None and not scored.all() and varying(data.scores) and len(sequences) >= FEWEST_SEQUENCES:
        scored = log_p_along_scores(sequences, data.scores, matrices, data.both_strands) < levels
    supported = {}
    for i, finding in enumerate(tested):
        log_p, middle = centring(sequences, finding.called.sites)
        support = Support(bool(controlled[i]), bool(scored[i]), bool(log_p < levels[i]), log_p, middle)
        supported[finding] = replace(finding, support=support)
    return [supported.get(each, each) for each in findings]


def _in_repeats(sequences: Sequences, both_strands: bool, threads: int) -> tuple[Flags, Flags]:
    """Flag the positions that were judged, and those of them that lie in repeats."""
    chosen = spread(sequences, _JUDGED_BASES)
    some = sequences.subset(chosen)
    judged, hidden = np.zeros((2, len(sequences.codes)), bool)
    source = sequences.source_positions(chosen)
    judged[source] = some.codes < N
    hidden[source] = set_apart(some, both_strands, threads)[0].codes != some.codes
    return judged, hidden


def _faults(data: Dataset, findings: Sequence[Finding], keep_repeats: bool, threads: int) -> dict[Finding, str]:
    """Why each of some significant motifs is none."""
    significant, faults = [each for each in findings if each.motif.significant], {}
    if not keep_repeats and (unsupported := [each for each in significant if not each.support.kinds]):
        judged, hidden = _in_repeats(without_flanks(data.sequences), data.both_strands, threads)
        usual = int(hidden.sum()) / max(int(judged.sum()), 1)
        for finding in unsupported:
            middles = finding.called.sites.positions + finding.motif.width // 2
            share = int(hidden[middles].sum()) / max(int(judged[middles].sum()), 1)
            if share > PIECE_SHARE and share * (1 - usual) > PIECE_ODDS * usual * (1 - share):
                faults[finding] = f"{share:.0%} of its sites lie in repeats"
    for finding in significant:
        rarer = finding.control_share is not None and finding.occurrences[0].share < finding.control_share
        if rarer and "group" not in finding.motif.statistics:
            faults[finding] = "it is rarer in the input than in the controls"
    return faults


def _renamed(table: Table, ids: dict[str, str]) -> Table:
    rows = [[ids.get(cell, cell) if isinstance(cell, str) else cell for cell in row] for row in table.rows]
    return replace(table, rows=rows)


def vetted(
    data: Dataset, motifs: MotifSet, findings: Sequence[Finding], n_motifs: int | None, keep_repeats: bool, threads: int
) -> tuple[MotifSet, list[Finding]]:
    """A faulty motif of a search loses its E-value, which does not hold, and goes last."""
    if not (faults := motifs.method and _faults(data, findings, keep_repeats, threads)):
        return motifs, list(findings)
    ordered = sorted(findings, key=lambda each: each in faults)
    ids = {new.motif.id: old.motif.id for new, old in zip(ordered, findings, strict=True)}

    def judged(finding: Finding) -> Finding:
        motif = replace(finding.motif, id=ids[finding.motif.id])
        if finding not in faults:
            return replace(finding, motif=motif)
        motif = replace(motif, log_evalue=None, statistics={SET_ASIDE: faults[finding], **motif.statistics})
        return replace(finding, motif=motif, support=Support())

    ordered = list(map(judged, ordered))
    tables = tuple(_renamed(table, ids) for table in motifs.tables)
    motifs = replace(motifs, motifs=tuple(each.motif for each in ordered), tables=tables)
    reported = set(motifs.reported(n_motifs).motifs)
    return motifs, [replace(each, reported=each.motif in reported) for each in ordered]
