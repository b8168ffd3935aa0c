"""The experiments of Discrover's paper (Maaskola and Rajewsky 2014)."""
