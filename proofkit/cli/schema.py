"""`proofkit schema`."""

import json

import click

from proofkit import api
from proofkit.cli.options import with_registry
from proofkit.kernel.registry import Registry


@click.command("schema")
@with_registry
def command(registry: Registry) -> None:
    """Print the JSON Schema of proof files, plugins included."""
    click.echo(json.dumps(api.schema(registry=registry), indent=1))
