"""A plugin small enough to test the kernel with. It also loads by `--plugin`."""

import os
import signal
import sys

from attrs import frozen

from proofkit import Claim, Node, Plugin, Proof, Undecided, load_registry, require

plugin = Plugin("toy", version="1.2")
ZERO = plugin.fact("zero", "Zero is even.", source="Peano")
STEP = plugin.fact("step", "If n is even, so is n + 2.", source="Peano")


@plugin.register
@frozen
class Even(Claim):
    n: int

    def statement(self):
        return f"{self.n} is even."

    def validate(self):
        require(self.n >= 0, "n is negative")


@frozen
class Fault:
    kind: str


@plugin.rule("zero", facts=[ZERO])
def zero(claim: Even):
    require(claim.n == 0, f"{claim.n} is not zero")


@plugin.rule("step", facts=[STEP])
def step(claim: Even, previous: Even):
    require(claim.n == previous.n + 2, f"{claim.n} is not {previous.n} + 2")


@plugin.rule("sum")
def total(claim: Even, first: Even, *others: Even):
    require(claim.n == first.n + sum(other.n for other in others), "the sum is wrong")


@plugin.rule("faulty")
def faulty(claim: Even, *, witness: Fault):
    def doubt():
        raise Undecided("too close to call")

    return {
        "raise": lambda: 1 // 0,
        "false": lambda: False,
        "true": lambda: True,
        "generator": lambda: (x for x in ()),
        "truthy": lambda: require(1, "not a bool"),
        "exit": lambda: sys.exit(0),
        "die": lambda: os._exit(0),
        "interrupt": lambda: os.kill(os.getpid(), signal.SIGINT) or signal.pause(),
        "doubt": doubt,
    }[witness.kind]()


def registry():
    return load_registry([plugin])


def chain(length):
    nodes = [Node(f"n{i}", Even(2 * i), "step", [f"n{i - 1}"]) for i in range(1, length)]
    return Proof([f"n{length - 1}"], [Node("n0", Even(0), "zero"), *nodes])
