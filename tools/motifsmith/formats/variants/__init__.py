"""Files of variants, and of their effects."""
