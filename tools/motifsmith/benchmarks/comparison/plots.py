"""The benchmark's plots: a panel for each measure, with a group of bars for each data set."""

from collections.abc import Mapping
from typing import Any

from motifsmith.model.motif import Table

ACCURACY = {"first_right": "first motif right (share)", "cosine": "best cosine", "nCC": "nCC", "AUC": "ROC AUC"}
ACCURACY |= {"found": "families found", "false_alarm": "false alarms"}
COST = {"cpu_s": "mean CPU time (s)", "wall_s": "mean wall time (s)", "peak_mib": "peak memory (MiB)"}


def plot_bars(table: Table, labels: Mapping[str, str], figure: Any) -> None:
    """`table` has a row for each data set and method; `labels` names the columns to draw, if not all 0."""
    rows = [dict(zip(table.columns, row, strict=True)) for row in table.rows]
    datasets, methods = (list(dict.fromkeys(row[key] for row in rows)) for key in ("dataset", "method"))
    shown = [column for column in labels if any(row[column] for row in rows)] or [*labels][:1]
    thickness = 0.8 / len(methods)
    figure.set_size_inches(1.5 + 2.6 * len(shown), 1.6 + 0.22 * len(datasets) * (len(methods) + 1))
    panels = figure.subplots(1, len(shown), sharey=True, squeeze=False)[0]
    for panel, column in zip(panels, shown, strict=True):
        for index, method in enumerate(methods):
            values = [row[column] or 0 for row in rows if row["method"] == method]
            places = [place - 0.4 + (index + 0.5) * thickness for place in range(len(datasets))]
            bars = panel.barh(places, values, thickness, label=method)
            texts = ["NA" if row[column] is None else f"{row[column]:.3g}" for row in rows if row["method"] == method]
            panel.bar_label(bars, texts, padding=2, fontsize=7)
        panel.set_xlabel(labels[column])
        panel.margins(x=0.18)
        panel.spines[["top", "right"]].set_visible(False)
    panels[0].set_yticks(range(len(datasets)), datasets)
    panels[0].invert_yaxis()
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=min(len(methods), 6))
