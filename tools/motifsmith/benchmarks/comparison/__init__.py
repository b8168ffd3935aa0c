"""The work behind `snakemake benchmark`. `plan` and `templates` load no numpy, so a Snakefile can use them."""
