"""Signal over peaks or genes in many samples or cells, and what it says about motifs."""
