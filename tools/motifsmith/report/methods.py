"""A paragraph for the methods section of a paper: the version, the settings and what to cite."""

import re
from collections.abc import Iterator
from typing import Any

from motifsmith import __version__
from motifsmith.analyses.discovery import Discovery
from motifsmith.model.motif import SIGNIFICANT, MotifSet
from motifsmith.options.declare import spelt
from motifsmith.report.numbers import counted

_TWO_TIERS = "Tanaka, Bailey and Keich, Improving MEME via a two-tiered significance analysis"
_METHODS = {
    "auto": "its default method, which refines enriched words by expectation maximisation",
    "em": "expectation maximisation",
    "xxmotif": "its implementation of XXmotif (Hartmann et al. 2013, Genome Research 23:181)",
    "discrover": "its implementation of Discrover (Maaskola and Rajewsky 2014, doi:10.1093/nar/gku1083)",
    "cermit": "its implementation of cERMIT (Georgiev et al. 2010, doi:10.1186/gb-2010-11-2-r19)",
    "grisotto": "its implementation of GRISOTTO (Carvalho and Oliveira, GRISOTTO: a greedy approach to improve "
    "combinatorial algorithms for motif discovery with prior knowledge)",
}


def _with_options(words: Any, kind: str = "") -> str:
    return f"the {kind}options {' '.join(words)}" if words else f"the default {kind}options"


def known_motifs(known: MotifSet) -> str:
    from_jaspar = all(re.fullmatch(r"MA\d+\.\d+", motif.id) for motif in known)
    return counted(len(known), "known motif") + (" of JASPAR [release, citation]" if from_jaspar else " [source]")


def _search(result: Discovery) -> Iterator[str]:
    data, motifs = result.data, result.motifs
    strands = "both strands" if data.both_strands else "one strand"
    sequences = f"{strands} of {counted(len(data.sequences), ('RNA' if data.rna else 'DNA') + ' sequence')}"
    if not motifs.method:
        given = counted(len(motifs), "given motif")
        yield f"Sites of {given} were called on {sequences} with motifsmith {__version__}."
        return
    method = _METHODS.get(motifs.method, f"the method {motifs.method}")
    options = _with_options(motifs.settings, "search ")
    yield f"Motifs were sought on {sequences} with motifsmith {__version__}, using {method}, and {options}."
    if data.controls:
        yield f"The control was {counted(sum(map(len, data.controls)), 'sequence')}."
    if any("Null runs as good" in motif.statistics for motif in motifs):
        yield f"The search was repeated on data without a motif, to assess significance ({_TWO_TIERS})."
    yield (
        f"A motif was called significant at an E-value below {SIGNIFICANT}, which is the number of motifs as good "
        "that the same search is expected to find where there is none."
    )


def of_discovery(result: Discovery) -> str:
    sentences = [*_search(result), f"Sites were scored against a Markov model of order {result.data.background.order}."]
    if result.known:
        sentences.append(
            f"Motifs were named by comparison with {known_motifs(result.known)}, which did not guide the search."
        )
    return " ".join(sentences)


def of_tool(tool: str, deed: str, options: Any) -> str:
    """`deed` says in the passive what the tool did."""
    settings = _with_options(spelt(type(options), options))
    return f"{deed} with the tool {tool} of motifsmith {__version__}, using {settings}."
