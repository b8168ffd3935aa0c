"""The small runs by which `compile` reaches every kernel, with the types of argument that real runs give it.

They read and write the current folder.
"""

import importlib
import random
import tempfile
from pathlib import Path
from typing import Any

Run = tuple[str, dict[str, Any]]

_LENGTH = 60
_CONTROL = {"control": "simulated.control.fa"}
_SCORES = {"scores": "simulated.scores.tsv"}
_MOTIFS = {"motifs": "simulated.meme"}
_KNOWN = {"known": "simulated.meme"}
_GENOME = {"sequences": "peaks.bed", "genome": "genome.fa"}


def _discover(*variants: dict[str, Any], **shared: Any) -> list[Run]:
    return [("discover", shared | variant) for variant in variants]


def _method(name: str, *variants: dict[str, Any], **shared: Any) -> list[Run]:
    usual = {"method": name, "n_motifs": 1, "null_runs": 0, "max_width": 8}
    return _discover({"null_runs": 2}, {"as_published": True}, *variants, **usual | shared)


# The runs of a job share kernels, so one process does them all. The longest jobs come first.
JOBS: dict[str, list[Run]] = {
    "auto": _discover(
        *({}, _CONTROL | _KNOWN, _SCORES, _SCORES | {"all_bound": True}, {"rna": True, "tier_one": True}),
        {"sequences": "repeats.fa", "mask": False},
    ),
    "discrover": [
        *_method("discrover", {"max_gap": 2}, {"objective": "baum-welch"}, {"output": "hmm"}, **_CONTROL, widths="7"),
        ("scan", {"motifs": "hmm/motifs.json", "decode": "viterbi"}),
    ],
    "xxmotif": _method("xxmotif", _CONTROL | {"anchor": "centre", "model": "mops"}, {"orthologs": "orthologs.fa"}),
    "grisotto": _method("grisotto", _CONTROL),
    "cermit": _method("cermit", **_SCORES),
    "known motifs": [
        *(("enrich", _KNOWN | evidence) for evidence in ({}, _CONTROL, _SCORES, {"groups": "groups.tsv"})),
        *(("score", _MOTIFS | {"value": value}) for value in ("occupancy", "best-score", "best-p-value", "sites")),
        *(("scan", _MOTIFS | more) for more in ({}, {"format": "bed"}, _GENOME)),
        ("significance", _MOTIFS),
        ("compare", _MOTIFS | _KNOWN),
        ("cluster", {"motifs": ["simulated.meme", "simulated.meme"]}),
    ],
    "em": _method("em", _CONTROL | {"em_score": "selective-mw", "fit": "always"}),
    "regions, controls and priors": [
        ("regions", _GENOME | {"genome_controls": True, "control_output": "drawn.fa"}),
        ("regions", _GENOME | {"sequences": "reads.bed", "input_kind": "reads"}),
        ("regions", _GENOME | {"sequences": "genes.txt", "annotation": "genes.gtf", "control_output": "other.fa"}),
        *(("control", {"kind": kind}) for kind in ("shuffle", "markov")),
        ("prior", _CONTROL | {"orthologs": "orthologs.fa"}),
    ],
}


def _run(tool: str, given: dict[str, Any]) -> None:
    module = importlib.import_module(f"motifsmith.commands.{tool}")
    usual = {"sequences": "simulated.fa", "threads": 1}
    taken = {name: value for name, value in usual.items() if name in module.Options.__dataclass_fields__}
    module.run(module.Options.from_keywords(**taken | given))


def write_inputs() -> None:
    _run("simulate", {"output": ".", "n_sequences": 200, "length": _LENGTH, "width": [8, 8], "bits": 14})
    records = [record.split() for record in Path("simulated.fa").read_text().split(">")[1:]]
    sequences = {name: "".join(lines) for name, *lines in records}
    spacers = ("".join(random.Random(name).choices("ACGT", k=1000 - _LENGTH)) for name in sequences)
    repeat = "".join(random.Random(0).choices("ACGT", k=100))
    starts = range(0, 1000 * len(sequences), 1000)
    files = {
        "genome.fa": [">chr1", "".join(map(str.__add__, sequences.values(), spacers))],
        "peaks.bed": [f"chr1\t{start}\t{start + _LENGTH}\tp{start}\t{start % 7}\t+" for start in starts],
        "reads.bed": [f"chr1\t{start}\t{start + 30}\t.\t60\t+" for start in (*starts, *range(5000, 5100))],
        "genes.gtf": [
            f'chr1\t.\texon\t{start + 100}\t{start + 400}\t.\t+\t.\tgene_id "g{start}"; transcript_id "t{start}";'
            for start in starts
        ],
        "repeats.fa": [f">{name}\n{bases}{repeat}{'CA' * 20}{bases[::-1]}" for name, bases in sequences.items()][:30],
        "genes.txt": [f"g{start}" for start in starts[::4]],
        "groups.tsv": [f"{name}\t{'ab'[index % 2]}" for index, name in enumerate(sequences)],
        "orthologs.fa": [
            f">{name}\n{bases}\n>{name}_other\n{bases[:30]}{bases[:29:-1]}" for name, bases in sequences.items()
        ],
    }
    for name, lines in files.items():
        Path(name).write_text("\n".join(lines) + "\n")


def run_job(name: str) -> None:
    for tool, given in JOBS[name]:
        with tempfile.TemporaryDirectory(dir=".") as folder:
            _run(tool, {"output": Path(folder, "output")} | given)
