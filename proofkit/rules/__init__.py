"""Rules that hold for every rounding, one family a file."""

from proofkit.rules import bernstein, edgewise, enclosures, monotonicity, series
from proofkit.rules.core import plugin

__all__ = ["bernstein", "edgewise", "enclosures", "monotonicity", "plugin", "series"]
