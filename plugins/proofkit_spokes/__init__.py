"""The k-spokes rounding of Frieze and Jerrum, with two independent routes to its coefficients."""

from proofkit_spokes import fast_route, paper_route
from proofkit_spokes.facts import plugin
from proofkit_spokes.integrals import BaseIntegral, HermiteIntegral
from proofkit_spokes.rounding import Spokes

__all__ = ["BaseIntegral", "HermiteIntegral", "Spokes", "fast_route", "paper_route", "plugin"]
