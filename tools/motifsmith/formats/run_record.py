"""run.json: all that decides a run's results, so that `--repeat` can run it again."""

import hashlib
import logging
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from motifsmith import __version__
from motifsmith.errors import DataError, UsageError, quoted
from motifsmith.files import stored_json
from motifsmith.files.libraries import library
from motifsmith.files.output import write_text
from motifsmith.files.text import read_text
from motifsmith.model.held import Held
from motifsmith.options.declare import Group, Option, declared
from motifsmith.options.files import is_input, is_output, paths_in
from motifsmith.options.report import names_jaspar

log = logging.getLogger(__name__)

FORMAT = "motifsmith-run"
VERSION = 1

# In place of a checksum: the input was a pipe or a Python object, which cannot be read again.
PIPE = "pipe"

_NOT_DECIDING = ("threads", "repeat", "group_share", "group_shares")
_MEMBERS = {"motifsmith": str, "options": Mapping[str, Any], "sha256": Mapping[str, Sequence[str | None]]}


def _deciding(options: type) -> list[Option]:
    return [each for each in declared(options) if each.name not in _NOT_DECIDING and not is_output(each)]


def _is_file(path: Path) -> bool:
    if isinstance(path, Held):
        return False
    return str(path) not in ("-", "uniform") and not str(path).startswith(("/dev/std", "/dev/fd/")) and path.is_file()


def _checksum(path: Path) -> str | None:
    """The checksum is of the bytes as stored. A name that is no file, such as `uniform`, has none."""
    try:
        if not _is_file(path):
            return PIPE if str(path) == "-" or path.is_file() or path.is_fifo() or path.is_char_device() else None
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError as error:
        raise DataError(f"cannot read it: {error.strerror}", path) from error


def _stored(option: Option, value: Any) -> Any:
    """Files are named in full, so that the run can be repeated from any folder."""
    if value is None or not is_input(option):
        return value

    def in_full(each: Any) -> str:
        paths = paths_in(option, [each] if option.repeated else each)
        return ",".join(os.path.abspath(path) if _is_file(path) else str(path) for path in paths)  # noqa: PTH100

    return [in_full(each) for each in value] if option.repeated else in_full(value)


def _jaspar_release(known: Path | None) -> str | None:
    """JASPAR has no file of the user's to checksum, so its release is recorded."""
    return library("pyjaspar", "--known").JASPAR_LATEST_RELEASE if known and names_jaspar(known) else None


def write_run_record(path: Path, options: Group, understood: Sequence[str] = ()) -> None:
    values = {option: getattr(options, option.name) for option in _deciding(type(options))}
    inputs = {option.name: paths_in(option, value) for option, value in values.items() if is_input(option)}
    members = {
        "motifsmith": __version__,
        "options": {option.name: _stored(option, value) for option, value in values.items()},
        "sha256": {name: [_checksum(each) for each in paths] for name, paths in inputs.items() if paths},
        "understood": list(understood),
        **({"jaspar": release} if (release := _jaspar_release(vars(options).get("known"))) else {}),
    }
    write_text(path, stored_json.render(members, FORMAT, VERSION))


def _restored(option: Option, value: Any, path: Path) -> Any:
    if value is None and option.default is None:
        return None
    kind = str if option.kind is Path else option.kind
    values = value if option.repeated else [value]
    if not isinstance(values, list) or not all(stored_json.conforms(v, kind) and "\0" not in f"{v}" for v in values):
        raise DataError(f"the option {option.name!r} cannot be {quoted(str(value))}", path)
    restored = tuple(map(option.kind, values)) if option.repeated else option.kind(value)
    try:
        option.check(restored)
    except UsageError as error:
        raise DataError(str(error), path) from error
    return restored


def _check_unchanged(option: Option, paths: Sequence[Path], checksums: Sequence[str | None], record: Path) -> None:
    name = option.metavar if option.positional else option.flag
    if len(paths) != len(checksums):
        raise DataError(f"the run had {len(checksums)} file(s) for {name}, and now there are {len(paths)}", record)
    for path, recorded in zip(paths, checksums, strict=True):
        found = _checksum(path)
        if recorded is not None and found is None:
            raise DataError(f"this input of the run is gone; if it has moved, give it again as {name}", path)
        if PIPE in (recorded, found):
            log.warning("%s is or was read from a pipe, so nothing shows that it is unchanged", name)
        elif found != recorded:
            raise DataError(f"this input has changed since the run that {record} records", path)


def repeated_options(path: Path, options: type, given: Mapping[str, Any]) -> dict[str, Any]:
    """The values for `options` that repeat a recorded run. `given` may add outputs, threads and moved inputs."""
    record = stored_json.parse(read_text(path), path, FORMAT, VERSION)
    for member, kind in _MEMBERS.items():
        if not stored_json.conforms(record.get(member), kind):
            raise DataError(f"the member {member!r} is missing or of the wrong type", path)
    deciding = {option.name: option for option in _deciding(options)}
    if unknown := sorted(record["options"].keys() - deciding.keys()):
        raise DataError(f"it has the option {quoted(unknown[0])}, which motifsmith {__version__} lacks", path)
    values = {name: _restored(deciding[name], value, path) for name, value in record["options"].items()}
    for name, option in deciding.items():
        if option.required and name not in values:
            raise DataError(f"it lacks the option {name!r}", path)
        recorded, checksums = values.get(name, option.default), record["sha256"].get(name, [])
        if name in given and given[name] != recorded and not any(checksums):
            raise UsageError(f"{option.flag} cannot be changed in a run that --repeat repeats")
        if PIPE in checksums and name not in given:
            raise DataError(f"the run read its {name} from a pipe: give that input again", path)
        if is_input(option):
            _check_unchanged(option, paths_in(option, given.get(name, recorded)), checksums, path)
    if record["motifsmith"] != __version__:
        log.warning(
            "%s is from motifsmith %s, and this is %s: results may differ", path, record["motifsmith"], __version__
        )
    if (used := record.get("jaspar")) and (here := _jaspar_release(values.get("known"))) not in (used, None):
        log.warning("the run used %s, and this is %s: known motifs may differ", quoted(str(used)), quoted(str(here)))
    return values | dict(given)
