"""Kernels that scan with weight matrices, fit them and compare them."""
