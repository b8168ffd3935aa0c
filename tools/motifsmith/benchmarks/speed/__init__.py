"""Our speed beside that of other programs, measured in one run: `python -m motifsmith.benchmarks.speed`."""
