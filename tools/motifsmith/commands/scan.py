"""Find the sites of motifs in sequences or a whole genome, with p-values and q-values."""

from motifsmith.options.common import FileOutput
from motifsmith.options.declare import group
from motifsmith.options.scan import ScanOptions, SiteFormatOptions


@group
class Options(ScanOptions, SiteFormatOptions, FileOutput):
    """Input."""


def run(options: Options) -> None:
    from motifsmith.formats.regions.sites import write_site_rows
    from motifsmith.scanning import motifs_to_scan, scan_file

    motifs = motifs_to_scan(options)
    sites = scan_file(motifs, options, q_values=options.format != "bed")
    write_site_rows(options.output, motifs, sites, options.format, options.genomic_names)
