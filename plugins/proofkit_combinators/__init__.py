"""Roundings made from other roundings, so that many experiments need no code."""

from proofkit_combinators.facts import plugin
from proofkit_combinators.outward import Outward
from proofkit_combinators.product import Product

__all__ = ["Outward", "Product", "plugin"]
