"""The experiments of cERMIT's paper (Georgiev et al. 2010)."""
