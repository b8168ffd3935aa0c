#!/bin/sh
# The compiled code depends on the CPU and on the versions of Python, numba and numpy, so no package can hold it.
"$PREFIX/bin/python" -m motifsmith compile --quiet >> "$PREFIX/.messages.txt" 2>&1 ||
    echo "motifsmith will compile on first use, unless you run: motifsmith compile" >> "$PREFIX/.messages.txt"
