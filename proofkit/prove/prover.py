"""`prove`: from a problem and some roundings to a checked theorem."""

from collections.abc import Callable
from fractions import Fraction
from numbers import Integral

from flint import fmpq

from proofkit import api
from proofkit.builder import Builder
from proofkit.claims.analyses import Analysis, EdgewiseAnalysis, ModularityAnalysis
from proofkit.claims.mixtures import Family, Mixture
from proofkit.claims.problems import Problem
from proofkit.claims.roundings import Rounding
from proofkit.errors import InputError
from proofkit.exact.numbers import format_number, parse_number, quote, round_down
from proofkit.kernel.checker import Progress
from proofkit.kernel.graph import Proof
from proofkit.kernel.registry import Registry
from proofkit.kernel.verdicts import Report
from proofkit.limits import enforce_limit
from proofkit.prove.families import best_of_family
from proofkit.prove.feasible import split_family
from proofkit.prove.frieze_jerrum import enclose_ratio
from proofkit.prove.guarantees import Refuted, best_guarantee, given_guarantee, noun
from proofkit.prove.plans import Search
from proofkit.prove.theorems import Finding, assemble

Exact = fmpq | Fraction | int | str

PROBLEMS = ("maxagree", "max-k-cut", "modularity", "gap")
DEFAULT_DIGITS = 6
_MOST_DIGITS_OF_A_TARGET = 30


def prove(
    problem: str,
    *,
    clusters: int | None = None,
    mixture: Mixture | str | None = None,
    family: Family | str | None = None,
    ratio: Exact | None = None,
    error: Exact | None = None,
    digits: int | None = None,
    degree: int | None = None,
    route: str = "fast",
    jobs: int = 1,
    registry: Registry | None = None,
    progress: Progress | None = None,
    notify: Callable[[str], None] = lambda note: None,
) -> Report:
    """Find a proof and check it, as it would be read from its file. The proof is `report.proof`.

    The arguments are those of `proofkit prove`; numbers are text or rationals, and never floats.
    `notify` hears the notes: members left out of a family, or a result that may not be the best.

    Raise `Refuted` if the analysis does not give the ratio or the error asked for, `Undecided` if
    no series within the limits settles the matter, and `InputError` for arguments that do not fit.

    >>> prove("maxagree", mixture="spokes:4=0.364,spokes:5=0.636", digits=4).goals[0].claim.ratio
    3909/5000
    """
    clusters, digits, degree = map(_whole, (clusters, digits, degree))
    given = {
        "clusters": clusters,
        "mixture": mixture,
        "family": family,
        "ratio": ratio,
        "error": error,
        "digits": digits,
        "degree": degree,
        "route": None if route == "fast" else route,
    }
    _check_usage(problem, [name for name, value in given.items() if value is not None])
    target = _target(error if ratio is None else ratio, is_ratio=ratio is not None)
    search = Search(_digits(digits, target), _degree(degree), notify)
    if problem == "gap":
        from proofkit.prove.gap import prove_gap

        proof = prove_gap(search.digits)
    else:
        analysis = _analysis(problem, clusters, registry)
        if problem == "max-k-cut" and mixture is None and family is None and target is not None:
            mixture = f"spokes:{clusters}"
        if mixture is not None:
            if isinstance(mixture, str):
                mixture = api.parse_mixture(mixture, registry=registry)
            mixture = api.validated(mixture, registry=registry)
            proof = _for_mixture(search, analysis, mixture, target, route)
        elif family is None and problem == "max-k-cut" and clusters is not None:
            api.parse_rounding(f"spokes:{clusters}", registry=registry)
            builder = Builder()
            goal = enclose_ratio(builder, search, clusters, route)
            proof = builder.proof(goal, title=f"The Frieze–Jerrum ratio for Max {clusters}-Cut")
        else:
            family = f"spokes:1-{clusters}" if family is None else family
            if isinstance(family, str):
                family = api.parse_family(family, registry=registry)
            family = _usable(analysis, api.validated(family, registry=registry), search)
            proof = _for_family(search, analysis, family, target, route)
    written = api.loads(api.dumps(proof, registry=registry), registry=registry)
    return api.check(written, jobs=jobs, registry=registry, progress=progress)


def _check_usage(problem: str, given: list[str]) -> None:
    if problem not in PROBLEMS:
        raise InputError(f"no problem is called {quote(problem)}; try {', '.join(PROBLEMS)}")
    foreign = {"gap": set(given) - {"digits"}, "modularity": {"clusters", "ratio"}}
    for name in given:
        if name in foreign.get(problem, {"error"}):
            hint = {"ratio": "; it has an --error", "error": "; it has a --ratio"}.get(name, "")
            raise InputError(f"{problem} takes no --{name}{hint * (problem != 'gap')}")
    for one, other in (("mixture", "family"), ("ratio", "digits"), ("error", "digits")):
        if one in given and other in given:
            raise InputError(f"give --{one} or --{other}, not both")
    if problem == "max-k-cut" and "clusters" not in given:
        raise InputError("max-k-cut needs --clusters K")
    if problem != "gap" and {"clusters", "mixture", "family"}.isdisjoint(given):
        raise InputError(f"{problem} needs --mixture or --family, as in --family spokes:1-8")


def _whole(number: object) -> int | None:
    """A plain int for any integer, such as NumPy's."""
    if number is not None and not isinstance(number, Integral):
        raise InputError(f"clusters, digits and degree are whole numbers, and {number!r} is not")
    return None if number is None else int(number)


def _target(number: Exact | None, *, is_ratio: bool) -> fmpq | None:
    if number is None:
        return None
    if not isinstance(number, Exact):
        raise InputError(f"write {number!r} as text or as an fmpq, so that it is exact")
    value = number if isinstance(number, fmpq) else parse_number(str(number))
    if is_ratio and value < 0:
        raise InputError(f"the ratio {format_number(value)} is negative")
    return value


def _digits(digits: int | None, target: fmpq | None) -> int:
    """Those asked for, or enough to write the target."""
    if digits is None:
        digits = DEFAULT_DIGITS
        while target and digits < _MOST_DIGITS_OF_A_TARGET and round_down(target, digits) != target:
            digits += 1
    if digits < 1:
        raise InputError(f"digits must be at least 1, not {digits}")
    enforce_limit("digits", digits)
    return digits


def _degree(degree: int | None) -> int | None:
    if degree is not None:
        if degree < 0:
            raise InputError(f"the degree must be at least 0, not {degree}")
        enforce_limit("degree", degree)
    return degree


def _analysis(problem: str, clusters: int | None, registry: Registry | None) -> Analysis:
    if problem == "modularity":
        return ModularityAnalysis()
    name = (
        Problem("maxagree", clusters) if problem == "maxagree" else Problem("max-k-cut", clusters)
    )
    return EdgewiseAnalysis(api.validated(name, registry=registry))


def _usable(analysis: Analysis, family: Family, search: Search) -> Family:
    if not isinstance(analysis, EdgewiseAnalysis) or analysis.problem.clusters is None:
        return family
    kept, dropped = split_family(analysis.problem, family)
    reason = f"may make more than the {analysis.problem.clusters} clusters of {analysis.problem}"
    if not kept.members and not kept.onwards:
        raise InputError(f"every rounding of {family} {reason}")
    if dropped.members or dropped.onwards:
        search.notify(f"leaving out {dropped}, which {reason}")
    return kept


def _for_mixture(
    search: Search, analysis: Analysis, mixture: Mixture, target: fmpq | None, route: str
) -> Proof:
    _check_route(route, mixture.roundings)
    for rounding in mixture.roundings:
        if isinstance(analysis, EdgewiseAnalysis) and not analysis.problem.allows(rounding):
            raise InputError(
                f"{rounding} may make {rounding.clusters or 'any number of'} clusters,"
                f" and {analysis.problem} allows {analysis.problem.clusters}"
            )
    if target is None:
        found = best_guarantee(search, analysis, mixture)
    else:
        found = given_guarantee(search, analysis, mixture, target)
    return assemble({"": (found,)}, f"{_subject(analysis)}: {mixture}", route)


def _for_family(
    search: Search, analysis: Analysis, family: Family, target: fmpq | None, route: str
) -> Proof:
    _check_route(route, family.members + family.onwards)
    guarantee, ceiling = best_of_family(search, analysis, family)
    if target is not None:
        if (target - ceiling.value) * analysis.sense > 0:
            raise Refuted(
                f"{noun(analysis)} {format_number(target)} is past the limit of {family},"
                f" {format_number(ceiling.value)}",
                guarantee,
            )
        guarantee = given_guarantee(search, analysis, guarantee.mixture, target)
    findings: tuple[Finding, ...] = (guarantee, ceiling)
    return assemble({"": findings}, f"{_subject(analysis)}: the best of {family}", route)


def _check_route(route: str, roundings: tuple[Rounding, ...]) -> None:
    """A rounding with routes of its own objects to one that it lacks; the others ignore it."""
    if route != "fast":
        answers = [rounding.derive_coefficients(Builder(), 0, 1, route) for rounding in roundings]
        if not any(answers):
            raise InputError(f"none of the roundings has the route {quote(route)}")


def _subject(analysis: Analysis) -> str:
    return str(analysis.problem) if isinstance(analysis, EdgewiseAnalysis) else "Modularity"
