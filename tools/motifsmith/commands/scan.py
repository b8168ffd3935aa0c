"""Find the sites of motifs in sequences or a whole genome, with p-values and q-values.

With --genome, the input may be peaks, and the sites are given in the genome's coordinates.
"""

from motifsmith.options.common import FileOutput
from motifsmith.options.declare import group
from motifsmith.options.scan import ScanOptions, SiteFormatOptions


@group
class Options(ScanOptions, SiteFormatOptions, FileOutput):
    """Input."""


def run(options: Options) -> None:
    from motifsmith.formats.regions.sites import write_site_rows
    from motifsmith.scanning import cut_peaks, motifs_to_scan, scan_file

    motifs = motifs_to_scan(options)
    cut, genomic_names = cut_peaks(options)
    sites = scan_file(motifs, options, options.format != "bed", cut)
    write_site_rows(options.output, motifs, sites, options.format, genomic_names)
