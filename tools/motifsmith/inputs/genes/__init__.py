"""From a list or table of genes and an annotation to the regions to search, and those of the other genes."""
