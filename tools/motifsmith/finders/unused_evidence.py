"""What was given and a method's search leaves aside. The tools warn of it, and the report names the evidence."""

from collections.abc import Iterator

from motifsmith.model.dataset import Dataset
from motifsmith.options.declare import changed
from motifsmith.options.settings import METHOD_OPTIONS, Settings
from motifsmith.options.stages import EVIDENCE


def unused_evidence(data: Dataset, method: str) -> Iterator[str]:
    """A sentence for each kind; none for motifs that no search of ours proposed."""
    if method not in EVIDENCE:
        return
    given = {
        "scores": data.scores is not None,
        "prior": data.priors,
        "orthologs": data.orthologs,
        "contrast": data.contrasts,
    }
    unused = f"The search of --method {method} does not use"
    for name in (name for name, there in given.items() if there and name not in EVIDENCE[method]):
        yield f"{unused} --{name}; {' or '.join(other for other, names in EVIDENCE.items() if name in names)} would"
    if data.orthologs and method == "xxmotif" and data.orthologs.aligned is None:
        yield f"{unused} --orthologs that are not aligned; auto or grisotto would"
    if data.orthologs and (theirs := data.orthologs.of_control):
        if method != "xxmotif":
            yield f"{unused} --control-orthologs; xxmotif would"
        elif theirs.aligned is None:
            yield f"{unused} --control-orthologs that are not aligned"
    if data.orthologs and method == "cermit" and not data.only_scores_tell:
        yield f"{unused} --orthologs without scores, or with controls or --all-bound; auto or grisotto would"


def unused_options(data: Dataset, settings: Settings) -> Iterator[str]:
    """A sentence for each option of another method. On a ranked list `auto` climbs words as cERMIT does."""
    in_use = (settings.method, "cermit") if settings.method == "auto" and data.only_scores_tell else (settings.method,)
    for method, options in METHOD_OPTIONS.items():
        for option in changed(options, settings) if method not in in_use else ():
            # Stored runs and configs may spell out the value that an unset option takes.
            if option.name != "as_published" and getattr(settings, option.name) != option.tuned:
                yield f"{option.flag} has no effect with --method {settings.method}; it is for --method {method}"
