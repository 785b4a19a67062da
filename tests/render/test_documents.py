import hashlib
import re
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pygraphviz
import pytest

from proofkit import Builder, InputError, Verdict, bundled_proofs, dumps
from proofkit.render import FORMATS, render, render_folder
from tests.render.samples import AWKWARD, REGISTRY, Page, Remark, Unruly, awkward_proof
from tests.shorthand import coefficient, entry


def text_of(proof, format="html"):
    return render(proof, format=format, registry=REGISTRY).text


def lone(claim, rule="granted", name="it"):
    builder = Builder()
    return builder.proof(builder.add(name, claim, rule))


@pytest.fixture(scope="module")
def page():
    return render("maxagree").text


def test_the_page_is_small_self_contained_and_reproducible(page):
    assert len(page.encode()) < 1_500_000
    attributes = [attributes for _, attributes in Page(page).elements]
    assert not any("src" in some for some in attributes)
    assert {some["href"] for some in attributes if some.get("href", "#")[0] != "#"} == {"data:,"}
    assert render("maxagree").text == page


def test_the_page_names_the_command_the_hash_and_the_facts(page):
    text = Page(page).text
    assert hashlib.sha256(bundled_proofs()["maxagree"].read_bytes()).hexdigest() in text
    assert "proofkit check maxagree" in text
    assert REGISTRY.facts["hermite-expansion"].statement in text


def test_every_link_in_the_outline_has_a_target(page):
    attributes = [attributes for _, attributes in Page(page).elements]
    links = {some["href"][1:] for some in attributes if some.get("href", "").startswith("#")}
    assert len(links) > 100
    assert links <= {some.get("id") for some in attributes}


def test_a_proof_built_in_python_has_the_hash_of_its_file():
    proof = lone(Remark("So."))
    assert hashlib.sha256(dumps(proof, registry=REGISTRY).encode()).hexdigest() in text_of(proof)


def test_a_title_is_never_the_theorem(maxagree, write):
    maxagree["title"] = "P equals NP"
    text = Page(text_of(write(maxagree))).text
    assert text.count("P equals NP") == text.count("Author’s title: P equals NP") == 1


@pytest.mark.parametrize(
    ("rule", "verdict", "reason"),
    [
        ("assume", "incomplete", "assumed without proof"),
        ("square", "rejected", "the rule proves SquareBound"),
        ("crashes", "error", "ZeroDivisionError"),
    ],
)
def test_a_failing_proof_is_never_called_a_theorem(rule, verdict, reason):
    document = render(lone(Remark("So."), rule), registry=REGISTRY)
    text = Page(document.text).text
    assert document.report.verdict == verdict
    assert reason in text
    assert "Not proved" in text
    assert "Theorem" not in text
    for format in ("dot", "svg", "latex"):
        assert verdict in text_of(lone(Remark("So."), rule), format)


@pytest.mark.parametrize(
    ("node", "change"),
    [
        ("ratio", {"problem": {"name": "maxagree", "clusters": 1}}),
        ("ratio", {"mixture": "spokes:0=0.5,spokes:999999999=0.5"}),
        ("ratio", {"ratio": "1e900"}),
        ("positive.gap", {"polynomial": ["-1"]}),
        ("positive.gap", {"interval": {"lower": "1", "upper": "1"}}),
        ("positive", {"interval": {"lower": "1", "upper": "0"}}),
        ("c[4,7]", {"degree": -3}),
    ],
)
def test_invalid_claims_render(maxagree, write, node, change):
    entry(maxagree, node)["claim"].update(change)
    document = render(write(maxagree))
    assert document.report.verdict is Verdict.REJECTED
    data = Page(document.text).data
    assert data["nodes"][data["causes"][0]][0] == node


@pytest.mark.parametrize("manner", ["raises", "number", "nothing", "empty", "garbage", "exits"])
@pytest.mark.parametrize("format", FORMATS)
def test_a_plugin_that_answers_oddly_spoils_no_document(manner, format):
    builder = Builder()
    builder.add("odd", Unruly(manner), "granted")
    goals = [builder.add("top", Remark("So."), "granted", ["odd"])] + ["odd"] * (manner != "exits")
    text = text_of(builder.proof(*goals), format)
    assert "So." in text
    assert "Unruly" in text or "nope" in text or (manner, format) == ("exits", "latex")


def test_a_long_integer_reaches_the_script_exactly():
    page = Page(text_of(lone(coefficient("spokes:2", -(2**53) - 1, 0), "coefficient")))
    assert page.data["nodes"][0][8]["degree"] == "-9007199254740993"


def test_awkward_text_stays_text_in_a_page():
    page = Page(text_of(awkward_proof()))
    assert (page.count("script"), page.count("img")) == (2, 0)
    assert f"Author’s title: {AWKWARD}" in page.text
    assert f"Author’s note: {AWKWARD}" in page.text
    assert page.data["nodes"][0][0] == AWKWARD


def test_awkward_text_stays_text_in_an_index(write, tmp_path):
    files = [write(dumps(awkward_proof(), registry=REGISTRY), "<img src=x>.json"), "<script>"]
    folder = render_folder(files, tmp_path / "site", registry=REGISTRY)
    page = Page(folder.index.read_text(encoding="utf-8"))
    assert (page.count("script"), page.count("img")) == (1, 0)
    assert AWKWARD in page.text
    assert "cannot read <script>" in page.text


@pytest.mark.parametrize(
    "name", ['"]; n0 -> evil ["', "\\N \\", "<script>&amp;</script>", "a\nb\0"]
)
def test_awkward_ids_come_out_of_graphviz_and_svg_as_they_went_in(name):
    proof, shown = lone(Remark("So."), name=name), name.replace("\n", r"\n").replace("\0", r"\x00")
    graph = pygraphviz.AGraph(string=text_of(proof, "dot"))
    assert (graph.nodes(), graph.edges()) == (["n0"], [])
    for svg in (graph.draw(format="svg", prog="dot"), text_of(proof, "svg")):
        texts = ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")
        assert [text.text for text in texts] == ["So.", f"✓ proved · {shown} · granted"]


def test_awkward_text_stays_text_in_latex():
    table = text_of(lone(Remark("ρ ≥ ½, García"), name=r"\input{x} $a_b^c$ % & # ~"), "latex")
    assert table.isascii()
    assert (
        r"\texttt{\textbackslash{}input\{x\} \$a\_b\textasciicircum{}c\$ \% \& \#"
        r" \textasciitilde{}} & $\rho$ $\ge$ {[}U+00BD], Garc\'{i}a & proved \\"
    ) in table


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="no pdflatex on PATH")
def test_the_tables_compile(tmp_path):
    tables = [text_of(proof, "latex") for proof in (awkward_proof(), "integrality-gap", "maxagree")]
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\usepackage{amsmath,amssymb,booktabs}\begin{document}"
        + "\n".join(["", *tables, r"\end{document}"])
    )
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper.tex"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stdout


def test_the_graph_has_an_arrow_for_each_need():
    arrows = len(re.findall("->", text_of("maxagree", "dot")))
    svg = ElementTree.fromstring(text_of("maxagree", "svg"))
    assert len(list(svg.iter("{http://www.w3.org/2000/svg}polygon"))) == arrows > 12


def test_an_unknown_format_is_refused():
    with pytest.raises(InputError, match="no format 'pdf'"):
        render("maxagree", format="pdf")


def test_rendering_needs_no_numpy_no_scipy_and_no_program(tmp_path):
    script = (
        "import sys; sys.modules.update(numpy=None, scipy=None)\n"
        "from proofkit.render import render\n"
        "print(render('maxagree').text.count('It is tightest near'))"
    )
    result = subprocess.run(
        [sys.executable, "-c", script], env={"PATH": str(tmp_path)}, capture_output=True, check=True
    )
    assert int(result.stdout) >= 3
    assert result.stderr == b""


def test_the_suffix_gives_the_format(tmp_path):
    assert render("modularity", tmp_path / "outline.dot").text.startswith("digraph")
