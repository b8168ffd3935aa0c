"""Experiments of many small searches, each run in one process.

An experiment is a module in the folder of its paper, and is found by its name. It has

- `Parameters`, a dataclass whose fields are bool, int, float, str or Path, optional or a tuple of one of those;
- `run(parameters, threads)`, which gives a sequence of `Table`, the same for the same parameters;
- optionally `plot(tables, figure)`, which draws on an empty matplotlib figure.
"""
