"""The tables and the page of `activity`."""
