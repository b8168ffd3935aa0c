"""Which motifs go together: at a fixed gap, in step with the helix, or merely in one sequence."""
