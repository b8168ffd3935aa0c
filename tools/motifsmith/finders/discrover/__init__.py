"""Discrover: hidden Markov models of binding sites, trained to tell conditions apart.

Maaskola and Rajewsky (2014). `seed` is Plasma's search for IUPAC words, and `hmm_train` makes models of them.
"""

from motifsmith.finders.discrover.stages import background_order, hmm_train, seed

__all__ = ["background_order", "hmm_train", "seed"]
