"""The experiments of the paper on two tiers of significance (Tanaka, Bailey and Keich)."""
