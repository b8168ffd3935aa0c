"""The numba kernels (arrays in, arrays out), and the threads and the compile cache that serve them."""
