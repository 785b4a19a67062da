"""`pytest --proofs FILE`. Every pytest run loads this, so it imports proofkit only on use."""

import pytest


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("proofkit")
    group.addoption(
        "--proofs",
        action="extend",
        nargs="+",
        default=[],
        metavar="PROOF",
        help="Test each node of these proofs: files, folders of them or bundled names.",
    )
    group.addoption(
        "--proofs-plugin",
        action="append",
        default=[],
        metavar="FILE.py",
        help="With --proofs, also load this proofkit plugin.",
    )


def pytest_configure(config: pytest.Config) -> None:
    if not config.getoption("proofs"):
        return
    from proofkit.testing.collection import ProofCollection

    collection = ProofCollection(config.getoption("proofs"), config.getoption("proofs_plugin"))
    config.pluginmanager.register(collection, "proofkit-proofs")
    if config.args_source is not pytest.Config.ArgsSource.ARGS:
        config.args = []  # no test path was named, so the proofs alone are wanted
