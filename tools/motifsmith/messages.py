"""Messages on standard error: warnings always, progress only on a terminal."""

import contextlib
import logging
import os
import sys
import threading
import time
from collections.abc import Iterator

PROGRESS = 15
# A count that changes often. It is shown only in the status line, where the next takes its place.
STATUS = 14

_SECONDS_BEFORE_STATUS = 2.0
_ERASE_LINE = "\r\x1b[K"


class _Formatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        level = f"{record.levelname.lower()}: " if record.levelno >= logging.WARNING else ""
        # A file's name or content must not break the line or steer the terminal.
        text = "".join(each if each.isprintable() else repr(each)[1:-1] for each in record.getMessage())
        return f"motifsmith: {level}{text}"


class _Terminal(logging.StreamHandler):
    """Below the messages it can keep one line that is written over."""

    status, _drawn = "", False

    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno == STATUS:
            self.status = f"; {record.getMessage()}"
        else:
            self.draw("")
            super().emit(record)

    def draw(self, line: str) -> None:
        """A job in the background leaves the line to the shell, and a line that wrapped could not be erased."""
        with self.lock or contextlib.nullcontext(), contextlib.suppress(OSError):
            if self._drawn or (line and os.tcgetpgrp(self.stream.fileno()) == os.getpgrp()):
                columns = os.get_terminal_size(self.stream.fileno()).columns or 80
                self.stream.write(_ERASE_LINE + line[: columns - 1])
                self.flush()
                self._drawn = bool(line)


def show_messages(quiet: bool) -> None:
    terminal = sys.stderr.isatty() and not quiet
    handler = _Terminal(sys.stderr) if terminal else logging.StreamHandler(sys.stderr)
    handler.setFormatter(_Formatter())
    log = logging.getLogger("motifsmith")
    log.handlers = [handler]
    log.setLevel(STATUS if terminal else logging.WARNING if quiet else logging.INFO)


@contextlib.contextmanager
def status_line() -> Iterator[None]:
    """On a terminal, work that outlasts a few seconds shows its time and its latest STATUS message."""
    terminal = next(iter(logging.getLogger("motifsmith").handlers), None)
    if not isinstance(terminal, _Terminal) or os.environ.get("TERM") == "dumb":
        yield
        return
    start, done = time.monotonic(), threading.Event()

    def tick() -> None:
        done.wait(_SECONDS_BEFORE_STATUS)
        while not done.is_set():
            terminal.draw(f"motifsmith: running for {time.monotonic() - start:.0f} s{terminal.status}")
            done.wait(1)

    clock = threading.Thread(target=tick, daemon=True)
    clock.start()
    try:
        yield
    finally:
        done.set()
        clock.join()
        terminal.draw("")
