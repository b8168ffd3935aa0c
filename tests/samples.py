"""Small made-up data for the tests, and ways to look at results."""

import csv
import re
import struct
import tempfile

import numpy as np
import pysam

from motifsmith.matching.alignment import best_cosine
from motifsmith.model.motif import Motif
from motifsmith.model.sequences import Sequences


def sequences_of(*texts):
    return Sequences.from_texts([f"s{i}" for i in range(len(texts))], [text.encode() for text in texts])


def random_texts(rng, count, length, letters="ACGT", shares=None):
    return ["".join(row) for row in rng.choice(list(letters), (count, length), p=shares)]


def reverse_text(text):
    return text[::-1].translate(str.maketrans("ACGT", "TGCA"))


def planted(rng, texts, word, share, both_strands=True):
    """The texts, with `word` at a random place in a random `share` of them."""
    texts = list(texts)
    for i in rng.permutation(len(texts))[: round(share * len(texts))]:
        start = rng.integers(len(texts[i]) - len(word) + 1)
        site = reverse_text(word) if both_strands and rng.random() < 0.5 else word
        texts[i] = texts[i][:start] + site + texts[i][start + len(word) :]
    return texts


def mutated(rng, text, share):
    """The text with a random base at about this share of its places."""
    return "".join(np.where(rng.random(len(text)) < share, rng.choice(list("ACGT"), len(text)), list(text)))


def random_matrix(rng, width, concentration=0.4):
    matrix = rng.dirichlet(np.full(4, concentration), width) + 0.005
    return matrix / matrix.sum(axis=1, keepdims=True)


def write_fasta(path, texts):
    path.write_text("".join(f">s{i}\n{text}\n" for i, text in enumerate(texts)))
    return path


def likeness(motif, word, both_strands=True):
    return best_cosine(motif.probabilities, Motif.from_word(word).probabilities, both_strands).value


def rows_of(path):
    """A table that we wrote, as a dictionary for each row."""
    return list(csv.DictReader(path.read_text().splitlines(), delimiter="\t"))


def two_bit(genome):
    index, body, offset = b"", b"", 16 + sum(len(name) + 5 for name in genome)
    for name, text in genome.items():
        index += bytes([len(name)]) + name.encode() + struct.pack("<I", offset + len(body))
        codes = np.array([max("TCAG".find(base), 0) for base in text.upper() + "T" * (-len(text) % 4)]).reshape(-1, 4)
        numbers = [len(text)]
        for runs in (list(re.finditer(pattern, text)) for pattern in ("[Nn]+", "[a-z]+")):
            numbers += [len(runs), *(run.start() for run in runs), *(len(run[0]) for run in runs)]
        body += np.array([*numbers, 0], "<u4").tobytes() + (codes @ [64, 16, 4, 1]).astype(np.uint8).tobytes()
    return struct.pack("<4I", 0x1A412743, 0, len(genome), 0) + index + body


def bgzip(content):
    with tempfile.NamedTemporaryFile() as packed:
        with pysam.BGZFile(packed.name, "wb") as stream:
            stream.write(content)
        return packed.read()
