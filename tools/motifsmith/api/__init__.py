"""The Python API. Any further keyword is an option of the command line, with `_` for `-`."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from motifsmith.api.activity import Activity, held_labels, held_matrix
from motifsmith.api.arguments import as_motif_set, options_of
from motifsmith.api.model import Model, variant_columns
from motifsmith.api.results import EnrichedFamilies, Families, Family, FoundMotifs, Pairs, Scores, Site, sites_in
from motifsmith.commands import load_tool, run_tool
from motifsmith.errors import UsageError
from motifsmith.formats import model_json
from motifsmith.formats.motifs import any_format as motif_files
from motifsmith.formats.motifs import biopython
from motifsmith.inputs.motifs import load_motifs
from motifsmith.model.motif import Motif, MotifSet
from motifsmith.options.scan import ScanOptions, ScoreTableOptions

__all__ = [
    "Activity",
    "EnrichedFamilies",
    "Families",
    "Family",
    "FoundMotifs",
    "Model",
    "Motif",
    "MotifSet",
    "Pairs",
    "Scores",
    "Site",
    "activity",
    "cluster",
    "discover",
    "enrich",
    "from_biopython",
    "read_model",
    "read_motifs",
    "scan",
    "score",
    "spacing",
    "to_biopython",
    "train_model",
    "variant_effect",
    "write_motifs",
]

FileName = str | os.PathLike[str]
Sequences = FileName | Iterable[Any]
Motifs = FileName | MotifSet | Motif | Iterable[Any]
Values = FileName | Iterable[Any]


def analysed(name: str, output: FileName | None, **keywords: Any) -> Any:
    """Run a tool's analysis, and write its folder only if there is an `output`."""
    tool = load_tool(name)
    options = options_of(tool.Options, keywords | {"output": "." if output is None else output})
    return tool.analyse(options) if output is None else run_tool(tool, options)


def read_motifs(path: FileName) -> MotifSet:
    """Read the motifs of a file in any format that the tools take, or of a database such as "jaspar:vertebrates"."""
    return load_motifs(Path(path))


def write_motifs(path: FileName, motifs: MotifSet, format: str = "meme") -> None:
    """Write motifs in the `format` meme, json, jaspar, transfac or homer."""
    motif_files.write_motifs(Path(path), as_motif_set(motifs), format)


def read_model(path: FileName) -> Model:
    """Read the model.json that `discover` or `Model.write` wrote."""
    return Model(model_json.read_model(Path(path)))


def from_biopython(motifs: Any) -> MotifSet:
    """Convert one motif of `Bio.motifs`, or several."""
    return as_motif_set(motifs)


def to_biopython(motifs: MotifSet) -> list[Any]:
    """Make a `Bio.motifs.jaspar.Motif` of each motif, whose counts add up to its sites."""
    return [biopython.to_biopython(motif, motifs.rna) for motif in motifs.motifs]


def discover(
    sequences: Sequences,
    output: FileName | None = None,
    *,
    control: Sequences | None = None,
    scores: Values | None = None,
    groups: Values | None = None,
    genome: FileName | None = None,
    known: Motifs | None = None,
    rna: bool = False,
    method: str = "auto",
    n_motifs: int | None = None,
    threads: int = 0,
    seed: int = 1,
    **options: Any,
) -> FoundMotifs:
    """Find motifs, as `motifsmith discover` does.

    sequences: a file, strings, Biopython records, or a mapping or Series of them; with `genome`, a DataFrame of peaks.
    output: a folder for the report and the other files. Without it nothing is written.
    control: sequences or peaks without the motif.
    scores: a number for each sequence, higher being more bound: by name, or as an array in the sequences' order.
    groups: a label for each sequence, in the same forms. Each group is searched against the others.
    genome: the FASTA or 2bit file that peaks are cut from.
    known: motifs to name the results after, such as "jaspar:vertebrates".
    rna: search one strand, and write U.
    method: auto, xxmotif, discrover, cermit, grisotto or em.
    n_motifs: report this many, whatever their E-values. By default, the significant ones are reported.
    threads: 0 is every core allotted. Results do not depend on it.
    seed: the seed of the random numbers.
    """
    for name in sorted({"repeat", "group_share"} & options.keys()):
        raise UsageError(f"{name} is only for the command line")
    options |= {"sequences": sequences, "control": control, "scores": scores, "groups": groups, "genome": genome}
    options |= {"known": known, "rna": rna, "method": method, "n_motifs": n_motifs, "threads": threads, "seed": seed}
    return FoundMotifs.of(analysed("discover", output, **options))


def enrich(
    sequences: Sequences,
    known: Motifs,
    output: FileName | None = None,
    *,
    control: Sequences | None = None,
    scores: Values | None = None,
    groups: Values | None = None,
    genome: FileName | None = None,
    rna: bool = False,
    threads: int = 0,
    **options: Any,
) -> EnrichedFamilies:
    """Test the `known` motifs by family, as `motifsmith enrich` does. The keywords are those of `discover`."""
    options |= {"sequences": sequences, "control": control, "scores": scores, "groups": groups, "genome": genome}
    return EnrichedFamilies(analysed("enrich", output, known=known, rna=rna, threads=threads, **options))


def spacing(
    sequences: Sequences,
    motifs: Motifs,
    output: FileName | None = None,
    *,
    genome: FileName | None = None,
    widest_gap: int = 60,
    weak_partners: bool = False,
    **options: Any,
) -> Pairs:
    """Find which of the motifs go together, as `motifsmith spacing` does.

    widest_gap: count pairs with up to this many bases between them.
    weak_partners: also try every word of 3 to 5 bases beside each motif's sites.
    """
    options |= {"sequences": sequences, "motifs": motifs, "genome": genome}
    return Pairs(analysed("spacing", output, widest_gap=widest_gap, weak_partners=weak_partners, **options))


def activity(
    sequences: Sequences | None,
    matrix: Any,
    known: Motifs,
    output: FileName | None = None,
    *,
    groups: Values | None = None,
    genome: FileName | None = None,
    values: str = "auto",
    **options: Any,
) -> Activity:
    """Follow each family of the `known` motifs over the columns of a matrix, as `motifsmith activity` does.

    sequences: those that the matrix's rows name; None if the rows name places or genes of the `genome`.
    matrix: a file or folder, a DataFrame of peaks or genes by samples, or an AnnData.
    groups: a label for each column: a file, a mapping or Series by name, or a list in the columns' order.
    values: counts, logs, or auto.
    """
    matrix = held_matrix(matrix)
    options |= {"sequences": matrix} if sequences is None else {"sequences": sequences, "matrix": matrix}
    options |= {"groups": held_labels(groups, matrix), "genome": genome, "known": known, "values": values}
    return Activity(analysed("activity", output, **options))


def cluster(*motifs: Motifs, output: FileName | None = None, known: Motifs | None = None, **options: Any) -> Families:
    """Merge similar motifs into families. Those whose members name no factor are named after the `known` motifs."""
    if not motifs:
        raise UsageError("give at least one file or set of motifs")
    result = analysed("cluster", output, motifs=motifs, known=known, **options)
    families = Families(
        Family(each.name, replace(each.matrix, factors=each.factors), tuple(each.motifs)) for each in result.families
    )
    families.rna = result.motifs.rna
    return families


def train_model(
    sequences: Sequences,
    motifs: Motifs,
    *,
    control: Sequences | None = None,
    scores: Values | None = None,
    genome: FileName | None = None,
    **options: Any,
) -> Model:
    """Train a model on motifs of any source, as `motifsmith model-train` does. The keywords are those of `discover`."""
    options |= {"sequences": sequences, "control": control, "scores": scores, "genome": genome}
    return Model(analysed("model-train", None, motifs=motifs, **options))


def variant_effect(
    variants: Values,
    genome: FileName,
    output: FileName | None = None,
    *,
    model: Model | FileName | None = None,
    motifs: Motifs | None = None,
    **options: Any,
) -> dict[str, Any]:
    """Weigh variants by a model, known motifs or both, and give the columns of variants.tsv by title, unrounded.

    variants: a VCF, BCF or table; a DataFrame with chrom, pos, ref and alt; or texts such as "chr1:100:A:G".
    """
    given = {"variants": variants, "genome": genome, "model": Model.as_input(model), "motifs": motifs}
    return variant_columns(output, options | given)


def score(
    sequences: Sequences, motifs: Motifs, *, value: str = "occupancy", genome: FileName | None = None, **options: Any
) -> Scores:
    """Give the table of `motifsmith score`, unrounded. `value` is occupancy, best-score, best-p-value or sites."""
    options |= {"sequences": sequences, "motifs": motifs, "value": value, "genome": genome}
    titles, rows = load_tool("score").analyse(options_of(ScoreTableOptions, options))
    batches = list(rows)
    names = [name for batch in batches for name in batch.names]
    return Scores(names, titles, np.concatenate([batch.values for batch in batches]))


def scan(
    sequences: Sequences, motifs: Motifs, *, p_value: float = 1e-4, genome: FileName | None = None, **options: Any
) -> Iterator[Site]:
    """Yield each window with a p-value up to `p_value`. Sites in peaks have the `genome`'s coordinates."""
    options |= {"sequences": sequences, "motifs": motifs, "p_value": p_value, "genome": genome}
    scanned, batches, in_genome = load_tool("scan").analyse(options_of(ScanOptions, options))
    for rows in batches:
        yield from sites_in(rows, scanned, in_genome)
