"""Formats with genome coordinates: peaks, reads, coverage and sites."""
