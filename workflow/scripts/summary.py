# ruff: noqa: F821 (Snakemake defines `snakemake`)
import sys
from pathlib import Path

from motifsmith.rules import summarise

sys.stderr = Path(snakemake.log[0]).open("w")  # noqa: SIM115 (open until the job ends)

given, written, named = snakemake.input, snakemake.output, snakemake.params
summarise(named.samples, given.motifs, given.tables, written.page, written.table, written.families, named.others)
