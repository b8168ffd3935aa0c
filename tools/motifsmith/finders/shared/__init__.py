"""What several finders use: EM, seeds, the local background, and the division into bound and unbound."""
