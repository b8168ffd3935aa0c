"""Experiments that come from no one paper, and suit any method."""
