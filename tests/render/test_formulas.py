from xml.etree import ElementTree

import pytest

from proofkit.render import wording
from proofkit.render.formulas import plain, typeset
from tests.shorthand import coefficient, q


def parsed(latex):
    return ElementTree.fromstring(f"<div>{typeset(latex).markup()}</div>")


def test_formulas_that_differ_in_numbers_share_a_shape():
    first, second = typeset(r"c_{3} \in [0.25, 0.5]"), typeset(r"c_{14} \in [7, 81.125]")
    assert first.shape == second.shape
    assert [n.text for n in parsed(r"c_{14} \in [7, 81.125]").iter("mn")] == ["14", "7", "81.125"]


@pytest.mark.parametrize(
    ("latex", "text"),
    [
        (r"\frac12", "12"),
        (r"\frac 1 2", "12"),
        (r"\sqrt[3]{5}", "53"),
        (r"x^2 + 10", "x2+10"),
        (r"1.5e-9", "1.5×10−9"),
        (r"\mathrm{OPT} \le 909090001", "OPT≤909090001"),
    ],
)
def test_every_number_keeps_its_place(latex, text):
    assert "".join(parsed(latex).itertext()) == text


def test_markup_in_a_formula_stays_text():
    formula = parsed(r"\text{<script>&} \href{javascript:x}{y}")
    assert "".join(formula.itertext()) == "<script>&y"
    assert not any("href" in element.attrib for element in formula.iter())


@pytest.mark.parametrize("latex", [None, r"\frac{", r"\nosuchcommand x", "x^"])
def test_bad_latex_gives_no_formula(latex):
    assert typeset(latex) is None
    assert plain(latex) is None


@pytest.mark.parametrize(
    ("latex", "text"),
    [
        (r"P(\rho) \ge p_{24}(\rho), \quad \rho \in [0, 1]", "P(ρ) ≥ p₂₄(ρ), ρ ∈ [0, 1]"),
        (r"\frac{2}{7k}", "(2/(7k))"),
        (r"x^{m+1}", "x^(m+1)"),
    ],
)
def test_plain_text_keeps_the_meaning(latex, text):
    assert plain(latex) == text


@pytest.mark.parametrize(
    ("exact", "shown"),
    [
        (("0.353204552849", "0.35320455285"), ("0.3532045", "0.3532046")),
        (("-0.353204552851", "-0.35320455285"), ("-0.3532046", "-0.3532045")),
        (("1/3", "1/3"), ("1/3", "1/3")),
        (("0.50000000002", "0.50000000001"), ("0.50000000002", "0.50000000001")),
    ],
)
def test_readable_bounds_are_rounded_outward_and_reversed_ones_not_mended(exact, shown):
    claim = wording.readable(coefficient("spokes:4", 1, *exact))
    assert (claim.lower, claim.upper) == tuple(map(q, shown))
