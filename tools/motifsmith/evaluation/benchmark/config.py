"""What the rules of release afcd98b import."""

from motifsmith.rules import load_plan, run_of

__all__ = ["load_plan", "run_of"]
