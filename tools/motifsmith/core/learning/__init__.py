"""The kernels that train the model and apply it."""
