"""A matrix of samples or cells, with a sequence for each row and a group for each column."""
