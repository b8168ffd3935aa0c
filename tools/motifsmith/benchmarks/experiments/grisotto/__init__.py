"""The experiments of GRISOTTO's paper (Carvalho and Oliveira), and others on priors."""
