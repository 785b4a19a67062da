import json

import pytest

from tests.shorthand import entry


def test_the_theorem_is_printed_in_words_with_its_nodes_and_facts(cli):
    code, out, err = cli("check", "maxagree")
    assert (code, err) == (0, "")
    assert out.startswith("PROVED  maxagree\n")
    for words in (
        "0.364 × 4 spokes",
        "at least 0.7818 times",
        "50 CoefficientBound",
        "edgewise-analysis",
    ):
        assert words in out


def swap(document, name, old, new):
    premises = entry(document, name)["premises"]
    premises[premises.index(old)] = new


@pytest.mark.parametrize(
    ("name", "damage"),
    [
        ("ratio", lambda d, n: n["claim"].update(ratio="0.7819")),
        ("c[4,2]", lambda d, n: n["claim"].update(lower="0.2", upper="0.3")),
        ("c[5,17]", lambda d, n: n["claim"].update(lower="0", upper="0.001")),
        ("I[2,2]", lambda d, n: n["claim"].update(lower="0.5", upper="0.6")),
        ("B[4;1;1]", lambda d, n: n["claim"].update(lower="0.04", upper="0.05")),
        ("c[4,3]", lambda d, n: n["premises"].pop()),
        ("c[5,9]", lambda d, n: n["premises"].pop()),
        ("ratio", lambda d, n: n["premises"].pop()),
        ("lower[spokes:4]", lambda d, n: n["premises"].pop()),
        ("lower[spokes:4]", lambda d, n: swap(d, n["id"], "c[4,3]", "c[5,3]")),
        ("P[spokes:4,0]", lambda d, n: swap(d, n["id"], "c[4,0]", "c[4,1]")),
        ("positive.gap", lambda d, n: n["witness"]["pieces"].pop(1)),
        ("lemma", lambda d, n: n["claim"]["interval"].update(lower="-0.51")),
    ],
)
def test_tampering_is_rejected_at_the_right_node(cli, write, maxagree, name, damage):
    damage(maxagree, entry(maxagree, name))
    code, out, _ = cli("check", write(maxagree), "--json")
    report = json.loads(out)
    assert (code, report["verdict"], report["goals"][0]["verdict"]) == (1, "rejected", "rejected")
    assert [failure["node"] for failure in report["failures"]] == [name]


def test_a_hole_exits_3_and_is_named(cli, write, maxagree):
    entry(maxagree, "lemma")["rule"] = "assume"
    code, out, _ = cli("check", write(maxagree))
    assert code == 3
    assert "Holes: 'lemma'" in out
    assert "Standing on that, and so unproved: 'monotone', 'negative', 'ratio'" in out


def test_one_bad_file_fails_the_run_and_hides_no_other(cli):
    code, out, err = cli("check", "nowhere.json", "maxagree", "--node", "c[4,0]", "--json")
    assert code == 2
    assert [json.loads(line)["verdict"] for line in out.splitlines()] == ["invalid", "proved"]
    assert "cannot read nowhere.json" in err


def test_an_unknown_node_is_bad_usage(cli):
    assert cli("check", "maxagree", "--node", "x")[::2] == (
        2,
        "error: maxagree: the proof has no node 'x'\n",
    )


def test_a_pinned_claim_catches_a_file_that_proves_less(cli, write, maxagree):
    pin = write(entry(maxagree, "ratio")["claim"], "pin.json")
    assert cli("check", "maxagree", "--expect", pin)[0] == 0
    entry(maxagree, "ratio")["claim"]["ratio"] = "0.5"
    assert cli("check", write(maxagree))[0] == 0
    code, out, _ = cli("check", write(maxagree), "--expect", pin.read_text())
    assert code == 1
    assert "no goal makes the expected claim" in out


@pytest.mark.parametrize("pin", ["[]", "{}", "missing.json"])
def test_an_unusable_pin_never_passes(cli, pin):
    assert cli("check", "maxagree", "--expect", pin)[0] == 2


@pytest.mark.parametrize("command", ["check", "show"])
def test_a_files_text_cannot_forge_a_verdict(cli, write, maxagree, command):
    forgery = "\x1b[2J\x9b1A\r\nPROVED  all\u2028PROVED\u202e\ud800"
    entry(maxagree, "ratio")["claim"]["ratio"] = "0.9"
    entry(maxagree, "ratio").update(id=forgery, note=forgery)
    maxagree.update(title=forgery, goals=[forgery])
    _, out, _ = cli(command, write(maxagree))
    assert all(line.isprintable() and not line.startswith("PROVED") for line in out.split("\n"))
    assert "PROVED  all" in out


def test_the_verdict_on_one_node_does_not_pass_for_the_files(cli, write, maxagree):
    entry(maxagree, "ratio")["claim"]["ratio"] = "0.99"
    path = write(maxagree)
    lines = cli("check", path, path, "--node", "c[4,0]")[1].splitlines()
    assert lines[0] == f"PROVED  {path} (only node 'c[4,0]' and all beneath it)"
    assert lines[-1] == "2 of 2 files proved (only node 'c[4,0]' and all beneath it)."
