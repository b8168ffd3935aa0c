"""Kernels that parse, mask, model and resample sequence."""
