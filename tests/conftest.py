import logging
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from motifsmith import cli

# Seeded, and without deadlines, because a kernel's first call compiles it.
settings.register_profile(
    "quick",
    derandomize=True,
    deadline=None,
    max_examples=40,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


def pytest_make_parametrize_id(val, argname):
    """Packed bytes hold the time, and the tests' processes must agree on every name."""
    return argname if isinstance(val, bytes) else None


@pytest.fixture(autouse=True)
def fresh_logger():
    """A command sets the level and handler of its process, which would outlast it here."""
    log = logging.getLogger("motifsmith")
    log.handlers = []
    log.setLevel(logging.NOTSET)


@pytest.fixture
def motifsmith(capfd):
    """Run the real command line in this process, and require the exit status."""

    def run(*arguments, status=0):
        capfd.readouterr()
        try:
            returned = cli.run([str(argument) for argument in arguments])
        except SystemExit as stop:
            returned = stop.code
        out, err = capfd.readouterr()
        assert returned == status, err
        return SimpleNamespace(out=out, err="".join(x for x in err.splitlines(True) if "compiling" not in x))

    return run
