"""The page's opening: what was found, in plain words, and what to try when that is nothing."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from motifsmith.analyses.findings import Finding, ScoreGroup
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import SIGNIFICANT, Motif, MotifSet
from motifsmith.report.numbers import counted, evalue, percent
from motifsmith.report.profiles import Profile

_IN_HEADLINE = 3
_CLOSE_CALL = 0.005
_FEW_SEQUENCES, _MANY_SEQUENCES, _LONG_SEQUENCE, _MUCH_UNKNOWN = 50, 1000, 300, 0.3

# The methods' own names for their figures, which motifs.json keeps, and what the page calls them.
_PLAIN_LABELS = {
    "ln Bayes factor": "Evidence for it (log odds against chance)",
    "ln likelihood ratio of the scores": "Evidence from the scores (log odds)",
    "Log likelihood ratio, less the word's cost": "Evidence for it (log odds against chance)",
    "BIS / λ, above a flat matrix and flat priors": "Fit to the sequences and priors (BIS)",
    "MICO (bits)": "How well it tells the sets apart (MICO, bits)",
    "Random-set z-score": "How much higher its sequences score (z)",
    "Null runs as good": "Searches of motif-free data that did as well",
    "Emissions": "Base frequencies",
    "Gamma p-value": "p-value from a gamma curve fitted to those",
    "Gamma fit": "Fit of that curve",
}


class Opening(NamedTuple):
    """Text between backticks in `advice` and `caution` is shown as code."""

    headline: str
    summary: str
    advice: Sequence[str] = ()
    caution: str = ""


def plain_label(label: str) -> str:
    capital = label[:1].upper() if label[1:2].islower() else label[:1]
    return _PLAIN_LABELS.get(label, capital + label[1:].replace("_", " "))


def ordering(data: Dataset, motifs: MotifSet) -> str:
    """Say what the motifs are ordered by."""
    if not motifs.method:
        return "The motifs stand in the order of their file."
    if any("group" in motif.statistics for motif in motifs):
        return "The motifs of all groups are ordered by E-value."
    if motifs.method != "auto":
        return "The motifs are ordered by the method's own score, best first."
    if data.only_scores_tell:
        return "Significant motifs come first, ordered by how much each adds to explaining the scores."
    return (
        "Motifs that are beyond doubt come first, ordered by how many sequences they explain, so the lowest E-value "
        "need not lead. The others follow by the strength of their evidence."
    )


def listed(names: Sequence[str] | None, most: int = 8) -> str:
    more = len(names or ()) - most
    return ", ".join((names or [])[: most + (more == 1)]) + f" and {more} more" * (more > 1)


def title(motif: Motif, rna: bool) -> str:
    name = motif.name or motif.consensus(rna)
    return f"{motif.family} ({name})" if motif.family else name


def _along_ranking(groups: Sequence[ScoreGroup]) -> str:
    top, bottom = groups[0], groups[-1]
    return (
        f"has a site in {percent(top.share)} of the {top.end:,} most bound sequences, against {percent(bottom.share)} "
        f"of the {bottom.end - bottom.first:,} least bound."
    )


def _overall(finding: Finding) -> str:
    bound = finding.occurrences[0]
    text = f"has a site in {percent(bound.share)} of the {counted(bound.n_sequences, 'sequence')}, against "
    if finding.control_share is not None:
        text += f"{percent(finding.control_share)} of the controls."
    else:
        text += f"{percent(finding.called.expected_share)} expected by chance."
    if groups := finding.score_groups:
        text += (
            f" Among the {groups[0].end:,} most bound the share is {percent(groups[0].share)}, and among the "
            f"{groups[-1].end - groups[-1].first:,} least bound {percent(groups[-1].share)}."
        )
    return text


def _occurs(finding: Finding, data: Dataset) -> str:
    """Where only scores tell bound from unbound, most sequences are unbound, and their overall share says nothing."""
    ranked = finding.score_groups and data.only_scores_tell
    text = _along_ranking(finding.score_groups) if ranked else _overall(finding)
    if factors := listed(finding.motif.factors):
        text += f" Factors with such a motif: {factors}."
    return text


def _advice(data: Dataset, bound: Profile, has_known: bool) -> Iterator[str]:
    if bound.unknown >= _MUCH_UNKNOWN:
        yield f"Check the input: {percent(bound.unknown)} of its bases are unknown (N)."
    if bound.n_sequences < _FEW_SEQUENCES:
        yield f"Give more sequences: in {bound.n_sequences}, only a long motif that most of them hold stands out."
    if bound.mean_length > _LONG_SEQUENCE:
        yield (
            f"Shorten the sequences, which average {bound.mean_length:,.0f} nt, to the 100 or 200 nt around each "
            "summit, or say where sites are likely with `--prior`."
        )
    if data.scores is None:
        many = bound.n_sequences > _MANY_SEQUENCES
        yield f"{'Keep only the strongest few hundred, or rank' if many else 'Rank'} the sequences with `--scores`."
    elif data.only_scores_tell:
        yield "If even the sequences with low scores are bound, add `--all-bound`."
    if data.controls:
        yield "Try without the control: a motif that the control holds just as often cannot stand out against it."
    else:
        yield "Give unbound sequences of the same kind with `--control`."
    if data.both_strands:
        yield "If the protein binds RNA, use `--rna`, which searches one strand."
    if not has_known:
        yield "Test known motifs for enrichment with `--known`: that needs less evidence than finding a new one."


def support_of(finding: Finding) -> str:
    words = {"control": "the controls", "scores": "the scores", "centred": "gathering at the centre"}
    return ", ".join(words[kind] for kind in finding.support.kinds) or "none"


def _headline(significant: Sequence[Finding]) -> str:
    supported = [each.motif for each in significant if each.support.kinds]
    others = counted(len(significant) - len(supported), "pattern")
    if not supported:
        return f"No supported motif: {others} that the whole genome may hold"
    families = list(dict.fromkeys(motif.family for motif in supported if motif.family))
    whole = len(families) <= _IN_HEADLINE and all(motif.family for motif in supported)
    named = f"{':' if whole else ', led by'} {', '.join(families[:_IN_HEADLINE])}" if supported[0].family else ""
    return f"{counted(len(supported), 'supported motif')} {'was' if len(supported) == 1 else 'were'} found{named}"


def _caution(data: Dataset, significant: Sequence[Finding]) -> str:
    """Say what the significant motifs without support are worth and how to find out, or that all are close calls."""
    if not (count := sum(not each.support.kinds for each in significant)):
        lowest = math.exp(min(each.motif.log_evalue or 0.0 for each in significant))
        if lowest < _CLOSE_CALL:
            return ""
        return f"The evidence is slight: about one search in {1 / lowest:.0f} finds as much where there is nothing."
    subject = f"{counted(count, 'significant motif')} {'has' if count == 1 else 'have'} no support"
    doubt = f"Any {'RNA' if data.rna else 'DNA'} of the same genome may hold {'it' if count == 1 else 'them'} too"
    if data.controls:
        return f"{subject}: against the controls the excess is not beyond chance. {doubt}."
    return (
        f"{subject}: nothing but the base composition was there to compare with. {doubt}. To find out, give the peaks "
        "with `--genome`, which draws controls from it, or unbound sequences with `--control`."
    )


def last_line(findings: Sequence[Finding], rna: bool) -> str:
    """Name the motifs by their standing, for the terminal."""
    names: dict[str, list[str]] = {}
    for each in findings:
        if each.status == "untested":
            names.setdefault("motifs, not tested for significance", []).append(title(each.motif, rna))
        elif each.motif.significant:
            kind = "supported motifs" if each.support.kinds else "significant without support"
            names.setdefault(kind, []).append(title(each.motif, rna))
    return "; ".join(f"{kind}: {', '.join(some)}" for kind, some in names.items()) or "significant motifs: none"


def opening(data: Dataset, motifs: MotifSet, findings: Sequence[Finding], bound: Profile, has_known: bool) -> Opening:
    advice = list(_advice(data, bound, has_known))
    if not findings:
        summary = f"The search of {counted(bound.n_sequences, 'sequence')} ended without a candidate."
        return Opening("No motif was found", summary, advice)
    significant = [each for each in findings if each.motif.significant]
    first = (significant or findings)[0]
    name = title(first.motif, motifs.rna)
    subject = name if len(significant or findings) == 1 else f"The first, {name},"
    occurs = f"{subject} {_occurs(first, data)}"
    if not motifs.method:
        summary = f"{occurs} Any E-value below is the one that came with the motif."
        return Opening(f"Sites of {counted(len(findings), 'given motif')}", summary)
    if significant:
        return Opening(_headline(significant), occurs, caution=_caution(data, significant))
    if first.status == "untested":
        summary = f"{occurs} Without a valid E-value this may be chance: a search finds patterns in any sequence."
        return Opening(f"{counted(len(findings), 'candidate motif')}, not tested for significance", summary)
    best = min((each.motif.log_evalue for each in findings if each.motif.log_evalue is not None), default=None)
    lowest = "" if best is None else f"; the lowest is {evalue(best)}"
    summary = (
        f"No candidate in the {counted(bound.n_sequences, 'sequence')} reaches an E-value below {SIGNIFICANT}{lowest}. "
        "The protein may bind through a partner, or its sites may be too few to stand out."
    )
    return Opening("No significant motif was found", summary, advice)


def evidence(data: Dataset) -> str:
    """Say what the run was given. The method's own notes say what it made of that."""
    strands = "both strands" if data.both_strands else "one strand"
    given = [f"{counted(len(data.sequences), ('RNA' if data.rna else 'DNA') + ' sequence')}, read on {strands}"]
    if data.controls:
        given.append(counted(sum(map(len, data.controls)), "control sequence"))
    if data.contrasts:
        given.append(counted(len(data.contrasts), "further contrast"))
    if data.scores is not None:
        given.append(counted(int(np.count_nonzero(~np.isnan(data.scores))), "score"))
    if data.priors:
        given.append(counted(len(data.priors), "position-specific prior"))
    if data.orthologs:
        given.append(f"orthologues from {len(data.orthologs.species)} species")
    return f"Input: {'; '.join(given)}."
