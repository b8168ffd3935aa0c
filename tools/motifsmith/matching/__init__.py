"""Matching motifs to sequences and to each other: scans, site calls, p-values and alignment."""
