"""`python -m proofkit.prove.catalogue FOLDER [NAME...]`."""

import sys
from pathlib import Path

import click

from proofkit import api
from proofkit.errors import InputError
from proofkit.format.text import write_text
from proofkit.prove.catalogue import CATALOGUE


@click.command()
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@click.argument("names", metavar="[NAME]...", nargs=-1, type=click.Choice(list(CATALOGUE)))
def main(folder: Path, names: tuple[str, ...]) -> None:
    """Generate the bundled proofs, or those named, and write each to FOLDER if it checks."""
    for name in names or CATALOGUE:
        text = api.dumps(CATALOGUE[name]())
        report = api.check(api.loads(text))
        for failure in report.failures:
            click.echo(f"{name}: node {failure.node!r}: {failure.message}", err=True)
        if not report:
            sys.exit(report.verdict.exit_code)
        path = folder / f"{name}.json"
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            write_text(path, text)
        except (OSError, InputError) as error:
            raise click.UsageError(str(error)) from None
        click.echo(f"{path}: {len(report.goals)} goals, {len(report.verdicts)} nodes")


if __name__ == "__main__":
    main()
