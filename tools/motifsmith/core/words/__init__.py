"""Kernels that count, match and score exact and IUPAC words."""
