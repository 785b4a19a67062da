"""`proofkit list`."""

import click

from proofkit.cli.terminal import say
from proofkit.format.json_text import parse_json
from proofkit.format.text import read_text
from proofkit.library import bundled_proofs


@click.command("list")
def command() -> None:
    """List the bundled theorems."""
    proofs = bundled_proofs()
    width = max(map(len, proofs), default=0) + 2
    for name, path in proofs.items():
        say(f"{name:{width}}{parse_json(read_text(path)).get('title', '')}", hang=width)
