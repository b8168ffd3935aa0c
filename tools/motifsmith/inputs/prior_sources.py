"""A prior from each source that the tool `prior` is given."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from motifsmith.core.types import Floats
from motifsmith.errors import DataError, examples, quoted
from motifsmith.formats.tables.table import read_table
from motifsmith.inputs.dataset import load_controls
from motifsmith.inputs.orthologs import read_orthologs
from motifsmith.inputs.priors import read_prior, warn_of_missing
from motifsmith.inputs.tracks import load_track
from motifsmith.model.prior import Prior
from motifsmith.model.sequences import Sequences, join
from motifsmith.options.priors import PriorSourceOptions
from motifsmith.prepare.priors import control_prior, prior_from_scores, scores, stretched


def _summits(path: Path | None, sequences: Sequences) -> Floats:
    """Each sequence's summit, counted from 0; NaN where the table has none."""
    if path is None:
        return (sequences.lengths - 1) / 2
    table = read_table(path)
    if table.width != 2:
        raise DataError(f"expected two columns, a name and a base, and found {table.width}", path)
    index_of, summits = dict(sequences.index_of), np.full(len(sequences), np.nan)
    lengths = sequences.lengths.tolist()
    for name, base, line in zip(table.texts(0), table.numbers(1), table.lines, strict=True):
        if (index := index_of.pop(name, None)) is None:
            cause = f"stands twice, or is none of the sequences; they are named like {examples(sequences.names)}"
            raise DataError(f"{quoted(name)} {cause}", path, line)
        if base < 1 or base > lengths[index]:
            raise DataError(f"the summit of {quoted(name)} is {base:g}; it must be 1 to {lengths[index]}", path, line)
        summits[index] = base - 1
    warn_of_missing(path, sequences, ~np.isnan(summits), "summit")
    return summits


def _per_base_scores(options: PriorSourceOptions, sets: list[Sequences], both_strands: bool) -> list[list[Floats]]:
    """For the orthologues and then each track, the scores in each of `sets`."""
    found = []
    if paths := list(filter(None, (options.orthologs, options.control_orthologs))):
        pairs = zip(sets, paths, strict=True)
        found.append([scores.conservation(s, read_orthologs(p, s), options.width, both_strands) for s, p in pairs])
    for invert, tracks in enumerate((options.track, options.inverse_track)):
        for path in tracks:
            found.append(scores.track_scores(load_track(path, sets, options.coordinates), options.width, bool(invert)))
    return found


def load_sources(options: PriorSourceOptions, sequences: Sequences, both_strands: bool) -> list[Prior]:
    """With their weights, in the order that `--prior-weight` follows."""
    width, priors = options.width, [read_prior(path, sequences) for path in options.prior]
    control = join(load_controls(options.control), "controls") if options.control else None
    if control is not None and options.discriminative:
        values = [
            stretched(scores.contrasted(sequences, bound, control, unbound, width, both_strands))
            for bound, unbound in _per_base_scores(options, [sequences, control], both_strands)
        ]
    else:
        priors += [] if control is None else [control_prior(sequences, control, width, both_strands)]
        values = [each for (each,) in _per_base_scores(options, [sequences], both_strands)]
    if options.summit_spread:
        values.append(scores.nearness(sequences, _summits(options.summits, sequences), options.summit_spread, width))
    priors += [prior_from_scores(each, sequences, width, "prior") for each in values]
    return [replace(prior, weight=weight) for prior, weight in zip(priors, options.weights, strict=True)]
