"""The files of a sample's results that depend on its options. Snakemake keeps only those that a rule declares."""

from collections.abc import Iterable
from typing import NamedTuple

from motifsmith.options.stages import STAGES
from motifsmith.workflow.chain import Chain

_PREDICTION = "prediction.tsv prediction_curve.tsv"
_GENES = "genes.tsv site_genes.tsv"
# By the tool, and whether a sample is one job.
_USUAL = {
    ("discover", False): f"repeats.tsv {_PREDICTION}",
    ("discover", True): "run.json motifs_by_group.tsv",
    ("enrich", True): "",
}


class Variant(NamedTuple):
    """A rule has fixed outputs, so there is one for each set of files. `suffix` ends its name."""

    suffix: str
    files: list[str]
    samples: list[str]


def _further_files(chain: Chain) -> dict[str, str]:
    """By a word for what calls for them; the defaults have none. The data may yet leave a table without content."""
    options, grouped = chain.sample.options, chain.sample.options.has_groups
    if chain.sample.tool == "enrich":
        scored = not grouped and (options.scores or options.score_column or chain.only_scores_tell)
        return ({"scores": "score_bins.tsv"} if scored else {}) | ({"genes": _GENES} if options.annotation else {})
    # The search of each group has tables of its own, which the merged result leaves out.
    method = None if grouped else "auto" if chain.sample.motifs else options.method
    usual = method == "auto" and (options.fit != "never" or chain.sample.motifs)
    called_for = {
        "": (grouped or usual, _USUAL["discover", grouped]),
        "no_fit": (method == "auto" and not usual, "repeats.tsv"),
        **{name: (method == name, "") for name in STAGES if name != "auto"},
        "discrover": (method == "discrover", "occurrences.tsv association.tsv words.tsv"),
        "fit": (method not in (None, "auto") and options.fit == "always", _PREDICTION),
        "words": (method == "discrover" and options.word, "typed_words.tsv"),
        "scored_words": (method == "cermit" and options.score_word, "word_scores.tsv"),
        "tier_one": (method and options.tier_one, "tier_one.tsv"),
        "known": (options.known, "known_enrichment.tsv families.tsv"),
        "scores": (options.known and not grouped and chain.only_scores_tell, "score_bins.tsv"),
        "genes": (options.annotation, _GENES),
        "png": (options.png, "logos.png"),
    }
    return {word: names for word, (wanted, names) in called_for.items() if wanted}


def variants(chains: Iterable[Chain], tool: str, in_one_job: bool) -> list[Variant]:
    """The first has no suffix. It is there even without samples, as profiles and other workflows may name it."""
    found = {"": Variant("", _USUAL[tool, in_one_job].split(), [])}
    for chain in chains:
        if (chain.sample.tool, chain.in_one_job) == (tool, in_one_job):
            files = _further_files(chain)
            suffix = "".join(f"_{word}" for word in files if word)
            new = Variant(suffix, " ".join(files.values()).split(), [])
            found.setdefault(suffix, new).samples.append(chain.sample.name)
    return list(found.values())
