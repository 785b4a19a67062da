"""Enclosing the ratio of K spokes for Max K-Cut, which is the Frieze–Jerrum ratio."""

from functools import partial

from proofkit.builder import Builder
from proofkit.claims.analyses import EdgewiseAnalysis
from proofkit.claims.mixtures import Mixture
from proofkit.claims.problems import Problem
from proofkit.errors import Undecided
from proofkit.exact.interval import Interval
from proofkit.prove.guarantees import out_of_reach
from proofkit.prove.max_k_cut import add_frieze_jerrum
from proofkit.prove.plans import Plan, Search
from proofkit.prove.scores import stretches, weak_points
from proofkit.prove.theorems import add_plan, value_places


def enclose_ratio(builder: Builder, search: Search, clusters: int, route: str = "fast") -> str:
    """Add an enclosure one unit of the last digit wide, or as narrow as a fixed degree gives."""
    from proofkit_spokes import Spokes

    spokes, analysis = Spokes(clusters), EdgewiseAnalysis(Problem("max-k-cut", clusters))

    def enclosure(plan: Plan) -> Interval:
        weak = weak_points(stretches(search, analysis, Mixture.of(spokes), plan), search.digits)
        probe = min(weak, key=weak.__getitem__)
        score = probe.score(analysis, partial(search.series, spokes, plan[spokes]))
        return Interval(min(weak[probe], score.lower), score.upper)

    for need in search.ladder():
        known = enclosure({spokes: need})
        goal = known.rounded(search.digits)
        if goal.width <= search.unit or search.degree is not None:
            break
    else:
        raise Undecided(out_of_reach(search, need, analysis, known))
    plan = search.economise({spokes: need}, lambda trial: goal.contains(enclosure(trial)))
    ids = add_plan(builder, plan, route)
    return add_frieze_jerrum(builder, ids, clusters, search.digits, value_places(plan))
