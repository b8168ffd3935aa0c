"""Time motifsmith beside other programs, on more threads, on larger inputs, or kernel by kernel."""

import argparse
import shlex
import tempfile
from collections.abc import Sequence
from pathlib import Path

from motifsmith.benchmarks.program import run_as_program
from motifsmith.benchmarks.speed import activity, enrichment, finders, growth, kernels, peer_scan, scanners, threads
from motifsmith.formats.tables.table import render_table
from motifsmith.model.motif import Table


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog=f"python -m {__package__}", description=__doc__)
    tools = parser.add_subparsers(dest="tool", required=True)
    discover = tools.add_parser("discover", description=finders.__doc__)
    discover.add_argument("fasta", type=Path, nargs="+")
    discover.add_argument("--threads", type=int, default=1, help="also run discover on this many threads")
    scan = tools.add_parser("scan", description=scanners.__doc__)
    scan.add_argument("fasta", type=Path)
    scan.add_argument("--motifs", type=Path, required=True)
    scan.add_argument("--p-value", type=float, default=1e-5, help="default: %(default)s")
    for tool, peers in ((discover, list(finders.PEERS)), (scan, list(peer_scan.SCANNERS))):
        tool.add_argument("--peers", nargs="*", choices=peers, default=peers, help="default: all that are present")
    enrich = tools.add_parser("enrich", description=enrichment.__doc__)
    enrich.add_argument("fasta", type=Path)
    enrich.add_argument("--control", type=Path, required=True)
    enrich.add_argument("--known", type=Path, required=True, help="in MEME's format")
    cells = tools.add_parser("activity", description=activity.__doc__)
    cells.add_argument("fasta", type=Path, nargs=2)
    cells.add_argument("--known", type=Path, required=True)
    cells.add_argument("--cells", type=int, default=3000, help="default: %(default)s")
    cells.add_argument("--peer-python", type=Path, help="an interpreter that has pychromvar")
    parallel = tools.add_parser("threads", description=threads.__doc__)
    parallel.add_argument("fasta", type=Path)
    parallel.add_argument("--threads", type=int, default=2, help="default: %(default)s")
    sizes = tools.add_parser("growth", description=growth.__doc__)
    sizes.add_argument("--methods", nargs="+", choices=growth.TIMED, default=growth.TIMED, help="default: all")
    sizes.add_argument("--n-sequences", type=int, default=2000, help="at the usual size; default: %(default)s")
    sizes.add_argument("--length", type=int, default=100, help="at the usual size; default: %(default)s")
    rates = tools.add_parser("kernels", description=kernels.__doc__)
    for tool in (discover, parallel, sizes):
        tool.add_argument("--options", type=shlex.split, default=[], help="for discover, as --options='--method em'")
    for tool in (discover, parallel):
        tool.add_argument("--all-motifs", action="store_true", help="search to the end, not for three motifs")
    for tool, repeats in ((discover, 3), (scan, 3), (enrich, 3), (cells, 1), (parallel, 11), (sizes, 3), (rates, 30)):
        tool.add_argument("--repeats", type=int, default=repeats, help="rounds to run; default: %(default)s")
    return parser


def _measured(given: argparse.Namespace, folder: Path) -> list[Table]:
    common = given.repeats, folder
    match given.tool:
        case "discover":
            return finders.race_finders(
                given.fasta, given.peers, given.options, given.threads, *common, given.all_motifs
            )
        case "enrich":
            return enrichment.race_enrichment(given.fasta, given.control, given.known, *common)
        case "activity":
            return activity.race_activity(given.fasta, given.known, given.cells, given.peer_python, *common)
        case "scan":
            return scanners.race_scanners(given.fasta, given.motifs, given.peers, given.p_value, *common)
        case "threads":
            return threads.race_threads(given.fasta, given.options, given.threads, *common, given.all_motifs)
        case "growth":
            return growth.race_sizes(given.methods, given.options, (given.n_sequences, given.length), *common)
    return kernels.time_kernels(given.repeats)


def main(arguments: Sequence[str]) -> None:
    given = _parser().parse_args(arguments)
    if given.repeats < 1:
        _parser().error("--repeats must be at least 1")
    with tempfile.TemporaryDirectory() as scratch:
        tables = _measured(given, Path(scratch))
    print("\n".join(render_table(table.columns, table.rows) for table in tables), end="")


if __name__ == "__main__":
    run_as_program(main)
