"""Damaged copies of good files end in a result or in a DataError. MOTIFSMITH_FULL_TESTS=1 tries many more."""

import gzip
import random
import warnings
from pathlib import Path

import numpy as np
import pytest
import yaml

from damage import ROUNDS, damaged
from motifsmith.commands import discover
from motifsmith.errors import MotifsmithError
from motifsmith.files import bounded_yaml
from motifsmith.files.text import read_text
from motifsmith.formats import model_json
from motifsmith.formats.background import read_background
from motifsmith.formats.motifs.any_format import RENDERERS, read_motifs, render_motifs
from motifsmith.formats.null_scores import read_null_scores
from motifsmith.formats.regions.peaks import read_peaks
from motifsmith.formats.regions.sites import read_site_bed
from motifsmith.formats.run_record import repeated_options
from motifsmith.formats.sequences.fasta import read_sequences
from motifsmith.formats.tables.comparisons import comparison_columns
from motifsmith.formats.tables.table import read_table
from motifsmith.formats.variants.any_format import read_variants
from motifsmith.inputs.results.table import Results
from motifsmith.options.regions import GenomicInput
from motifsmith.workflow.config import check_config_file, load_config
from motifsmith.workflow.sheet import read_samples
from text_inputs import VCF

STORED = Path(__file__).with_name("stored")


def motifs_in_use(path):
    motifs = read_motifs(path)
    for motif in motifs.motifs:
        assert np.isfinite(motif.log_odds(motifs.frequencies)).all()
    for format in RENDERERS:
        render_motifs(motifs, format)


def table_in_use(path):
    table = read_table(path, ["name"])
    assert {len(row) for row in table.rows} <= {table.width}
    table.numbers(table.width - 1)


def sequences_in_use(path):
    sequences = read_sequences(path)
    assert len(set(sequences.names)) == len(sequences) > 0
    assert sequences.codes.max() == 4 == sequences.codes[sequences.ends].min()


def config_in_use(path):
    """As Snakemake reads it, between our two checks."""
    check_config_file(path)
    config = yaml.safe_load(path.read_text())
    if isinstance(config, dict):
        assert load_config(config, [path]).threads == 4


def sheet_in_use(path):
    assert read_samples(load_config({"samples": str(path)}))


def variants_in_use(path):
    for batch in read_variants(path, with_lines=b"fileformat" in path.read_bytes()):
        assert all(isinstance(allele.position, int) for allele in batch.alleles)


def model_in_use(path):
    model = model_json.read_model(path)
    assert model_json.render(model_json.parse(text := model_json.render(model), path)) == text


def results_in_use(path):
    for by_changes in (False, True):
        peaks = read_peaks(path, by_changes=by_changes)
        if columns := comparison_columns(peaks.table, peaks.regions.names):
            results = Results.of(peaks.table, peaks.regions.names, columns)
            assert len(results.members(GenomicInput(sequences=path)).joining) == len(peaks.regions)


def stored(name):
    return (STORED / name).read_bytes()


YAML = b"a: &x {k: [1, 2.5e3, 0x1f, 2020-01-02, !!int '3']}\nb:\n  <<: *x\n  c: |\n    text\n  d: \"\\x41\"\n"

CASES = {
    "fasta": (sequences_in_use, b">a b\nACGT\nNNac\n;c\n>b\nGGU\n"),
    "gzip": (sequences_in_use, gzip.compress(b">a\nACGT\n", mtime=0)),
    "utf-16": (sequences_in_use, ">a\nACGT\n".encode("utf-16")),
    "fastq": (sequences_in_use, b"@a\nACGT\n+\nIIII\n@b\nAC\n+\n@I\n"),
    "lines": (sequences_in_use, b"ACGT\nGGTA\n"),
    **{format: (motifs_in_use, stored(f"motifs.{format}")) for format in ("meme", "jaspar", "transfac", "homer")},
    "json": (motifs_in_use, stored("motifs-1.json")),
    "pcm": (motifs_in_use, b">a\n1 2 3 4\n4 3 2 1\n0 0 5 5\n5 5 0 0\n>b\nA C G T\n1 0 0 0\n"),
    "cisbp": (motifs_in_use, b"Motif\tM1\nPos\tA\tC\tG\tT\n1\t1\t0\t0\t0\n2\t0.5\t0.5\t0\t0\n"),
    "tsv": (table_in_use, b"# c\ngene\tscore\na\t1.5\nb\tNA\n"),
    "csv": (table_in_use, b'Title\n"name";"x"\n"a";1,5\nb;2\n'),
    "spaces": (table_in_use, b'x\n"a" 1\nb 2\n'),
    "vcf": (variants_in_use, VCF.encode()),
    "variants": (variants_in_use, b"chr,start,end,ref,alt\n1,99,100,A,G\n1,200,200,-,TT\n"),
    "model": (model_in_use, stored("model-1.json")),
    "wide results": (
        results_in_use,
        b",a,,b,\npeak,logFC,FDR,logFC,FDR\nc:1-9,1.5,0.01,-2,0.5\nc:20-90,-1,1,2,0\n",
    ),
    "sets": (results_in_use, b"a\tna\tc:1-9\tc:20-90\tc:5-8\nb\tna\tc:20-90\tc:95-99\n"),
    "background": (read_background, b"# 0\nA .3\nC .2\nG .2\nT .3\n"),
    "bed": (read_site_bed, b"track name=x\na\t1\t5\tm\t0\t-\nb 2 4\n"),
    "null scores": (lambda path: read_null_scores(path, "0123456789abcdef"), stored("null-scores-1.json")),
    "yaml": (lambda path: bounded_yaml.parse(read_text(path), path), YAML),
    "config": (config_in_use, b"seed: 3\nword: [ACGT, 'GGA']\nresults: out\nrna: yes\n"),
    "sheet": (sheet_in_use, b"sample,sequences,seed,rna,word\na,sequences.fa,3,yes,ACG;TTA\nb,sequences.fa\n"),
    "run": (lambda path: repeated_options(path, discover.Options, {}), stored("run-1.json")),
}


@pytest.mark.parametrize("name", CASES)
def test_damage_gives_a_result_or_one_line(tmp_path, name, monkeypatch):
    monkeypatch.chdir(STORED)
    reader, content = CASES[name]
    rng, path, refusals = random.Random(name), tmp_path / "damaged", []
    path.write_bytes(content)
    reader(path)
    for _ in range(ROUNDS):
        path.write_bytes(damaged(content, rng))
        try:
            with warnings.catch_warnings(action="error", category=RuntimeWarning):
                reader(path)
        except MotifsmithError as error:
            refusals.append(str(error))
    assert refusals
