"""Find motifs and their sites, and write a report: the whole pipeline in one process.

With --genome, the input and the controls may be peaks, reads or coverage in place of FASTA.
With --annotation too, they may be lists or tables of genes.
With --groups, each group is searched against the others, and the motifs are merged into one list.
"""

import logging
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from motifsmith.commands import _discovery
from motifsmith.errors import UsageError
from motifsmith.options.common import parse_share
from motifsmith.options.declare import group
from motifsmith.options.families import GroupOptions, GroupShareOptions
from motifsmith.options.files import RUN_RECORD, RepeatOptions
from motifsmith.options.regions import RegionOptions
from motifsmith.options.settings import DataOptions, DiscoverySettings, MaskOptions, Settings
from motifsmith.options.tool import FIND, PAGE, Example, Output, Tool

if TYPE_CHECKING:
    from motifsmith.analyses.discovery import Discovery
    from motifsmith.formats.group_shares import GroupShare
    from motifsmith.model.dataset import Dataset
    from motifsmith.model.groups import Groups
    from motifsmith.model.motif import MotifSet

log = logging.getLogger(__name__)


@group
class Options(
    MaskOptions,
    DataOptions,
    Settings,
    GroupOptions,
    RegionOptions,
    _discovery.ResultOptions,
    RepeatOptions,
    GroupShareOptions,
):
    """Input."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.has_groups:
            self.check_for_groups()
        if self.group_share and self.figures:
            raise UsageError("a share has no figures: give --figures with --group-shares")

    def check_for_groups(self, cure: str = "") -> None:
        if per_sequence := [name for name in ("prior", "orthologs", "contrast") if getattr(self, name)]:
            raise UsageError(
                f"--{per_sequence[0]} does not go with groups, each of which is searched against the others{cure}"
            )
        if self.method == "cermit":
            raise UsageError(f"--method cermit follows scores, and cannot set groups against each other{cure}")

    @property
    def as_read(self) -> "Options":
        """A method as published may imply how its input is read."""
        filters = self.as_published and self.method == "cermit" and self.is_genomic
        return replace(self, read_filters=True) if filters else self


def _method(name: str, option: str = "method") -> Callable[[Options, bool], object]:
    """The search of each group has tables of its own, which the merged result leaves out."""

    def wanted(options: Options, _: bool) -> object:
        return options.method == name and not options.has_groups and getattr(options, option)

    wanted.__name__ = name if option == "method" else option
    return wanted


def _tier_one(options: Options, _: bool) -> bool:
    return options.tier_one and not options.has_groups


def _examples(method: str, *variants: dict[str, Any], **shared: Any) -> list[Example]:
    if method != "auto":
        shared = {"method": method, "n_motifs": 1, "null_runs": 0, "max_width": 8} | shared
        variants = ({"null_runs": 2}, {"as_published": True}, *variants)
    return [Example(shared | variant) for variant in variants]


_CONTROL, _SCORES = {"control": "control.fa"}, {"scores": "scores.tsv"}

TOOL = Tool(
    FIND,
    usage=[
        "peaks.fa -o results",
        "peaks.narrowPeak --genome hg38.fa --known jaspar:vertebrates --figures pdf -o results",
        "clip.fa --control unbound.fa --rna -o results",
        "genes.txt --genome genome.fa --annotation genes.gtf -o results",
    ],
    common=["min_width", "max_width"],
    outputs=(
        *_discovery.OUTPUTS,
        Output(RUN_RECORD),
        Output("repeats.tsv", when=_method("auto")),
        *(Output(name, when=_method("discrover")) for name in ("occurrences.tsv", "association.tsv", "words.tsv")),
        Output("typed_words.tsv", when=_method("discrover", "word")),
        Output("word_scores.tsv", when=_method("cermit", "score_word")),
        Output("tier_one.tsv", when=_tier_one),
        Output("motifs_by_group.tsv", when="has_groups"),
    ),
    examples=(
        *_examples("auto", {}, _CONTROL | {"known": "motifs.meme"}, _SCORES, _SCORES | {"all_bound": True}),
        *_examples("auto", {"rna": True, "tier_one": True}, {"sequences": "repeats.fa", "mask": False}),
        *_examples("discrover", {"max_gap": 2}, {"objective": "baum-welch"}, **_CONTROL, widths="7"),
        *_examples("xxmotif", _CONTROL | {"anchor": "centre", "model": "mops"}, {"orthologs": "orthologs.fa"}),
        *_examples("grisotto", _CONTROL),
        *_examples("cermit", **_SCORES),
        *_examples("em", _CONTROL | {"em_score": "selective-mw", "fit": "always"}),
    ),
    in_sheet=True,
    summarised=("motifs.json", "motifs.tsv"),
)


def _with_shares(
    options: Options, data: "Dataset", groups: "Groups | None", known: "MotifSet | None"
) -> "Discovery | GroupShare":
    """A workflow cannot always foresee whether an input holds groups. Without any, each share is empty."""
    from motifsmith.analyses.discovery import discover, search_groups
    from motifsmith.analyses.markers import search_digests
    from motifsmith.formats.group_shares import GroupShare, read_group_shares

    settings, names = DiscoverySettings.of(options), groups.names if groups else []
    searched = search_digests(data, groups, settings) if groups else data.digests
    if not options.group_share:
        return discover(data, groups, known, settings, read_group_shares(options.group_shares, names, searched))
    index, count = parse_share(options.group_share, "--group-share")
    if index >= len(names):
        log.info("the input holds %d groups, so this share is empty", len(names))
    return GroupShare(search_groups(data, groups, names[index::count], settings) if groups else {}, searched)


def analyse(options: Options) -> "Discovery | GroupShare":
    from motifsmith.analyses.discovery import discover

    data, groups = _discovery.load(options.as_read)
    if groups and not options.has_groups:
        options.check_for_groups("; the input holds several, of which --only-group takes one")
    data, known = _discovery.prepare(options, data)
    if groups and (options.scores or options.score_column):
        log.warning("the search goes by the groups; the scores are only shown in the report")
    if options.group_share or options.group_shares:
        return _with_shares(options, data, groups, known)
    return discover(data, groups, known, DiscoverySettings.of(options))


def write(options: Options, result: "Discovery | GroupShare") -> None:
    from motifsmith.formats.group_shares import SHARE_FILE, GroupShare, write_group_share
    from motifsmith.formats.run_record import write_run_record
    from motifsmith.report.results import write_discovery
    from motifsmith.report.wording import last_line

    if isinstance(result, GroupShare):
        write_group_share(options.output / SHARE_FILE, result)
        return
    write_discovery(options.output, result, options.png)
    write_run_record(options.output / RUN_RECORD, options, result.data.understood)
    log.info("%s; open %s", last_line(result.findings, result.motifs.rna), options.output / PAGE)


def figures(result: "Discovery | GroupShare") -> Iterable[Any]:
    from motifsmith.formats.group_shares import GroupShare
    from motifsmith.report.results import discovery_figures

    return () if isinstance(result, GroupShare) else discovery_figures(result)
