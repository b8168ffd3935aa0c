"""How the signal of samples or cells follows the sites of motifs, and whether that differs among groups."""
