"""Compiling kernels and running them: the decorators, the cache, threads and machine instructions."""
