"""What comes before a search: masking, backgrounds, controls, regions, evidence and priors."""
