"""Position-specific priors, fitted to the sequences."""

import logging
from dataclasses import replace
from pathlib import Path

import numpy as np

from motifsmith.core.types import Flags
from motifsmith.errors import examples
from motifsmith.formats.sequences.per_base import psp_values, psp_width, read_records
from motifsmith.model.prior import Prior
from motifsmith.model.sequences import Sequences
from motifsmith.options.priors import PriorOptions
from motifsmith.prepare.site_prior import is_flat

log = logging.getLogger(__name__)


def warn_of_missing(path: Path, sequences: Sequences, given: Flags, what: str) -> None:
    if not given.all():
        names = examples(sequences.names[i] for i in np.flatnonzero(~given).tolist())
        counts = np.count_nonzero(~given), len(given)
        log.warning("%s: %d of %d sequences have no %s, such as %s; their prior is flat", path, *counts, what, names)


def read_prior(path: Path, sequences: Sequences) -> Prior:
    """A sequence that the file leaves out gets a flat prior, with the others' mean chance of a site."""
    starts, ends = sequences.starts.tolist(), sequences.ends.tolist()
    probabilities, given, width = np.zeros(len(sequences.codes)), np.zeros(len(sequences), bool), 0
    for record in read_records(path):
        if (index := sequences.index_of.get(record.name)) is None:
            raise record.fault(f"has no sequence; the sequences are named like {examples(sequences.names)}")
        width = width or psp_width(record)
        if psp_width(record) != width:
            raise record.fault(f"has width {psp_width(record)}, and those before it have {width}")
        probabilities[starts[index] : ends[index]] = psp_values(record, ends[index] - starts[index])
        given[index] = True
    warn_of_missing(path, sequences, given, "record")
    n_starts = np.maximum(sequences.lengths - width + 1, 0)
    fitting = np.count_nonzero(given & (n_starts > 0))
    chance = min(probabilities.sum() / fitting, 1.0) if fitting else 1.0
    for index in np.flatnonzero(~given & (n_starts > 0)).tolist():
        probabilities[starts[index] : starts[index] + n_starts[index]] = chance / n_starts[index]
    return Prior(probabilities, width)


def load_priors(options: PriorOptions, sequences: Sequences) -> list[Prior]:
    """Flat priors are left out, since they would only dilute the others.

    Priors are labelled by their order, not their file, so that results do not depend on file names.
    """
    priors = []
    for number, (path, weight) in enumerate(zip(options.prior, options.weights, strict=True), 1):
        prior = read_prior(path, sequences)
        if is_flat(prior, sequences):
            log.info("%s: the prior is flat, and changes nothing", path)
        elif weight:
            priors.append(replace(prior, label=f"prior {number}" if options.n_priors > 1 else "prior", weight=weight))
    return priors
