"""Numbers as programs, people and spreadsheets write them. Every reader parses them here."""

import math
import re
from collections.abc import Sequence
from pathlib import Path

from motifsmith.errors import DataError, quoted

_WORDS = (
    dict.fromkeys(("", ".", "-", "na", "n/a", "#n/a", "<na>", "nan", "-nan", "null", "none"), math.nan)
    | dict.fromkeys(("inf", "+inf", "infinity", "+infinity", "∞"), math.inf)
    | dict.fromkeys(("-inf", "-infinity", "-∞"), -math.inf)
)


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{thousands} '’\u202f][0-9]{{3}})+)"
    return re.compile(rf"[-+]?(?:{whole}(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:e[-+]?[0-9]+)?")


# For each decimal mark: what a number looks like, and how it becomes one that `float` reads.
_CONVENTIONS = {
    ".": (_pattern(".", ","), str.maketrans("", "", ", '’\u202f")),
    ",": (_pattern(",", "."), str.maketrans(",", ".", ". '’\u202f")),
}
_POINT_FOR_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}\.000")
_FURTHEST = 1 << 40
_PLAIN = re.compile(r"[-+.0-9eE]*")
_GROUPED_BY_POINT = re.compile(r"[-+]?(0|[1-9][0-9]{0,2}(\.[0-9]{3})?)")


def parse_number(text: str, decimal: str = ".") -> float | None:
    """The value of a cell: NaN where it says that there is none, and None where it is not a number."""
    text = text.strip().lower().replace("−", "-")
    if text in _WORDS:
        return _WORDS[text]
    pattern, plain = _CONVENTIONS[decimal]
    return float(text.translate(plain)) if pattern.fullmatch(text) else None


def plain_number(text: str) -> float | None:
    """A number as programs write it. Python's `float` also takes `1_0` and the digits of other scripts."""
    try:
        return float(text) if text.isascii() and "_" not in text else None
    except ValueError:
        return None


def whole_number(text: str) -> int | None:
    """A coordinate, also as R and spreadsheets write it: 1e+05, 120.0, 1,000. But 1.000 could be 1 or 1000."""
    if len(text) < 13 and text.isdigit() and text.isascii():
        return int(text)
    value = parse_number(text)
    if value is None or _POINT_FOR_THOUSANDS.fullmatch(text):
        return None
    return int(value) if value.is_integer() and abs(value) < _FURTHEST else None


def number_list(text: str) -> list[float] | None:
    """The numbers of a cell that lists them with commas or semicolons between."""
    numbers = [plain_number(part) for part in re.split("[,;]", text.rstrip(",;"))]
    return None if None in numbers else [number for number in numbers if number is not None]


def is_number(text: str) -> bool:
    """With either decimal mark. A missing value counts as one."""
    return parse_number(text) is not None or parse_number(text, ",") is not None


def meant_as_number(text: str) -> bool:
    """Also forms that we refuse, such as (1.5), 1.5-, <0.01 and 12%, so that their column is not passed over."""
    bare = text.strip("()<>=≤≥~%- ")
    return is_number(text) or (bare not in ("", text) and is_number(bare))


def _refuse_points_for_thousands(cells: Sequence[str], lines: Sequence[int], path: Path) -> None:
    """Counts such as 987 and 1.234, whose order depends on what the point means."""
    if all(_GROUPED_BY_POINT.fullmatch(cell) or cell.lower() in _WORDS for cell in cells):
        sizes = {row: abs(float(cell)) for row, cell in enumerate(cells) if cell.lower() not in _WORDS}
        largest_whole = max((size for row, size in sizes.items() if "." not in cells[row]), default=0)
        for row in (row for row, size in sizes.items() if "." in cells[row] and size < largest_whole):
            cause = f"the point in {quoted(cells[row])} could mark decimals or thousands"
            raise DataError(f"{cause}: write no mark for thousands, or give every number decimals", path, lines[row])


def parse_column(cells: Sequence[str], lines: Sequence[int], path: Path, decimal_comma: bool = False) -> list[float]:
    """The values of a column, by the one decimal mark that fits all its cells.

    Where both fit, as in 1,234, only `decimal_comma` (what the file's layout says) can settle it.
    """
    _refuse_points_for_thousands(cells, lines, path)
    joined = "".join(cells)
    if _PLAIN.fullmatch(joined):
        try:
            return [float(cell) for cell in cells]
        except ValueError:
            pass
    readings = [[parse_number(cell, decimal) for cell in cells] for decimal in (".," if "," in joined else ".")]
    whole = [reading for reading in readings if None not in reading]
    if not whole:
        row = max(reading.index(None) for reading in readings)
        mixed = "does not have the same decimal mark as the numbers above it"
        raise DataError(
            f"{quoted(cells[row])} {mixed if is_number(cells[row]) else 'is not a number'}", path, lines[row]
        )
    if len(whole) == 2 and not decimal_comma:
        row = next(row for row, cell in enumerate(cells) if "," in cell)
        cause = f"the comma in {quoted(cells[row])} could mark decimals or thousands"
        raise DataError(f"{cause}: write numbers with a decimal point and no commas", path, lines[row])
    return [value for value in whole[-1] if value is not None]
