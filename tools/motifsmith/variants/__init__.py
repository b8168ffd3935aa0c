"""Weighing variants: their alleles in the genome, the sites that they change, and their ranks."""
