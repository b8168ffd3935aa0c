"""The option of every tool that draws."""

from motifsmith.options.declare import Group, group, option
from motifsmith.options.tool import Output

FIGURE_INDEX = "figures/index.tsv"
# The figures' names depend on the result, so their list stands for them among a tool's outputs.
FIGURES = Output(FIGURE_INDEX, "figures", when="figures")


@group
class FigureOptions(Group):
    """Output."""

    figures: str | None = option(
        default=None,
        choices=("svg", "pdf", "png"),
        help="also save each logo and plot for a paper, in figures/, with its numbers in a table beside it",
    )
