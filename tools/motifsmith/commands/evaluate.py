"""Measure a finder's accuracy against known sites, known motifs, test sets or variants, and write it as JSON.

Judge one result with --motifs or --sites, or a folder of results against a folder of answers with --sets.
"""

from pathlib import Path

from motifsmith.errors import UsageError
from motifsmith.options.common import FileOutput, StrandOptions
from motifsmith.options.declare import Group, declared, group, option
from motifsmith.options.tool import TEST, Tool


@group
class OneSetOptions(Group):
    """One set."""

    motifs: Path | None = option(default=None, metavar="FILE", help="the motifs that were found, best first")
    sites: Path | None = option(
        default=None, metavar="BED", help="the sites that were found; by default --motifs are scanned for"
    )
    model: Path | None = option(
        default=None, metavar="JSON", help="the model that was trained, to try on --test or --variants"
    )
    sequences: Path | None = option(default=None, metavar="FASTA", help="the sequences that the sites lie in")
    true_sites: Path | None = option(default=None, metavar="BED", help="the true sites: gives nCC and site measures")
    known: Path | None = option(default=None, metavar="FILE", help="the true motifs: gives the distances from them")
    test: Path | None = option(default=None, metavar="FASTA", help="other bound sequences: gives the first motif's AUC")
    test_control: Path | None = option(default=None, metavar="FASTA", help="unbound sequences to set against --test")
    variants: Path | None = option(
        default=None,
        metavar="TSV",
        help="measured effects, in the columns left, ref, alt, right and effect: gives their rank correlation",
    )


@group
class ManySetOptions(Group):
    """Many sets."""

    sets: Path | None = option(
        default=None,
        metavar="DIR",
        help="a folder of NAME.fa, each with NAME.sites.bed, NAME.meme, NAME.variants.tsv, or NAME.test.fa and "
        "NAME.test_control.fa",
    )
    results: Path | None = option(
        default=None,
        metavar="DIR",
        help="a folder with NAME/motifs.meme, and perhaps sites.bed and model.json, for each set",
    )
    versus: Path | None = option(default=None, metavar="DIR", help="another method's results, for the sign test")


# An option, and those of which it needs one.
_NEEDS = [
    ("sets", ["results"]),
    ("results", ["sets"]),
    ("versus", ["sets"]),
    ("true_sites", ["sequences"]),
    ("true_sites", ["sites", "motifs"]),
    ("sequences", ["true_sites"]),
    ("sites", ["true_sites"]),
    ("known", ["motifs"]),
    ("test", ["motifs", "model"]),
    ("variants", ["motifs", "model"]),
    ("model", ["test", "variants"]),
    ("database", ["motifs", "sets"]),
    ("test", ["test_control"]),
    ("test_control", ["test"]),
    ("top", ["motifs", "sets"]),
]


@group
class Options(OneSetOptions, ManySetOptions, StrandOptions, FileOutput):
    """Judging."""

    top: int | None = option(default=None, low=1, help="count only this many first motifs, and their sites")
    database: Path | None = option(
        default=None,
        metavar="FILE",
        help="known motifs of any factor, or jaspar: counts the found ones that are like none",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        flags = {each.name: each.flag for each in declared(type(self))}
        if self.sets and (single := [each.flag for each in declared(OneSetOptions) if getattr(self, each.name)]):
            raise UsageError(f"{single[0]} is for one set, and does not go with --sets")
        for name, wanted in _NEEDS:
            if getattr(self, name) and not any(getattr(self, each) for each in wanted):
                raise UsageError(f"{flags[name]} needs {' or '.join(flags[each] for each in wanted)}")
        if not (self.sets or self.true_sites or self.known or self.test or self.variants):
            raise UsageError("give an answer to judge by: --true-sites, --known, --test, --variants or --sets")


TOOL = Tool(TEST, usage=["--motifs results/motifs.meme --known simulated.meme"])


def run(options: Options) -> None:
    from motifsmith.accuracy.cases import Case, find_cases
    from motifsmith.accuracy.judging import Prediction, Verdict, judge
    from motifsmith.accuracy.summary import FORMAT, VERSION, as_document
    from motifsmith.files import stored_json
    from motifsmith.files.output import write_text
    from motifsmith.inputs.motifs import load_known

    settings = options.both_strands, options.top, load_known(options.database).motifs if options.database else ()

    def judge_all(sets: Path, results: Path) -> list[Verdict]:
        paired = [(case, Prediction.in_folder(results / case.name)) for case in find_cases(sets)]
        return [judge(case, prediction, *settings) for case, prediction in paired]

    if options.sets and options.results:
        rival = judge_all(options.sets, options.versus) if options.versus else None
        document = as_document(judge_all(options.sets, options.results), rival)
    else:
        roles = ("sequences", "true_sites", "known", "test", "test_control", "variants")
        case = Case(**{role: getattr(options, role) for role in roles})
        prediction = Prediction(options.motifs, options.sites, options.model)
        document = as_document([judge(case, prediction, *settings)])
    write_text(options.output, stored_json.render(document, FORMAT, VERSION))
