"""XXmotif's search of human core promoters, lined up on their start sites (figure S7)."""

from dataclasses import dataclass
from pathlib import Path

from motifsmith import pipeline
from motifsmith.benchmarks.experiments._suite import VARIANTS, searched, successes
from motifsmith.formats.sequences.fasta import read_sequences
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, Table, Value
from motifsmith.options.settings import Settings

# The paper's known elements, with their best rank in figure S7A. The words are model-labelled.
_ELEMENTS = {
    "TATA box": ("TATAWAW", 1),
    "YY1": ("AAGATGGC", 2),
    "SP1": ("GGGCGGG", 3),
    "NRF1": ("GCGCATGCGC", 6),
    "NFY": ("RRCCAAT", 8),
    "CREB": ("TGACGTCA", 9),
}


@dataclass(frozen=True)
class Parameters:
    promoters: Path
    anchor: str = "end"
    variants: tuple[str, ...] = tuple(VARIANTS)


def run(parameters: Parameters, threads: int) -> list[Table]:
    data = pipeline.masked(Dataset(sequences=read_sequences(parameters.promoters), both_strands=False))
    rows: list[list[Value]] = [[name, word, rank] for name, (word, rank) in _ELEMENTS.items()]
    for variant in parameters.variants:
        published = variant == "published"
        settings = Settings(method="xxmotif", as_published=published, anchor=parameters.anchor, threads=threads)
        found = [motif for motif in searched(data, settings) if motif.significant]
        for row, (word, _) in zip(rows, _ELEMENTS.values(), strict=True):
            ranks = (rank for rank, m in enumerate(found, 1) if successes([m], [Motif.from_word(word)], "xxmotif")[0])
            row.append(next(ranks, None))
    columns = ["element", "word", "paper", *parameters.variants]
    return [Table("core_promoters", columns, rows)]
