"""Forwards to `python -m motifsmith.benchmarks.speed`."""

import runpy

if __name__ == "__main__":
    runpy.run_module("motifsmith.benchmarks.speed", run_name="__main__", alter_sys=True)
