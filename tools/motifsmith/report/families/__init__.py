"""The pages and tables about families of motifs: those of `cluster` and `enrich`, and their heat map."""
