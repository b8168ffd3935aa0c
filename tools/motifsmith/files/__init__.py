"""Opening and writing files, whatever their format: limits, pipes, compression, JSON and YAML."""
