# The config and the samples, read and checked before any job.

from contextlib import contextmanager
from pathlib import Path

from motifsmith.rules import MotifsmithError
from motifsmith.rules import check_config_file, load_chains, load_config

CONFIG_FILE = "config/config.yaml"
# An importing workflow has config files of its own, and may have rules that write the samples' files.
IMPORTED = bool(workflow.modifier.base_snakefile)


@contextmanager
def faults_as_messages():
    try:
        yield
    except MotifsmithError as error:
        raise WorkflowError(str(error)) from None


with faults_as_messages():
    if not IMPORTED and Path(CONFIG_FILE).is_file():
        check_config_file(Path(CONFIG_FILE))


configfile: CONFIG_FILE


def checked():
    if IMPORTED:
        settings = load_config(config)
    else:
        given = workflow.config_settings
        files = [*workflow.configfiles, *given.configfiles]
        settings = load_config(config, files, typed=given.config or ())
    return settings, load_chains(settings, require_files=not IMPORTED)


with faults_as_messages():
    SETTINGS, CHAINS = checked()
