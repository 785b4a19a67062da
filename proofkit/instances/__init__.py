"""Claims and rules about one graph: this clustering has value V, and none exceeds U."""

from proofkit.instances.claims import ClusteringQuality, OptimumBound, plugin
from proofkit.instances.instance import Instance, ProblemName
from proofkit.instances.objective import Objective
from proofkit.instances.rules import SdpDual, TriangleDual

__all__ = [
    "ClusteringQuality",
    "Instance",
    "Objective",
    "OptimumBound",
    "ProblemName",
    "SdpDual",
    "TriangleDual",
    "plugin",
]
