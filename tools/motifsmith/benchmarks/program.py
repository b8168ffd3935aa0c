"""Running a module of this package by `python -m`, with the messages and exit statuses of a tool."""

import sys
from collections.abc import Callable, Sequence
from typing import NoReturn

from motifsmith import cli


def run_as_program(main: Callable[[Sequence[str]], None]) -> NoReturn:
    cli.tune_process()
    sys.exit(cli.run(sys.argv[1:], main))
