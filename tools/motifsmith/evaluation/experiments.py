"""Forwards to `python -m motifsmith.benchmarks.experiments`."""

import runpy

if __name__ == "__main__":
    runpy.run_module("motifsmith.benchmarks.experiments", run_name="__main__", alter_sys=True)
