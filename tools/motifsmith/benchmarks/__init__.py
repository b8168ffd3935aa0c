"""Programs that measure motifsmith, each run by `python -m`: the comparison, the experiments and speed."""
