"""report.html: one page that needs nothing else."""

import jinja2

from motifsmith import __version__
from motifsmith.analyses.discovery import Discovery
from motifsmith.analyses.findings import Finding, common_length, share_explained
from motifsmith.finders.unused_evidence import unused_evidence
from motifsmith.matching.family_names import DNA_FOR_RNA
from motifsmith.matching.naming import is_close
from motifsmith.model.enrichment import MARKERS
from motifsmith.model.motif import PREDICTION, PREDICTION_CURVE, REPEATS, SIGNIFICANT
from motifsmith.report import logo, methods, numbers, plots, profiles, wording
from motifsmith.report.captions import printed
from motifsmith.report.drawing import Drawing
from motifsmith.report.environment import environment as shared_environment
from motifsmith.report.families.pages import SHOWN_APART, family_sections
from motifsmith.report.genes import gene_summary
from motifsmith.report.pairs.spacing import pair_section
from motifsmith.report.prediction.section import prediction_section
from motifsmith.report.tables import file_name

_MOST_MOTIFS = 100
_MOST_ROWS, _MOST_REPEATS = 20, 8

# With more motifs than this, the details of each are folded away.
_UNFOLDED = 3


def _aligned_logos(finding: Finding, rna: bool) -> list[Drawing]:
    """Draw the motif's logo and those of its matches in one frame."""
    placed = [(finding.motif, False, 0), *((each.target, each.reverse, each.offset) for each in finding.matches)]
    first = min(offset for _, _, offset in placed)
    end = max(offset + motif.width for motif, _, offset in placed)
    return [logo.small_logo(motif, rna, reverse, offset - first, end - first) for motif, reverse, offset in placed]


def _environment() -> jinja2.Environment:
    environment = shared_environment()
    environment.filters |= {"cell": numbers.cell, "evalue": numbers.evalue, "percent": numbers.percent}
    environment.globals |= {
        "aligned_logos": _aligned_logos,
        "counted": numbers.counted,
        "file_name": file_name,
        "is_close": is_close,
        "logo": logo,
        "plain_label": wording.plain_label,
        "support_of": wording.support_of,
        "plots": plots,
        "listed": wording.listed,
    }
    return environment


def render_page(result: Discovery) -> str:
    data, motifs, findings, known = result.data, result.motifs, result.findings, result.known
    sets = data.sets
    set_profiles = [profiles.profile(each) for each in sets]
    shown = list(enumerate(findings[:_MOST_MOTIFS], 1))
    # A motif that was never tested has not missed anything.
    missed = [(rank, each) for rank, each in shown if each.status == "not significant" and not each.reported]
    main = [pair for pair in shown if pair not in missed]
    genes = [gene_summary(result.genes)] if result.genes else []
    tables = {table.name: printed(table) for table in (*genes, *motifs.tables)}
    prediction = tables.get(PREDICTION)
    other_alphabet = [DNA_FOR_RNA[0].upper() + DNA_FOR_RNA[1:]] if known and motifs.rna and not known.rna else []
    template = _environment().get_template("report.html")
    return template.render(
        version=__version__,
        significant=SIGNIFICANT,
        data=data,
        motifs=motifs,
        methods=methods.of_discovery(result),
        ordering=wording.ordering(data, motifs),
        opening=wording.opening(data, motifs, findings, set_profiles[0], known is not None),
        evidence=wording.evidence(data),
        warnings=[
            *profiles.mismatches(data),
            *profiles.too_wide(data, findings),
            *unused_evidence(data, motifs.method),
            *other_alphabet,
        ],
        profiles=set_profiles,
        length=common_length(sets),
        background_order=data.background.order,
        n_known=len(known.motifs) if known else 0,
        main=main,
        folded=len(main) > _UNFOLDED,
        together=share_explained(data, findings),
        prediction=prediction,
        predicted=prediction and prediction_section(prediction),
        accuracy={row[0]: row[1] for row in prediction.rows} if prediction else {},
        curve=tables.get(PREDICTION_CURVE),
        repeats=tables.get(REPEATS),
        most_repeats=_MOST_REPEATS,
        pairs=pair_section(result.pairs, len(data.sequences), len(result.reported.motifs)),
        by_group=MARKERS in tables,
        families=family_sections(motifs, known),
        tables=[
            each for name, each in tables.items() if name not in (*SHOWN_APART, PREDICTION, PREDICTION_CURVE, REPEATS)
        ],
        understood=[*data.understood, *profiles.flanks(data)],
        near_misses=missed,
        n_left_out=len(findings) - len(shown),
        most_rows=_MOST_ROWS,
    )
