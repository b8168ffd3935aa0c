"""From fits to motifs: the calibrated E-value, the figures of their evidence, and notes for the reader."""

import math

import numpy as np

from motifsmith.finders.xxmotif.enrichment import LOCALISED, ScoredMatrix, log_conservation
from motifsmith.finders.xxmotif.search_set import SearchSet
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import SIGNIFICANT, Motif, Value, format_from_log
from motifsmith.model.sequences import Sequences
from motifsmith.options.settings import Settings

# The paper halves ln E (3.5), and that fits searches of random sequences here too.
_CALIBRATION = 0.5
_ZERO_AT = {"start": "the first base", "centre": "the middle base", "end": "the base after the last"}


def significant(fit: ScoredMatrix) -> bool:
    return fit.log_evalue * _CALIBRATION < math.log(SIGNIFICANT)


def _position(search_set: SearchSet, fit: ScoredMatrix) -> dict[str, Value]:
    assert search_set.localisation
    assert fit.window
    log_p, low, high = fit.window
    places = search_set.places(fit.sites.width)[fit.sites.positions]
    offsets = search_set.localisation.offsets(fit.sites.positions[(low <= places) & (places < high)])
    figures: dict[str, Value] = {"localisation p-value": format_from_log(log_p)}
    if log_p < LOCALISED and len(offsets):
        figures["window start"], figures["window end"] = int(offsets.min()), int(offsets.max()) + fit.sites.width - 1
        figures["sites in window"] = len(offsets)
    return figures


def _conservation(search_set: SearchSet, fit: ScoredMatrix) -> dict[str, Value]:
    assert search_set.conservation
    windows = np.arange(len(search_set.sequences.codes))
    shares = [search_set.conservation.identity(each, fit.sites.width) for each in (fit.sites.positions, windows)]
    in_sites, elsewhere = (None if share is None else round(share, 3) for share in shares)
    return {
        "conservation p-value": format_from_log(log_conservation(search_set, fit.sites)),
        "identity in sites": in_sites,
        "identity overall": elsewhere,
    }


def as_motif(search_set: SearchSet, fit: ScoredMatrix) -> Motif:
    statistics = _position(search_set, fit) if search_set.localisation else {}
    return Motif(
        probabilities=fit.matrix,
        n_sites=float(len(fit.sites)),
        score=-fit.log_evalue,
        log_evalue=fit.log_evalue * _CALIBRATION,
        site_p_value=fit.site_p_value,
        statistics=statistics | (_conservation(search_set, fit) if search_set.conservation else {}),
    )


def notes(data: Dataset, searched: Sequences, settings: Settings) -> tuple[str, ...]:
    said = []
    if settings.as_published:
        said.append(
            f"XXmotif ran as published, against a plain Markov chain of order {data.background.order}. What that "
            "chain does not foresee, such as CpG islands and runs of A, is significant too."
        )
    if searched is not data.sequences:
        said.append(
            f"Motifs were sought in a sample of {int(searched.lengths.sum()):,} bases, then fitted to all the input."
        )
    if data.orthologs and data.orthologs.aligned is not None:
        said.append(f"E-values include the conservation of the sites in {len(data.orthologs.species)} other species.")
        if data.controls and not data.orthologs.of_control:
            said.append("Conservation is calibrated on the input; --control-orthologs would do so on the controls.")
    if settings.anchor:
        said.append(
            f"E-values include the position of the sites relative to the {settings.anchor} of each sequence. "
            f"A window runs from the first base of its sites to the last, and 0 is {_ZERO_AT[settings.anchor]}."
        )
    return tuple(said)
