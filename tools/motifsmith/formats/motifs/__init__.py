"""Motif formats. `any_format` tells them apart."""
