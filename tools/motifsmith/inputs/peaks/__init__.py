"""From peaks, reads or coverage and a genome to the regions to search."""
