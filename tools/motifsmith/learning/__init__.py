"""Training to predict: the labels, the matrices, the words, and the cross-validation of the whole model."""
