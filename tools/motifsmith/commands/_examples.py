"""The files on which the tools' examples run: in `compile`, which reaches every kernel by them, and in Galaxy's tests.

sequences.fa has TGACTCAG in most of its first half and, four bases after half of those sites, AGATAAGC. motifs.meme
has the two as AP1 and GATA, and model.json predicts by AP1.
The first 60 sequences are also the peaks of peaks.bed, in genome.fa, and variants.vcf changes the first.
"""

import json
import random
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any

from motifsmith.commands import load_tool, run_tool, tool_names
from motifsmith.options.tool import Example

_COUNT, _LENGTH, _N_PEAKS, _SPACING = 200, 60, 60, 1000
_WORDS = {"AP1": "TGACTCAG", "GATA": "AGATAAGC"}


def _bases(rng: random.Random, length: int) -> str:
    return "".join(rng.choices("ACGT", k=length))


def _sequence(rng: random.Random, number: int) -> str:
    bases, start = _bases(rng, _LENGTH), int(rng.random() * (_LENGTH - 20))
    site = _WORDS["AP1"] + (_bases(rng, 4) + _WORDS["GATA"]) * (number % 2)
    site = "".join(base if rng.random() < 0.96 else _bases(rng, 1) for base in site)
    return bases[:start] + site + bases[start + len(site) :] if number < _COUNT // 2 or number % 5 == 0 else bases


def _model() -> dict[str, Any]:
    """Write out by hand a model of AP1 and of words of two bases."""
    columns = [[base == letter for base in "ACGT"] for letter in _WORDS["AP1"]]
    motif = {"id": "AP1", "name": "", "n_sites": 100, "level": 0.5, "weight": 0.6}
    matrices = {"probabilities": (0.01, 0.97), "log_odds": (-2.0, 1.3)}
    figures = {"composition": 0.5, "motifs": 0.8, "model": 0.8, "together": 0.8, "each_motif": [0.8]}
    return {
        "format": "motifsmith-model",
        "version": 1,
        "rna": False,
        "both_strands": True,
        "frequencies": [0.25] * 4,
        "target": "controls",
        "n_sequences": _COUNT,
        "n_unbound": _COUNT,
        "length": _LENGTH,
        "intercept": -1.0,
        "validation": {"folds": 5, "held_out": 400, "standard_error": 0.03, "bin_sizes": [], "bin_means": []} | figures,
        "composition": dict.fromkeys(("A", "C", "G", "T", "CG"), 0.0),
        "motifs": [motif | {key: [[pair[x] for x in each] for each in columns] for key, pair in matrices.items()}],
        "words": {"length": 2, "penalty": 1.0, "unit": 0.01, "weights": [1, -3, 2, 0, 4, -1, 5, 2, -2, -6]},
    }


def _variants(start: str) -> list[str]:
    """Change a base in the site that the genome starts with, and delete one elsewhere."""
    site = start.index(_WORDS["AP1"]) + 2
    pair = start[site + 11 : site + 13]
    rows = [(site, "in_AP1", start[site - 1], "C"), (site + 12, "deletion", pair, pair[0])]
    header = ["##fileformat=VCFv4.2", "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO"]
    return header + ["\t".join(["chr1", *map(str, row), *"..."]) for row in rows]


def example_files() -> dict[str, str]:
    rng = random.Random(0)
    sequences = {f"seq_{number + 1}": _sequence(rng, number) for number in range(_COUNT)}
    repeat, starts = _bases(rng, 100), range(0, _SPACING * _N_PEAKS, _SPACING)
    in_genome = (bases + _bases(rng, _SPACING - _LENGTH) for bases in list(sequences.values())[:_N_PEAKS])
    matrices = (
        [f"MOTIF {name}", f"letter-probability matrix: alength= 4 w= {len(word)} nsites= 100"]
        + [" ".join("0.97" if base == letter else "0.01" for base in "ACGT") for letter in word]
        for name, word in _WORDS.items()
    )
    files = {
        "sequences.fa": [f">{name}\n{bases}" for name, bases in sequences.items()],
        "control.fa": [f">control_{number + 1}\n{_bases(rng, _LENGTH)}" for number in range(_COUNT)],
        "scores.tsv": ["name\tscore", *(f"{name}\t{_COUNT - rank}" for rank, name in enumerate(sequences))],
        "groups.tsv": [f"{name}\t{'ab'[2 * rank // _COUNT]}" for rank, name in enumerate(sequences)],
        "motifs.meme": ["MEME version 4", *(line for matrix in matrices for line in matrix)],
        "model.json": [json.dumps(_model())],
        "variants.vcf": _variants(sequences["seq_1"]),
        "genome.fa": [">chr1", "".join(in_genome)],
        "peaks.bed": [f"chr1\t{start}\t{start + _LENGTH}\tp{start}\t{start % 7}\t+" for start in starts],
        "reads.bed": [f"chr1\t{start}\t{start + 30}\t.\t60\t+" for start in (*starts, *range(5000, 5100))],
        "genes.gtf": [
            f'chr1\t.\texon\t{start + 100}\t{start + 400}\t.\t+\t.\tgene_id "g{start}"; transcript_id "t{start}";'
            for start in starts
        ],
        "repeats.fa": [f">{name}\n{bases}{repeat}{'CA' * 20}{bases[::-1]}" for name, bases in sequences.items()][:30],
        "genes.txt": [f"g{start}" for start in starts[::4]],
        "orthologs.fa": [
            f">{name}\n{bases}\n>{name}_other\n{bases[:30]}{bases[:29:-1]}" for name, bases in sequences.items()
        ],
    }
    return {name: "\n".join(lines) + "\n" for name, lines in files.items()}


def keywords_of(tool: str, example: Example) -> dict[str, Any]:
    """An example takes sequences.fa, unless it names other sequences."""
    takes_sequences = "sequences" in load_tool(tool).Options.__dataclass_fields__
    return ({"sequences": "sequences.fa"} if takes_sequences else {}) | dict(example.options)


def run_example(tool: str, example: Example, output: Path) -> None:
    """Run an example among the files of the current folder."""
    for name, text in example.files.items():
        Path(name).write_text(text)
    module = load_tool(tool)
    threads = {"threads": 1} if hasattr(module.Options, "threads") else {}
    run_tool(module, module.Options.from_keywords(**keywords_of(tool, example), **threads, output=output))


def write_inputs() -> None:
    for name, text in example_files().items():
        Path(name).write_text(text)


def jobs() -> dict[str, list[tuple[str, Example]]]:
    """The runs of a job share kernels, so one process does them all. The searches take longest, and come first."""
    found = defaultdict(list)
    for name in sorted(tool_names(), key=lambda name: name != "discover"):
        tool = load_tool(name).TOOL
        for example in tool.examples:
            job = example.options.get("method", "auto") if name == "discover" else tool.purpose.lower()
            found[job].append((name, example))
    return found


def run_job(name: str) -> None:
    for tool, example in jobs()[name]:
        with tempfile.TemporaryDirectory(dir=".") as folder:
            run_example(tool, example, Path(folder, "output"))
