"""An xlsx workbook as rows of text."""

import io
import logging
import warnings
from collections.abc import Iterator
from pathlib import Path

from motifsmith.errors import DataError
from motifsmith.files.libraries import library
from motifsmith.files.limits import MAX_CELLS, MAX_TEXT, too_large, too_many_cells

log = logging.getLogger(__name__)


def _sheet_rows(content: bytes, path: Path) -> Iterator[tuple[int, list[str]]]:
    """The rows of the first visible sheet that has any."""
    import zipfile

    openpyxl = library("openpyxl", path)
    if sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist()) > MAX_TEXT:
        raise too_large(path, MAX_TEXT)
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    count = 0
    for sheet in sheets:
        # Some programs store a wrong size, and rows beyond it would be lost.
        sheet.reset_dimensions()
        found = False
        for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
            if (count := count + len(values) + 1) > MAX_CELLS:
                raise too_many_cells(path)
            if any(row := ["" if value is None else str(value).replace("\xa0", " ").strip() for value in values]):
                found = True
                yield number, row
        if found:
            if len(sheets) > 1:
                log.warning("%s has %d sheets; reading only %r", path, len(sheets), sheet.title)
            return


def numbered_rows(content: bytes, path: Path) -> list[tuple[int, list[str]]]:
    """The rows that are not blank, with their numbers."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return list(_sheet_rows(content, path))
    except (DataError, MemoryError):
        raise
    except Exception as error:
        # openpyxl has no error type of its own for a damaged file.
        raise DataError("this zip archive is not an xlsx workbook, or it is damaged", path) from error
