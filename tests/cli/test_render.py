import pytest

from tests.render.samples import Page
from tests.shorthand import entry


def test_it_writes_a_page(cli, tmp_path):
    page = tmp_path / "page.html"
    assert cli("render", "maxagree", "-o", page) == (0, f"PROVED  {page}\n", "")
    assert page.read_text(encoding="utf-8").startswith("<!doctype html>")


@pytest.mark.parametrize(
    ("change", "code"), [({"rule": "assume"}, 3), ({"rule": "separation"}, 1)], ids=str
)
def test_it_exits_as_check_does_and_still_writes(cli, maxagree, write, tmp_path, change, code):
    entry(maxagree, "lemma").update(change)
    proof, page = write(maxagree), tmp_path / "page.html"
    rendered, out, _ = cli("render", proof, "-o", page)
    assert rendered == cli("check", proof)[0] == code
    assert "Node 'lemma'" in out
    assert "Not proved" in page.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("format", "name", "start"),
    [("dot", "a.gv", "digraph"), ("svg", "a.SVG", "<svg"), ("latex", "a.tex", "% Needs")],
)
def test_a_format_comes_from_the_option_or_the_suffix(cli, tmp_path, format, name, start):
    code, out, _ = cli("render", "modularity", "--format", format)
    assert code == 0
    assert out.startswith(start)
    cli("render", "modularity", "-o", tmp_path / name)
    assert (tmp_path / name).read_text(encoding="utf-8") == out


def test_a_malformed_proof_leaves_the_output_alone(cli, write):
    proof, page = write("{"), write("precious", "page.html")
    code, _, err = cli("render", proof, "-o", page)
    assert (code, page.read_text()) == (2, "precious")
    assert err.startswith(f"error: {proof}: ")


def test_it_does_not_write_over_the_proof(cli, maxagree, write):
    proof = write(maxagree)
    before = proof.read_bytes()
    code, _, err = cli("render", proof, "-o", proof)
    assert (code, proof.read_bytes()) == (2, before)
    assert "is the proof itself" in err


def test_an_output_that_cannot_be_written_is_named(cli, write, tmp_path):
    code, _, err = cli("render", "modularity", "-o", tmp_path / "absent" / "page.html")
    assert (code, "cannot write" in err) == (2, True)
    code, _, err = cli("render", "modularity", "maxagree", "-o", write("", "file"))
    assert (code, "cannot make the folder" in err) == (2, True)
    code, _, err = cli("render", "modularity", "maxagree")
    assert (code, "say where to write" in err) == (2, True)


def test_several_proofs_make_a_folder_in_which_no_name_clashes(cli, maxagree, write, tmp_path):
    entry(maxagree, "lemma")["rule"] = "assume"
    files = [write(maxagree, "Modularity.json"), write(maxagree, "index.json")]
    site = tmp_path / "site"
    assert cli("render", "modularity", *files, "-o", site)[0] == 3
    pages = {"modularity.html", "Modularity-2.html", "index-2.html"}
    assert {path.name for path in site.iterdir()} == pages | {"index.html"}
    index = Page((site / "index.html").read_text(encoding="utf-8"))
    assert {attributes["href"] for tag, attributes in index.elements if tag == "a"} == pages
    assert "1 of 3 files proved" in index.text


def test_a_malformed_proof_stops_no_other(cli, write, tmp_path):
    code, out, err = cli("render", write("[]"), "modularity", "-o", tmp_path / "site")
    assert code == 2
    assert "not a proof file" in err
    assert out.startswith("PROVED")


def test_the_command_on_the_page_repeats_the_options_and_no_path(cli, maxagree, write, tmp_path):
    plugin = write("from proofkit import Plugin\nplugin = Plugin('extra')\n", "extra.py")
    proof = write(maxagree, "-my proof.json")
    _, out, _ = cli("render", proof, "--plugin", plugin, "--limit", "degree=200")
    assert (
        "proofkit check './-my proof.json' --plugin extra.py --limit degree=200" in Page(out).text
    )
    assert str(tmp_path) not in out


def test_a_dash_is_standard_output(cli):
    request = ("render", "modularity", "--format", "dot")
    assert cli(*request, "-o", "-") == cli(*request)


@pytest.mark.parametrize(
    ("proofs", "name", "reason"),
    [
        (["modularity"], "page.pdf", "writes no .pdf files"),
        (["modularity", "maxagree"], "both.tex", "need a folder"),
    ],
)
def test_a_name_that_promises_something_else_is_refused(cli, tmp_path, proofs, name, reason):
    code, _, err = cli("render", *proofs, "-o", tmp_path / name)
    assert (code, reason in err, (tmp_path / name).exists()) == (2, True, False)
