"""Kernels for tail probabilities and rank tests."""
