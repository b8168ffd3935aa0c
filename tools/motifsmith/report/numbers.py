"""Numbers as a reader wants them."""

import math

from motifsmith.model.motif import Value, format_from_log


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def percent(share: float) -> str:
    """Never 0% for some, nor 100% for not all."""
    if 0 < share < 0.001:
        return "<0.1%"
    if 0.995 <= share < 1:
        return ">99%"
    return f"{share:.1%}" if 0 < share < 0.0995 else f"{share:.0%}"


def evalue(log_evalue: float) -> str:
    if log_evalue == -math.inf:
        return "0"
    if not math.log(0.001) <= log_evalue < math.log(10_000):
        return format_from_log(log_evalue)
    return f"{float(f'{math.exp(log_evalue):.2g}'):,g}"


def cell(value: Value) -> str:
    """Round a figure to three digits. Text stays as it is."""
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return "–"
    if isinstance(value, str):
        return value
    return f"{value:,.0f}" if isinstance(value, int) or 100 <= abs(value) < 1e9 else f"{value:.3g}"
