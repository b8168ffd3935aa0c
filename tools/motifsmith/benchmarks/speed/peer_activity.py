"""pychromVAR's z-scores: `python peer_activity.py COUNTS.h5ad SEQUENCES.txt MOTIFS.jaspar OUTPUT.npy`.

This file runs alone and imports nothing of ours. The steps are those of pychromVAR's manual, on one core.
"""

import sys
from pathlib import Path


def _deviations(counts: str, sequences: str, motifs: str, output: str) -> None:
    import anndata
    import numpy as np
    import pychromvar
    from Bio.motifs import parse

    data = anndata.read_h5ad(counts)
    data.uns["peak_seq"] = Path(sequences).read_text().split()
    pychromvar.add_gc_bias(data)
    pychromvar.get_bg_peaks(data, n_jobs=1)
    with Path(motifs).open() as stream:
        pychromvar.match_motif(data, motifs=list(parse(stream, "jaspar")))
    np.save(output, pychromvar.compute_deviations(data, n_jobs=1).X)


if __name__ == "__main__":
    _deviations(*sys.argv[1:])
