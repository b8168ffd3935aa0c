"""Every kind of text input, as a small clean file and a quick call of a tool that reads it from FILE."""

from pathlib import Path

import numpy as np

from samples import random_texts

STORED = Path(__file__).parent / "formats/stored"
TEXTS = ("ACGTTACGGA", "GGATCGTACG", "TTACGCCATA")
FASTA = "".join(f">s{i}\n{text}\n" for i, text in enumerate(TEXTS))
CHROMOSOME = random_texts(np.random.default_rng(0), 1, 600)[0]
GENOME = ">chr1\n" + "".join(CHROMOSOME[i : i + 60] + "\n" for i in range(0, 600, 60))

GENES = "".join(
    f"chr1\t.\tgene\t{at}\t{at + 50}\t.\t+\t.\tID={name}\n" for at, name in zip((99, 299, 499), "abc", strict=True)
)

# A deletion, and a site with two alternative alleles.
_ALLELES = [
    (100, CHROMOSOME[99:102], CHROMOSOME[99]),
    (300, CHROMOSOME[299], ",".join(sorted({*"ACG"} - {CHROMOSOME[299]}))),
]
VCF = (
    '##fileformat=VCFv4.2\n##contig=<ID=chr1>\n##INFO=<ID=DP,Number=1,Type=Integer,Description="Depth">\n'
    "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n"
) + "".join(f"chr1\t{at}\trs{at}\t{ref}\t{alt}\t.\tPASS\tDP=9\n" for at, ref, alt in _ALLELES)
_ROWS = [f"chr1:{20 * i}-{20 * i + 60}" for i in range(24)]
_COUNTS = np.random.default_rng(0).integers(1, 90, (len(_ROWS), 2))

# The other files of the calls.
BESIDE = {
    "s.fa": FASTA,
    "genome.fa": GENOME,
    "m.meme": (STORED / "motifs.meme").read_text(),
    "peaks.bed": "chr1\t10\t30\ta\nchr1\t100\t130\tb\nchr1\t200\t220\tc\n",
    "genes.txt": "a\n",
    "genes.gff": GENES,
    "features.tsv": "\n".join(_ROWS),
    "barcodes.tsv": "a\nb\n",
    "track.bg": "".join(f"chr1\t{i}\t{i + 1}\t{i % 7}\n" for i in range(40)),
}

_SCAN, _CUT, _PRIOR = "--p-value 0.1", "--genome genome.fa --scores-output scores.tsv", "prior s.fa --width 3"
_SIGNAL = f"{_CUT} --bandwidth 5 --region-width 9"
_ACTIVITY = "activity FILE --genome genome.fa --known m.meme -o out"
# Where the calls write, beside standard output.
WRITTEN = ("scores.tsv", "out/variants.tsv", "out/activity.tsv")

CALLS = {
    "FASTA": (f"scan FILE --motifs m.meme {_SCAN}", FASTA),
    "FASTQ": ("mask FILE", "@a\nACGT\n+\nIIII\n@b\nAC\n+\n@I\n"),
    "bare sequences": ("mask FILE", "ACGT\nGGTA\n"),
    "control": (f"{_PRIOR} --control FILE", ">c\nACGTTTTTTT\n"),
    **{
        name: (f"scan s.fa --motifs FILE {_SCAN}", (STORED / name).read_text())
        for name in ("motifs-1.json", "motifs.meme", "motifs.jaspar", "motifs.transfac", "motifs.homer")
    },
    "HOCOMOCO": (f"scan s.fa --motifs FILE {_SCAN}", ">a\n9 0 0 1\n0 9 1 0\n0 0 5 5\n"),
    "CIS-BP": ("compare m.meme --known FILE", "Motif\tM1\nPos\tA\tC\tG\tT\n1\t1\t0\t0\t0\n2\t0\t1\t0\t0\n"),
    "HMM": ("scan s.fa --motifs FILE --decode posterior --min-posterior 0.1", (STORED / "hmm-1.json").read_text()),
    "background": (f"scan s.fa --motifs m.meme {_SCAN} --background FILE", "A 0.3\nC 0.2\nG 0.2\nT 0.3\n"),
    "scores": (f"regions peaks.bed {_CUT} --scores FILE", "name,score\na,1.5\nb,-2\nc,30\n"),
    "peaks": (f"regions FILE {_CUT}", "chr1\t10\t150\t.\t0\t.\t7.5\t9\t4\t60\nchr1\t290\t450\t.\t0\t.\t2\t3\t1\t-1\n"),
    "MACS": (f"regions FILE {_CUT}", "# MACS\nchr\tstart\tend\tlength\tabs_summit\nchr1\t11\t150\t140\t70\n"),
    "genes": (f"regions FILE {_CUT} --annotation genes.gff", "gene,logFC,FDR\na,1.5,0.01\nb,-2,0.5\nc,3,0.02\n"),
    "annotation": (f"regions genes.txt {_CUT} --annotation FILE", GENES),
    "probes": (f"regions FILE {_CUT}", "".join(f"{i}.5\t{text}\n" for i, text in enumerate(TEXTS))),
    "blacklist": (f"regions peaks.bed {_CUT} --blacklist FILE", "chr1\t0\t11\nchr1\t219\t300\n"),
    "genome": ("regions peaks.bed --genome FILE", GENOME),
    "reads": (f"regions FILE {_SIGNAL} --input-kind reads --rna", "chr1\t300\t320\tr\t0\t-\nchr1\t305\t330\tr\t0\t-\n"),
    "coverage": (f"regions FILE {_SIGNAL}", "chr1\t0\t300\t0.1\nchr1\t300\t310\t90\nchr1\t310\t600\t0.1\n"),
    "PSP": (f"{_PRIOR} --prior FILE", ">s1 3\n0.5 0.25 0 0 0\n1e-1 0 0 0 0\n"),
    "track": (f"{_PRIOR} --track FILE", ">s0\n0.5 . 2 NA -1\n1 2 3 4 5\n>s1\n01.93\n55501\n"),
    "coordinates": (f"{_PRIOR} --track track.bg --coordinates FILE", "chr1\t0\t10\ts0\t0\t-\nchr1\t25\t35\ts1\t0\t+\n"),
    "summits": (f"{_PRIOR} --summit-spread 2 --summits FILE", "s0\t3\ns1\t9\ns2\t5\n"),
    "orthologues": (
        f"{_PRIOR} --orthologs FILE",
        ">s0\nACGTT-\nACGGA\n>rat\nACGTTC\nAC-GT\n>s1\nGGATCGTACG\n>rat\nGGATCGTAAA\n",
    ),
    "MAF": (f"{_PRIOR} --orthologs FILE", "##maf\na\ns s0 0 6 + 10 ACG-TTA\ns r.x 0 7 + 9 ACGATCA\n"),
    "sites": ("evaluate --sequences s.fa --motifs m.meme --true-sites FILE", "s0\t0\t3\tm\t0\t+\ns1\t4\t8\tm\t0\t-\n"),
    "model": ("score s.fa --model FILE", (STORED / "model-1.json").read_text()),
    "VCF": ("variant-effect FILE --genome genome.fa --motifs m.meme -o out", VCF),
    "counts": (
        _ACTIVITY,
        "peak,a,b\n" + "".join(f"{row},{a},{b}\n" for row, (a, b) in zip(_ROWS, _COUNTS, strict=True)),
    ),
    "Matrix Market": (
        f"{_ACTIVITY} --features features.tsv --barcodes barcodes.tsv",
        f"%%MatrixMarket matrix coordinate integer general\n{len(_ROWS)} 2 {_COUNTS.size}\n"
        + "".join(f"{row + 1} {column + 1} {count}\n" for (row, column), count in np.ndenumerate(_COUNTS)),
    ),
}


def write_beside(folder):
    for name, text in BESIDE.items():
        (folder / name).write_text(text)


def arguments(name, path):
    return [str(path) if word == "FILE" else word for word in CALLS[name][0].split()]
