"""Make sequences with planted sites, controls and scores, and write the truth beside them.

The files are NAME.fa, NAME.control.fa and NAME.scores.tsv; the truth is NAME.sites.bed and NAME.meme, and for
decoys NAME.decoys.bed and NAME.decoys.meme. --experiment adds NAME.genome.fa, NAME.narrowPeak, NAME.vcf,
NAME.counts.tsv and NAME.samples.tsv.
"""

import re

from motifsmith.errors import UsageError
from motifsmith.options.common import FolderOutput
from motifsmith.options.declare import group, option
from motifsmith.options.simulate import USUAL_NAME, SimulationOptions
from motifsmith.options.tool import TEST, Example, Tool


@group
class Options(FolderOutput, SimulationOptions):
    """Output."""

    name: str = option(default=USUAL_NAME, metavar="NAME", help="how the files' names begin")

    experiment: bool = option(
        default=False,
        help="also write the sequences as peaks in a genome, with variants that break their sites, and counts in which "
        "a treatment doubles the peaks that hold the last motif",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.experiment and self.rna:
            raise UsageError("--experiment makes a genome of DNA, so it does not go with --rna")
        if not re.fullmatch(r"\w[\w-]*", self.name):
            raise UsageError(f"--name is {self.name!r}; it may hold only letters, digits, _ and -")


TOOL = Tool(
    TEST,
    usage=["--word TGASTCA --share 0.4 -o data"],
    common=["n_sequences", "length", "word", "motifs", "share", "site_spread", "experiment", "seed"],
    examples=[Example({"n_sequences": 20, "length": 60, "width": [8, 8], "bits": 14})],
)


def run(options: Options) -> None:
    from motifsmith.accuracy.experiment import write_experiment
    from motifsmith.accuracy.scenario import simulate, write_scenario
    from motifsmith.files.output import together

    scenario = simulate(options)
    with together():
        write_scenario(options.output, options.name, scenario, options)
        if options.experiment:
            write_experiment(options.output, options.name, scenario, options.seed)
