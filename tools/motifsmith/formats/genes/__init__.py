"""Annotations of a genome, and the names of genes."""
