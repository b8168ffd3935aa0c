"""Forwards to `python -m motifsmith.benchmarks.comparison`."""

import runpy

if __name__ == "__main__":
    runpy.run_module("motifsmith.benchmarks.comparison", run_name="__main__", alter_sys=True)
