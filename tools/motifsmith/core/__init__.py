"""The numba kernels: arrays in, arrays out. Only array types and shared numpy steps lie outside the subfolders."""
