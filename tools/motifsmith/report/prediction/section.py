"""The words of the report's section on prediction."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from motifsmith.analyses.prediction import COMPOSITION_ALONE, WHOLE, WITH_MOTIFS
from motifsmith.model.motif import Table

# Words that add this much to the figure are worth a sentence.
_NOTABLE = 0.03


class Step(NamedTuple):
    """A part of the model, the figure with it and the earlier parts, and how far that is from chance to perfect."""

    label: str
    figure: float
    share: float
    trusted: bool = True


class Section(NamedTuple):
    summary: str
    steps: list[Step]
    warning: str
    method: str


def _method(facts: Mapping[str, Any], has_motifs: bool) -> str:
    trained_on = {
        "scores": "the scores of {sequences:,} sequences",
        "controls": "{sequences:,} sequences against {unbound:,} controls",
        "shuffles": "{sequences:,} sequences against their shuffles",
    }[facts["target"]]
    text = f"model.json was trained on {trained_on}. "
    text += "The figures are those of {held_out:,} sequences, held out in {folds} folds."
    search = " Any search that proposed the motifs saw them all, so expect a little less on new ones."
    return text.format_map(facts) + search * has_motifs


def _section(table: Table) -> Section:
    facts, chance = table.facts, 0.5 * (table.columns[1] == "auroc")
    figures = {row[0]: float(str(row[1])) for row in table.rows}
    composition, motifs, whole = (figures[name] for name in (COMPOSITION_ALONE, WITH_MOTIFS, WHOLE))
    has_motifs, shuffles = len(table.rows) > 4, facts["target"] == "shuffles"
    measure, base = "an AUROC" if chance else "a correlation", "The motifs" if has_motifs else "Composition alone"
    summary, warning = f"{base} reach{'' if has_motifs else 'es'} {measure} of {motifs:.2f}.", ""
    if not facts["beats_chance"]:
        summary = "The model predicts held-out sequences no better than chance. Do not use it."
    elif shuffles:
        warning = (
            "Against shuffles, a model also learns what any genome looks like. So the gain from words is no sign of "
            "binding or of a missing motif, and the motifs' own figure is flattered too. For a model of binding, give "
            "real controls, or peaks with their genome."
        )
    elif whole - motifs >= _NOTABLE:
        unseen = "the motifs miss" if has_motifs else "no motif shows"
        summary += (
            f" Short words raise it to {whole:.2f}, so the sequences differ in ways that {unseen}:"
            " weak sites, other factors, repeats or a bias of the assay."
        )
        summary += f" The heaviest other words are {facts['words']}." * bool(facts["words"])
    else:
        summary += " Short words add little to that."
    parts = [("G-C content, CpG and other composition", composition, True)]
    parts += [("with the motifs", motifs, True)] * has_motifs
    parts += [("with short words: the whole model", whole, not shuffles)]
    steps = [Step(label, x, min(max((x - chance) / (1 - chance), 0.0), 1.0), sound) for label, x, sound in parts]
    return Section(summary, steps, warning, _method(facts, has_motifs))


def prediction_section(table: Table) -> Section | None:
    """Word a table of prediction. One that an earlier release stored has no such section."""
    try:
        return _section(table)
    except (KeyError, TypeError, ValueError, IndexError):
        return None
