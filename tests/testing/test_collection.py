import os
import subprocess
import sys

import proofkit_sectors
import pytest
from flint import fmpq

from proofkit import Builder, CoefficientBound, load, parse_rounding, save


@pytest.fixture
def run(tmp_path):
    """Run pytest in a folder with one ordinary test, and a proof with a false node and a hole."""
    (tmp_path / "test_other.py").write_text(
        "import sys\ndef test_inert():\n    assert 'proofkit' not in sys.modules\n"
    )
    builder, rounding = Builder(), parse_rounding("spokes:2")
    for id, value, rule in [("a", 2, "coefficient"), ("b", 3, "coefficient"), ("c", 2, "assume")]:
        builder.add(id, CoefficientBound(rounding, 0, fmpq(1, value), fmpq(1, value)), rule)
    save(builder.proof("a", "b", "c"), tmp_path / "mixed.json")

    def run(*arguments):
        command = [sys.executable, "-m", "pytest", "-p", "proofkit", "-v", *map(str, arguments)]
        environment = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "COLUMNS": "200"}
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        return done.returncode, done.stdout + done.stderr

    return run


def test_it_is_inert_without_the_flag(run):
    code, output = run()
    assert code == 0
    assert "collected 1 item\n" in output


def test_each_node_of_a_bundled_proof_is_a_test_that_k_can_pick(run):
    code, output = run("--proofs", "maxagree", "-k", "edgewise or positive.gap")
    assert code == 0
    assert "maxagree.json::ratio PASSED" in output
    assert f"2 passed, {len(load('maxagree').nodes) - 2} deselected" in output


def test_a_false_node_and_a_hole_fail(run):
    code, output = run("--proofs", "mixed.json")
    assert code == 1
    assert "mixed.json::a PASSED" in output
    assert "rejected: the value is in [0.5, 0.5], outside the claimed [1/3, 1/3]" in output
    assert "incomplete: assumed without proof" in output
    assert "2 failed, 1 passed" in output


def test_x_stops_at_the_first_failure_in_a_folder(run):
    assert "1 failed, 1 passed" in run("-x", "--proofs", ".")[1]


def test_one_node_runs_beside_named_tests(run):
    output = run("test_other.py", "--collect-only", "--proofs", "mixed.json::b")[1]
    assert "collected 2 items" in output
    assert "<NodeTest b>" in output


def test_a_plugin_file_can_be_loaded(run):
    proofs = proofkit_sectors.__file__.replace("proofkit_sectors.py", "proofs")
    code, output = run("--proofs", proofs)
    assert code == 2
    assert "needs 'proofkit-sectors': install that, or pass --proofs-plugin" in output
    code, output = run(
        "--proofs", proofs, "-k", "not pairing", "--proofs-plugin", proofkit_sectors.__file__
    )
    assert code == 0
    assert "max-6-cut.json::ratio PASSED" in output


@pytest.mark.parametrize(
    ("source", "message"),
    [("absent.json", "cannot read absent.json"), ("mixed.json::z", "has no node 'z'")],
)
def test_bad_input_is_an_error_without_a_traceback(run, source, message):
    code, output = run("--proofs", source)
    assert code in (2, 4)
    assert message in output
    assert "Traceback" not in output
