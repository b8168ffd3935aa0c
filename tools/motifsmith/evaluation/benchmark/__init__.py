"""Forwards to `motifsmith.benchmarks.comparison`."""
