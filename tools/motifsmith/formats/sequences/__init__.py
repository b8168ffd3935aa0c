"""Formats of sequences, genomes, alignments and values for each base."""
