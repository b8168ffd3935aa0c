"""From fits to motifs: the calibrated E-value, the figures of their evidence, and notes for the reader."""

import numpy as np

from motifsmith.methods.xxmotif.arena import Arena
from motifsmith.methods.xxmotif.enrichment import LOCALISED, Fit, log_conservation
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import Motif, Value, format_from_log
from motifsmith.options.settings import Settings

# The paper halves ln E (3.5), and that fits searches of random sequences here too.
_CALIBRATION = 0.5
_ZERO_AT = {"start": "the first base", "centre": "the middle base", "end": "the base after the last"}


def _position(arena: Arena, fit: Fit) -> dict[str, Value]:
    assert arena.localisation
    assert fit.window
    log_p, low, high = fit.window
    places = arena.places(fit.sites.width)[fit.sites.positions]
    offsets = arena.localisation.offsets(fit.sites.positions[(low <= places) & (places < high)])
    figures: dict[str, Value] = {"localisation p-value": format_from_log(log_p)}
    if log_p < LOCALISED and len(offsets):
        figures["window start"], figures["window end"] = int(offsets.min()), int(offsets.max()) + fit.sites.width - 1
        figures["sites in window"] = len(offsets)
    return figures


def _conservation(arena: Arena, fit: Fit) -> dict[str, Value]:
    assert arena.conservation
    windows = np.arange(len(arena.sequences.codes))
    shares = [arena.conservation.identity(each, fit.sites.width) for each in (fit.sites.positions, windows)]
    in_sites, elsewhere = (None if share is None else round(share, 3) for share in shares)
    return {
        "conservation p-value": format_from_log(log_conservation(arena, fit.sites)),
        "identity in sites": in_sites,
        "identity overall": elsewhere,
    }


def as_motif(arena: Arena, fit: Fit) -> Motif:
    statistics = _position(arena, fit) if arena.localisation else {}
    return Motif(
        probabilities=fit.matrix,
        n_sites=float(len(fit.sites)),
        score=-fit.log_evalue,
        log_evalue=fit.log_evalue * _CALIBRATION,
        site_p_value=fit.site_p_value,
        statistics=statistics | (_conservation(arena, fit) if arena.conservation else {}),
    )


def notes(data: Dataset, settings: Settings) -> tuple[str, ...]:
    said = []
    if data.orthologs and data.orthologs.aligned is not None:
        said.append(f"E-values include the conservation of the sites in {len(data.orthologs.species)} other species.")
    if settings.anchor:
        said.append(
            f"E-values include the position of the sites relative to the {settings.anchor} of each sequence. "
            f"A window runs from the first base of its sites to the last, and 0 is {_ZERO_AT[settings.anchor]}."
        )
    return tuple(said)
