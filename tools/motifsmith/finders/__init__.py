"""One package for each method of discovery. They take and return the types of `model`, and never open a file."""
