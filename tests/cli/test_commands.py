import json

import pytest

from tests import toy
from tests.shorthand import q, span


def test_help_lists_every_command(cli):
    code, out, _ = cli("--help")
    assert code == 0
    assert all(f"  {name} " in out for name in ("check", "render", "prove", "solve", "plugin"))


def test_list_names_the_bundled_theorems(cli):
    assert any(
        line.split()[:2] == ["maxagree", "MaxAgree:"] for line in cli("list")[1].splitlines()
    )


def test_show_prints_a_tree_and_says_that_it_checked_nothing(cli):
    lines = cli("show", "maxagree", "monotone")[1].splitlines()
    assert lines[0].startswith("Not checked.")
    assert lines[1].startswith("● monotone  [separation]")
    assert lines[2].startswith("  └─ lemma  [pairing]  For every m ≥ 1")


def test_show_folds_long_runs_and_deep_levels(cli):
    assert "and 22 more premises" in cli("show", "maxagree")[1]
    assert "c[4,24]" in cli("show", "maxagree", "--all")[1]
    assert "(+2 deeper)" in cli("show", "maxagree", "--depth", 0)[1]


def test_rules_and_schema_include_a_plugin_from_a_file(cli):
    out = cli("rules", "--plugin", toy.__file__)[1]
    for words in ("Plugin toy 1.2", "Rule sum: Even, Even ... ⊢ Even", "Zero is even."):
        assert words in out
    assert "Even" in json.loads(cli("schema", "--plugin", toy.__file__)[1])["$defs"]


def test_coefficients_give_one_line_a_rounding(cli):
    out = cli("coefficients", "spokes:2-3", "--degree", 1, "--digits", 6, "--json")[1]
    two, three = map(json.loads, out.splitlines())
    assert (two["rounding"], three["rounding"]) == ("spokes:2", "spokes:3")
    assert three["coefficients"][1] == {"degree": 1, "lower": "0.358098", "upper": "0.358099"}


def test_collision_reaches_its_digits(cli):
    code, out, _ = cli("collision", "spokes:4", "--rho", "-1/3", "--digits", 22, "--json")
    row = json.loads(out)
    assert code == 0
    assert span(row["lower"], row["upper"]).contains(1 - q("0.857487865748646349790913"))
    assert q(row["upper"]) - q(row["lower"]) <= q("1e-22")


def test_collision_says_what_width_it_reached(cli):
    code, out, err = cli("collision", "spokes:2", "--rho", "0.999", "--digits", 30, "--json")
    row = json.loads(out)
    assert code == 3
    assert "reached a width of" in err
    assert span(row["lower"], row["upper"]).contains(q("0.98576"))  # 1 − arccos(0.999)/π


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("collision spokes:4 --rho 1.5", "outside [-1, 1]"),
        ("collision spokes:4 --rho half", "--rho: 'half' is not a number"),
        ("collision spokes:4 --rho 0 --digits 0", "at least 1"),
        ("coefficients spokes:all --degree 3", "has no end"),
        ("coefficients spokes:4 --degree -1", "at least 0"),
        ("coefficients spokes:4 --degree 9 --limit degree=8", "limit on degree, 8"),
        ("check maxagree --limit speed=3", "no limit is called 'speed'"),
        ("check maxagree --limit degree", "NAME=N"),
        ("check maxagree --limit degree=0", "positive integer"),
        ("check maxagree --jobs 0", "--jobs"),
        ("check .", "it is a folder"),
        ("check", "Missing argument"),
        ("verify", "No such command"),
    ],
)
def test_bad_usage_exits_2(cli, arguments, message):
    code, _, err = cli(*arguments.split())
    assert code == 2
    assert message in err
