"""Which motifs are real (Tanaka, Bailey and Keich): scores that compare motifs, and null runs that judge them."""

from motifsmith.significance.enrichment import enrichment_table
from motifsmith.significance.tier_one import with_tier_one
from motifsmith.significance.tier_two import second_tier

__all__ = ["enrichment_table", "second_tier", "with_tier_one"]
