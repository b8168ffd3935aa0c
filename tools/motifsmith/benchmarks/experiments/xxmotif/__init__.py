"""The experiments of XXmotif's paper (Hartmann et al. 2013)."""
