"""Simulated data, and measures of a finder's accuracy."""
