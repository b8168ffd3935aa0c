import contextlib
import os
import pty
import sys

import pytest

# The script waits until the status line has been drawn, so that nothing depends on the clock.
SCRIPT = """
import logging, sys, threading
from motifsmith import messages
messages._SECONDS_BEFORE_STATUS = 0
messages.show_messages(quiet=sys.argv[1] == "quiet")
log = logging.getLogger("motifsmith.tool")
log.log(messages.STATUS, "kernels compiled: 7")
with messages.status_line():
    while threading.active_count() > 1 and not log.parent.handlers[0]._drawn:
        pass
    log.warning("look")
"""


def on_a_terminal(*command):
    shown = []
    pid, terminal = pty.fork()
    if not pid:
        os.execve(command[0], command, os.environ | {"TERM": "xterm"})
    # Linux ends a terminal's output with an error.
    with os.fdopen(terminal, "rb", buffering=0) as stream, contextlib.suppress(OSError):
        while piece := stream.read(4096):
            shown.append(piece)
    assert os.waitpid(pid, 0)[1] == 0
    return b"".join(shown).decode()


@pytest.mark.filterwarnings("ignore:.*multi-threaded:DeprecationWarning")
def test_the_status_line_gives_way_to_messages_and_to_quiet():
    shown = on_a_terminal(sys.executable, "-c", SCRIPT, "loud")
    assert shown.startswith("\r\x1b[Kmotifsmith: running for ")
    assert " s; kernels compiled: 7\r\x1b[Kmotifsmith: warning: look\r\n" in shown
    assert on_a_terminal(sys.executable, "-c", SCRIPT, "quiet") == "motifsmith: warning: look\r\n"
