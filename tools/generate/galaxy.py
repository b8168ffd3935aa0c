"""The Galaxy forms and command lines, from the declared options.

For each tool, options.xml gets the macro `TOOL_inputs` and the token `@TOOL_ARGUMENTS@`, which its wrapper uses.
An option that needs more than one field has, in macros.xml, a macro `OPTION_input` that makes the group of fields
`OPTION_from`, and a token `@OPTION_WORDS@` that reads it.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from textwrap import indent
from xml.sax.saxutils import quoteattr

from motifsmith.commands import load_tool, tools_by_purpose
from motifsmith.options.common import METHODS
from motifsmith.options.declare import Option, declared
from motifsmith.options.files import is_output
from motifsmith.options.regions import RegionOptions
from motifsmith.options.report import KNOWN_HELP
from motifsmith.options.stages import STAGES
from motifsmith.options.tool import COMMON, PAGE, SET_UP

# Options that are no fields: the wrapper sets them, or they serve only a shell or Snakemake.
NO_FIELD = {"threads", "png", "name", "repeat", "null_share", "null_scores"}
NO_FIELD |= {"variant_share", "variant_shares", "group_share", "group_shares"}

# A form shows the required inputs and the common options at once. One longer than SHORT_FORM folds the rest away.
STEP_FRONT = ("background",)
SHORT_FORM = 13
# These forms were short in the first release. A saved workflow would silently lose a field that moved into a section.
NEVER_FOLDED = {
    "scan": ("decode", "min_posterior", "one_strand", "prior", "genomic_names"),
    "background-train": ("order", "one_strand", "score_column", "score_kind", "low_is_bound", "all_bound"),
}
_ONLY_AT_A_SHELL = re.compile(
    r"; - is standard \w+|: a motif file, 'jaspar'.*|^a background file, or 'uniform'; "
    r"|, or such as 'jaspar.*|, in figures/"
)
SELECTED = ' selected="true"'

FASTA = "fasta,fasta.gz"
TABLE = "tabular,tsv,csv,xlsx"
PEAKS = "bed,encodepeak,interval,tabular,bedgraph,bigwig,bam,unsorted.bam,qname_sorted.bam,qname_input_sorted.bam"
GENES = "gff,txt,tsv,csv,xlsx"
FORMATS_BY_METAVAR = {
    "SEQS": FASTA,
    "VCF": f"vcf,vcf_bgzip,bcf,{TABLE}",
    "JSON": "json",
    "TABLE": f"{TABLE},mtx,h5ad",
    "FASTA": FASTA,
    "PEAKS": PEAKS,
    "BED": "bed,encodepeak,interval",
    "TSV": TABLE,
}
FORMATS_BY_METAVAR |= {"BFILE": "txt", "PSP": "memepsp,txt"}
FORMATS = {
    "motifs": "json,txt",
    "decoys": "json,txt",
    "known": "json,txt",
    "database": "json,txt",
}
FORMATS |= {"annotation": "gtf,gff3,gff,genbank,gtf.gz,gff3.gz,genbank.gz", "expressed": f"txt,{TABLE}", "notes": "txt"}
FORMATS |= {"groups": f"{TABLE},txt,bed"}
FORMATS |= dict.fromkeys(("orthologs", "control_orthologs"), f"{FASTA},maf")
FORMATS |= dict.fromkeys(("track", "inverse_track"), "bedgraph,bigwig,txt")

LABELS = {
    "contrast": "Further contrast",
    "control": "Controls",
    "known": "Known motifs",
    "control_orthologs": "Orthologues of the controls",
    "em_score": "EM score",
    "family_similarity": "Similarity within a family",
    "kmer": "Word length",
    "figures": "Figures for a paper",
    "known_id": "Known motif to use",
    "expressed": "Expressed genes",
    "max_fdr": "Highest FDR",
    "min_mapq": "Least mapping quality",
    "more_sequences": "Further inputs, a group each",
    "no_all_bound": "Low scores are unbound",
    "stop_at_genes": "Stop at neighbouring genes",
    "mask": "Mask repeats",
    "max_gap": "Longest variable gap",
    "max_length": "Greatest length",
    "max_width": "Greatest width",
    "min_width": "Least width",
    "model": "Sites in a sequence",
    "motif_id": "Motif to use",
    "order": "Markov order",
    "orthologs": "Orthologues",
    "p_value": "Highest p-value",
    "prior": "Priors",
    "rna": "RNA",
    "seed": "Random seed",
    "value": "Value of a cell",
    "write_vcf": "Annotate the VCF",
}
_FILE_LABELS = {"model": "Model"}
PEAK_WORDING = {
    "label": "Sequences, peaks or genes",
    "help": "FASTA or a table of probes; with a genome, peaks, reads or coverage; with an annotation, genes",
}
CHOICE_LABELS = {
    "xxmotif": "xxmotif: enrichment by p-values",
    "discrover": "discrover: what tells conditions apart",
    "cermit": "cermit: what follows the scores",
    "grisotto": "grisotto: what fits the priors",
    "em": "em: expectation maximisation",
}


def wrapped_tools() -> list[str]:
    return [name for purpose, names in tools_by_purpose().items() if purpose != SET_UP for name in names]


def identifier(text: str) -> str:
    return re.sub(r"\W+", "_", text).lower()


def fields(tool: str) -> Iterator[Option]:
    """A stage's form leaves out the options of the methods that have no such stage."""
    able = [method for method, stages in STAGES.items() if tool in stages] or METHODS
    for option in declared(load_tool(tool).Options):
        if _has_field(option) and option.section.lower() not in set(METHODS) - set(able):
            yield from _check_boxes(option) if option.two_way else [option]


def _check_boxes(option: Option) -> list[Option]:
    """A flag with two forms gets a box for each, since saved workflows hold the first as a box."""
    off = replace(option, name=f"no_{option.name}", default=False, help=f"never {option.help.partition(';')[0]}")
    return [replace(option, default=False, help=f"always {option.help}"), off]


def _has_field(option: Option) -> bool:
    return not (option.name in NO_FIELD or is_output(option) or option.metavar == "DIR")


def _is_composite(option: Option) -> bool:
    return option.name in ("genome", "contrast") or option.help == KNOWN_HELP or "'uniform'" in option.help


def tag(element: str, children: Iterable[str] = (), /, **attributes: object) -> str:
    given = {key: str(value).lower() if isinstance(value, bool) else value for key, value in attributes.items()}
    head = element + "".join(f" {key}={quoteattr(str(value))}" for key, value in given.items() if value is not None)
    body = indent("\n".join(children), "    ")
    return f"<{head}>\n{body}\n</{element}>" if body else f"<{head}/>"


def _token(name: str, lines: Iterable[str]) -> str:
    return f'<token name="@{name.upper()}@"><![CDATA[\n' + indent("\n".join(lines), "    ") + "\n]]></token>"


def _wording(option: Option) -> dict[str, str]:
    label = (_FILE_LABELS if option.kind is Path else {}).get(option.name) or LABELS.get(option.name)
    label = label or re.sub("^n ", "number of ", option.name.replace("_", " ")).capitalize()
    text = _ONLY_AT_A_SHELL.sub("", option.help)
    keeps_case = text[1:2].isupper() or text.startswith(("motifs.", "p-"))
    return {"label": label, "help": text if keeps_case else text[0].upper() + text[1:]}


def _formats(option: Option, takes_peaks: bool) -> str:
    if takes_peaks and option.name in ("sequences", "more_sequences", "control"):
        return f"{FASTA},{PEAKS},{GENES}" + ",mtx,h5ad" * (option.metavar == "SEQS|TABLE")
    if option.name == "sequences" and option.metavar == "SEQS":
        return f"{FASTA},{TABLE}"
    return FORMATS.get(option.name) or FORMATS_BY_METAVAR.get(option.metavar or "", "data")


def _field(option: Option, takes_peaks: bool) -> str:
    if _is_composite(option):
        return tag("expand", macro=f"{'required_' * option.required}{option.name}_input", **_wording(option))
    named = {"name": option.name} if option.positional else {"argument": option.flag}
    default = None if option.required or option.repeated else option.default
    common = {"optional": (not option.required and default is None) or None, **_wording(option)}
    if option.kind is bool:
        (word,) = option.arguments(not default)
        words = {"truevalue": "" if default else word, "falsevalue": word if default else ""}
        return tag("param", **named, type="boolean", **words, checked=default, **common)
    if option.kind is Path:
        formats = _formats(option, takes_peaks)
        common["optional"] = not option.required or None
        common |= PEAK_WORDING if takes_peaks and option.name == "sequences" else {}
        return tag("param", **named, type="data", format=formats, multiple=option.repeated or None, **common)
    if option.repeated:
        each = _field(replace(option, repeated=False, default=None), takes_peaks)
        return tag("repeat", [each], name=f"each_{option.name}", title=common["label"])
    if option.choices:
        choices = [
            f'<option value="{c}"{SELECTED * (c == default)}>{CHOICE_LABELS.get(c, c)}</option>' for c in option.choices
        ]
        return tag("param", choices, **named, type="select", **common)
    if option.kind is str:
        return tag("param", [tag("expand", macro="any_text")], **named, type="text", value=default, **common)
    kind = "integer" if option.kind is int else "float"
    return tag("param", **named, type=kind, value=default, min=option.low, max=option.high, **common)


def _block(head: str, *body: str) -> list[str]:
    return [f"#{head}", *(f"    {line}" for line in body), f"#end {head.split()[0]}"]


def _words(option: Option, scope: str) -> list[str]:
    """The Cheetah lines that put an option on the command line, from its field under `scope`."""
    value, flag = f"${scope}{option.name}", "" if option.positional else f"{option.flag}="
    if _is_composite(option):
        return [f"#set $given = ${scope}{option.name}_from", f"@{option.name.upper()}_WORDS@"]
    if option.kind is bool:
        return [value]
    if option.kind is Path and option.repeated:
        return _block(f"for $each in {value}", *_block("if $each", f"{flag}$linked($each)"))
    if option.repeated:
        each = _words(replace(option, repeated=False, default=None), "each.")
        return _block(f"for $each in ${scope}each_{option.name}", *each)
    line = f"{flag}$linked({value})" if option.kind is Path else f"{flag}'{value}'"
    # The number 0 is false, and a value.
    return (
        [line]
        if option.required
        else _block(f"if str({value})" if option.kind in (int, float) else f"if {value}", line)
    )


def layout(tool: str) -> tuple[list[Option], dict[str, list[Option]]]:
    """The fields that a form shows at once, and its folded sections by title."""
    options = list(fields(tool))
    order = COMMON + STEP_FRONT * (tool != "discover") + NEVER_FOLDED.get(tool, ())
    front = sorted((option for option in options if option.required), key=lambda option: not option.positional)
    # A model and motifs stand in for each other, so neither is required.
    if any(option.name == "model" and option.kind is Path for option in options):
        order = ("model", "motifs", *order)
    front += [option for name in order for option in options if option.name == name and not option.required]
    rest = [option for option in options if option not in front]
    if not any(option.required for option in options):
        return options, {}
    if len(options) <= SHORT_FORM:
        return front + rest, {}
    sections: dict[str, list[Option]] = {}
    for option in rest:
        sections.setdefault(option.section, []).append(option)
    return front, sections


def _tool_macros(tool: str, shared: dict[tuple[str, str], str]) -> Iterator[str]:
    """`shared` names the sections written so far, so that tools with the same section use one macro."""
    front, sections = layout(tool)
    takes_peaks = issubclass(load_tool(tool).Options, RegionOptions)
    inputs = [_field(option, takes_peaks) for option in front]
    words = [line for option in front for line in _words(option, "")]
    words += ['--threads="\\${GALAXY_SLOTS:-1}"'] * hasattr(load_tool(tool).Options, "threads")
    for title, options in sections.items():
        name = f"{identifier(title)}_options"
        section = tag("section", [_field(each, takes_peaks) for each in options], name=name, title=f"Advanced: {title}")
        lines = [line for option in options for line in _words(option, f"{name}.")]
        key = section, "\n".join(lines)
        if key not in shared:
            shared[key] = f"{identifier(tool)}_{name}" if name in shared.values() else name
            yield tag("xml", [section], name=shared[key])
            yield _token(shared[key], lines)
        inputs.append(tag("expand", macro=shared[key]))
        words.append(f"@{shared[key].upper()}@")
    yield tag("xml", inputs, name=f"{identifier(tool)}_inputs")
    yield _token(f"{identifier(tool)}_arguments", words)


def files(notice: str, version: str) -> dict[str, str]:
    shared: dict[tuple[str, str], str] = {}
    tools = [identifier(tool) for tool in wrapped_tools()]
    macros = [f'<token name="@TOOL_VERSION@">{version}</token>']
    macros += [macro for tool in wrapped_tools() for macro in _tool_macros(tool, shared)]
    section = tag("section", [tag("tool", file=f"{tool}.xml") for tool in tools], id="motifsmith", name="motifsmith")
    toolbox = tag("toolbox", [section], tool_path="${tool_conf_dir}/..")
    roots = {"galaxy/options.xml": tag("macros", macros), "galaxy/admin/tool_conf.xml": toolbox}
    with_page = (tool for tool in wrapped_tools() if any(each.name == PAGE for each in load_tool(tool).TOOL.outputs))
    allowed = {"galaxy/admin/sanitize_allowlist.txt": "".join(f"motifsmith_{identifier(tool)}\n" for tool in with_page)}
    return {name: f"<!-- {notice} -->\n{root}\n" for name, root in roots.items()} | allowed
