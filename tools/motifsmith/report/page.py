"""report.html: one page that needs nothing else."""

from collections.abc import Sequence
from pathlib import Path

import jinja2
from jinja2.bccache import Bucket
from markupsafe import Markup

from motifsmith import __version__
from motifsmith.core.runtime import store
from motifsmith.finders.unused_evidence import unused_evidence
from motifsmith.model.dataset import Dataset
from motifsmith.model.motif import SIGNIFICANT, MotifSet
from motifsmith.report import logo, numbers, plots, profiles, wording
from motifsmith.report.findings import Finding
from motifsmith.report.tables import file_name

_MOST_MOTIFS = 100
_MOST_ROWS = 20


class _TemplateCache(jinja2.BytecodeCache):
    """Compiling the templates costs more than filling them."""

    def load_bytecode(self, bucket: Bucket) -> None:
        if stored := store.load(f"template-{jinja2.__version__}-{bucket.key}"):
            bucket.bytecode_from_string(stored)

    def dump_bytecode(self, bucket: Bucket) -> None:
        store.save(f"template-{jinja2.__version__}-{bucket.key}", bucket.bytecode_to_string())


def _aligned_logos(finding: Finding, rna: bool) -> list[Markup]:
    """The motif's logo and those of its matches, in one frame."""
    placed = [(finding.motif, False, 0), *((each.target, each.reverse, each.offset) for each in finding.matches)]
    first = min(offset for _, _, offset in placed)
    end = max(offset + motif.width for motif, _, offset in placed)
    return [logo.small_logo(motif, rna, reverse, offset - first, end - first) for motif, reverse, offset in placed]


def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        bytecode_cache=_TemplateCache(),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"cell": numbers.cell, "evalue": numbers.evalue, "percent": numbers.percent}
    environment.globals |= {
        "aligned_logos": _aligned_logos,
        "counted": numbers.counted,
        "file_name": file_name,
        "is_close": wording.is_close,
        "logo": logo,
        "plots": plots,
        "resembles": wording.resembles,
    }
    return environment


def render_page(data: Dataset, motifs: MotifSet, findings: Sequence[Finding], known: MotifSet | None) -> str:
    sets = data.sets
    set_profiles = [profiles.profile(each) for each in sets]
    shown = list(enumerate(findings[:_MOST_MOTIFS], 1))
    # A motif that was never tested has not missed anything.
    missed = [(rank, each) for rank, each in shown if each.status == "not significant" and not each.reported]
    template = _environment().get_template("report.html")
    return template.render(
        version=__version__,
        significant=SIGNIFICANT,
        motifs=motifs,
        opening=wording.opening(data, motifs, findings, set_profiles[0], known is not None),
        evidence=wording.evidence(data),
        warnings=[*profiles.mismatches(data), *unused_evidence(data, motifs.method)],
        profiles=set_profiles,
        length=profiles.common_length(sets),
        background_order=data.background.order,
        n_known=len(known.motifs) if known else 0,
        main=[pair for pair in shown if pair not in missed],
        near_misses=missed,
        n_left_out=len(findings) - len(shown),
        most_rows=_MOST_ROWS,
    )
