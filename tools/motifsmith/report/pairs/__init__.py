"""The tables and the page of `spacing`, and the part of that which the page of `discover` shows."""
