"""From what an assay reports to evidence of binding, on the scale of a log odds (cERMIT, eq. 1 and 2)."""

import numpy as np

from motifsmith.core.types import Floats

_DENSITY_PERCENTILE = 85


def log_bayes_bound(surprise: Floats) -> Floats:
    """ln of Sellke's bound on the Bayes factor, -1 / (e p ln p), from -ln p. It is 0 from p = 1/e upwards."""
    surprise = np.maximum(surprise, 1.0)
    return surprise - 1 - np.log(surprise)


def log_density_ratio(densities: Floats) -> Floats:
    """ln(max(density, b) / b), where b is the 85th percentile of the densities above 0."""
    positive = densities[densities > 0]
    usual = np.percentile(positive, _DENSITY_PERCENTILE, method="lower") if len(positive) else 1.0
    return np.log(np.maximum(densities, usual) / usual)


def above_unbound(scores: Floats) -> Floats:
    """Scores of bound regions, moved so that the lowest lies one standard deviation above the 0 of unbound ones."""
    if not varying(scores):
        return np.ones(len(scores))
    known = scores[~np.isnan(scores)]
    return np.nan_to_num(scores - known.min()) + known.std()


def _finite(values: Floats) -> Floats:
    """An infinity, as from p = 0, lies a little beyond the furthest finite value."""
    finite = values[np.isfinite(values)]
    low, high = (finite.min(), finite.max()) if len(finite) else (0.0, 0.0)
    step = (high - low) / 10 or 1.0
    return np.clip(values, low - step, high + step)


def evidence(values: Floats, kind: str, low_is_bound: bool = False) -> Floats:
    """Finite scores, higher being more bound, for each kind of `--score-kind`. NaN stays NaN."""
    with np.errstate(divide="ignore"):
        match kind:
            case "p-value":
                return log_bayes_bound(_finite(-np.log(values)))
            case "log10-p":
                return log_bayes_bound(_finite(values) * np.log(10))
            case "rank":
                return _finite(-np.log(values))
            case "density":
                return log_density_ratio(_finite(values))
            case "absolute":
                return np.abs(_finite(values))
            case "ratio":
                values = np.log(values)
    return -_finite(values) if low_is_bound else _finite(values)


def varying(scores: Floats) -> bool:
    """Whether scores tell any two sequences apart."""
    known = scores[~np.isnan(scores)]
    return bool(len(known) and known.min() < known.max())


def rank_shares(scores: Floats) -> Floats:
    """For each score, the share of the others that are higher, ties counting half."""
    order, lower = np.argsort(scores), np.empty(len(scores))
    ordered = scores[order]
    lower[order] = np.searchsorted(ordered, ordered, "left") + np.searchsorted(ordered, ordered, "right")
    return 1 - lower / (2 * len(scores))


def rank_labels(scores: Floats) -> Floats:
    """How likely each sequence is bound: 1 at the top, and a half after a hundredth of the ranking."""
    return 1 / (1 + rank_shares(scores) / 0.01)
