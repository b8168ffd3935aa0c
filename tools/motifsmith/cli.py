"""The entry point of `motifsmith TOOL` and `motifsmith-TOOL`."""

import argparse
import contextlib
import gc
import itertools
import logging
import os
import re
import signal
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NoReturn

from motifsmith import __version__
from motifsmith.commands import _help, load_tool, run_tool
from motifsmith.errors import MotifsmithError, UsageError
from motifsmith.messages import show_messages, status_line
from motifsmith.options.declare import Option, declared
from motifsmith.options.files import output_paths

log = logging.getLogger(__name__)

_GENERAL = (
    (("-h", "--help"), "help", "show examples, and the options that most users need"),
    (("--help-all",), "help", "show every option"),
    (("--version",), "version", "show the version"),
    (("--quiet",), "store_true", "show only warnings and errors"),
    (("--debug",), "store_true", "show the traceback of an error"),
)


class _Stopped(KeyboardInterrupt):
    """A signal to stop, raised so that partial files are removed on the way out."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message} (see {self.prog} --help)")


def _path(text: str) -> Path:
    # An unset shell variable gives an empty name, which Path would take for the current folder.
    if not text:
        raise argparse.ArgumentTypeError("the name is empty")
    return Path(text)


def _add_option(section: Any, option: Option, required: bool) -> None:
    shown = option.default not in (None, (), Path("-")) and option.default is not False and not option.required
    text = option.help + (f" (default: {'on' if option.default is True else option.default})" if shown else "")
    settings: dict[str, Any] = {"help": (text + (" (repeatable)" if option.repeated else "")).replace("%", "%%")}
    if option.kind is bool:
        settings["action"] = argparse.BooleanOptionalAction if option.default or option.two_way else "store_true"
    else:
        metavar = "|".join(option.choices) or {int: "N", float: "X"}.get(option.kind)
        settings |= {"type": _path if option.kind is Path else option.kind, "metavar": option.metavar or metavar}
    if option.positional:
        count = ("+" if required else "*") if option.repeated else None if required else "?"
        section.add_argument(option.name, nargs=count, default=None, **settings)
    else:
        flags = ["-o", option.flag] if option.name == "output" else [option.flag]
        settings |= {"action": "append"} if option.repeated else {}
        section.add_argument(*flags, required=required, **settings)


def build_parser(name: str, repeating: bool = False, brief: bool = False) -> argparse.ArgumentParser:
    """When `repeating` a run, its record gives all that is required but the output. A `brief` one serves --help."""
    every = list(declared(load_tool(name).Options))
    options = _help.common_options(name) if brief else every
    needed = [f"{each.flag} {each.metavar}" for each in every if each.required and not each.positional]
    inputs = [each.metavar or each.name for each in every if each.required and each.positional]
    parser = _Parser(
        prog=f"motifsmith {name}",
        usage=" ".join(["%(prog)s", *inputs, *needed, "[options]"]).replace("--output", "-o"),
        description=_help.description(name),
        epilog=f"--help-all lists {len(every) - len(options)} more options." if len(options) < len(every) else None,
        formatter_class=_help.Formatter,
        add_help=False,
        allow_abbrev=False,
        argument_default=argparse.SUPPRESS,
    )
    for flags, action, text in _GENERAL:
        version = {"version": f"motifsmith {__version__}"} if action == "version" else {}
        parser.add_argument(*flags, action=action, help=argparse.SUPPRESS if brief else text, **version)  # type: ignore[arg-type]
    sections: dict[str, Any] = {}
    for option in options:
        title = "Options" if brief else option.section
        if title not in sections:
            sections[title] = parser.add_argument_group(title)
        _add_option(sections[title], option, option.required and (not repeating or option.name == "output"))
    return parser


def _parse(name: str, arguments: Sequence[str]) -> dict[str, Any]:
    """Give only the options that were typed."""
    repeating = any(argument.partition("=")[0] == "--repeat" for argument in arguments)
    parser = build_parser(name, repeating)
    known, rest = parser.parse_known_args(arguments)
    given = vars(known)
    if rest:
        if not hasattr(load_tool(name).Options, "more_sequences") or not all(
            re.match("[^-]|-$", each) for each in rest
        ):
            parser.error(f"unrecognized arguments: {' '.join(rest)}")
        given["more_sequences"] = [*map(Path, rest), *given.get("more_sequences", ())]
    return {key: tuple(v) if isinstance(v, list) else v for key, v in given.items() if v not in (None, [])}


def _dispatch(arguments: Sequence[str]) -> None:
    if not arguments:
        raise UsageError("name a tool (see motifsmith --help)")
    if arguments[0] in ("-h", "--help", "--help-all", "--version"):
        print(f"motifsmith {__version__}" if arguments[0] == "--version" else _help.overview())
        return
    if {"-h", "--help"} & set(itertools.takewhile("--".__ne__, arguments)):
        build_parser(arguments[0], brief=True).print_help()
        return
    given = _parse(arguments[0], arguments[1:])
    show_messages(quiet=given.get("quiet", False))
    tool = load_tool(arguments[0])
    if "repeat" in given:
        from motifsmith.formats.run_record import repeated_options

        given = repeated_options(given["repeat"], tool.Options, given)
    options = tool.Options.of(given)
    # Data on standard output may reach the same terminal, if only through a pipe, and must not be written over.
    prints = any(str(path) in ("-", "/dev/stdout") for path, _ in output_paths(options))
    with contextlib.nullcontext() if prints and not Path("/dev/stdout").is_file() else status_line():
        run_tool(tool, options)


def _explain(error: BaseException | None) -> tuple[str, int] | None:
    """Give the message and exit status for a fault that is not a bug of ours."""
    match error:
        case MotifsmithError():
            return str(error), error.exit_status
        case _Stopped():
            return f"stopped by {signal.Signals(error.args[0]).name}", 128 + error.args[0]
        case KeyboardInterrupt():
            return "interrupted", 128 + signal.SIGINT
        case MemoryError():
            return "out of memory: allot more, or give less input", 1
        case OSError():
            return f"{error.filename}: {error.strerror}" if error.filename else str(error), 1
        case SystemError():
            # This is how a signal that arrives during a kernel comes out of numba.
            return _explain(error.__cause__)
    return None


def run(arguments: Sequence[str], program: Callable[[Sequence[str]], None] = _dispatch) -> int:
    """Run `motifsmith ARGUMENTS`, or another `program` with a tool's messages, and give its exit status."""
    show_messages(quiet=False)
    try:
        program(arguments)
    except BrokenPipeError:
        # The reader has all that it wants, as `head` has.
        return 128 + signal.SIGPIPE
    except (Exception, KeyboardInterrupt) as error:
        explained = _explain(error)
        if explained is None or "--debug" in arguments:
            raise
        log.error("%s", explained[0])
        return explained[1]
    return 0


def _stop(number: int, frame: Any) -> NoReturn:
    raise _Stopped(number)


def _flush_or_drop_output() -> None:
    """Python would try again at exit, and print a traceback, where standard output is full or closed."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def tune_process() -> None:
    # We use no threaded linear algebra, and idle BLAS threads cost CPU time at start-up.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Importing numba makes many lasting objects, which the collector would visit again and again.
    gc.set_threshold(200_000, 50, 100)


def main() -> NoReturn:
    tune_process()
    program = Path(sys.argv[0]).name
    tool = [program.removeprefix("motifsmith-")] if program.startswith("motifsmith-") else []
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) is not signal.SIG_IGN:
            signal.signal(number, _stop)
    status = run([*tool, *sys.argv[1:]])
    _flush_or_drop_output()
    gc.freeze()
    sys.exit(status)
