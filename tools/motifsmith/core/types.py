"""Array types, and the code of a base."""

import numpy as np
from numpy.typing import NDArray

Codes = NDArray[np.uint8]
Floats = NDArray[np.float64]
Logs = NDArray[np.float32]
Ints = NDArray[np.int64]
Bits = NDArray[np.uint64]
Flags = NDArray[np.bool_]

# A, C, G and T are 0 to 3, so that 3 - code is the complement.
N = 4

# Unknown bases before the first sequence and after the last, so that a kernel may read past either.
MARGIN = 192
