"""`proofkit prove`."""

import json
from typing import Any

import click

from proofkit import api
from proofkit.cli.options import jobs_option, json_option, number_option, with_registry
from proofkit.cli.outputs import require_writable
from proofkit.cli.report import print_report
from proofkit.cli.terminal import progress_bar
from proofkit.format.text import printable
from proofkit.kernel.registry import Registry


@click.command("prove")
@click.argument("problem", metavar="PROBLEM")
@click.option("--clusters", type=int, metavar="K", help="At most K clusters.")
@click.option("--mixture", metavar="M", help="Roundings, as in spokes:4=0.364,spokes:5=0.636.")
@click.option("--family", metavar="F", help="Find the best mixture of these, as in spokes:1-8.")
@click.option("--ratio", metavar="R", help="Prove this ratio, or say where it fails.")
@click.option("--error", metavar="E", help="The same for modularity's additive error.")
@click.option("--digits", type=int, metavar="D", help="Prove the best to D places.  [default: 6]")
@click.option("--degree", type=int, metavar="M", help="Cut every series here, not as needed.")
@click.option(
    "--route",
    default="fast",
    metavar="NAME",
    help="How to bound coefficients. Spokes have fast, squares (the paper's sum of squares, from"
    " the moments) and squares-integrated (the same, by direct integration).",
)
@click.option("--output", "-o", metavar="FILE", help="Write the proof here, if it checks.")
@jobs_option
@json_option
@with_registry
def command(
    ratio: str | None,
    error: str | None,
    output: str | None,
    as_json: bool,
    registry: Registry,
    **request: Any,
) -> int:
    """Find a proof, check it and write it.

    PROBLEM is maxagree, max-k-cut, modularity or gap. With --clusters alone, max-k-cut encloses the
    Frieze-Jerrum ratio, and maxagree takes the family spokes:1-K.
    """
    from proofkit.prove import prove

    require_writable([output], {})
    with progress_bar("checking") as progress:
        report = prove(
            ratio=None if ratio is None else number_option("--ratio", ratio),
            error=None if error is None else number_option("--error", error),
            registry=registry,
            progress=progress,
            notify=lambda note: click.echo(printable(f"note: {note}"), err=True),
            **request,
        )
    written = output if report else None
    if written is not None:
        api.save(report.proof, written, registry=registry)
    if as_json:
        click.echo(json.dumps({"file": written} | api.report_to_json(report)))
    else:
        print_report(report, written or "(nothing written)")
    return report.verdict.exit_code
