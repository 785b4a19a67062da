"""Pictures that a claim may offer to `proofkit render`, as plain data. They decide nothing."""

from typing import Literal

from attrs import frozen

Point = tuple[float, float]


@frozen
class Curve:
    label: str
    points: tuple[Point, ...]
    style: Literal["solid", "dashed", "dots"] = "solid"
    upper: tuple[Point, ...] = ()
    """With these, the curve is a band: it is known to lie between `points` and `upper`."""


@frozen
class Plot:
    """Curves on common axes, with vertical lines at `marks` and a magnified view around `focus`."""

    caption: str
    curves: tuple[Curve, ...]
    x_label: str = ""
    y_label: str = ""
    marks: tuple[float, ...] = ()
    focus: float | None = None
    detail: "Plot | None" = None
    """What to show as the magnified view, in place of the same curves around `focus`."""


@frozen
class Bars:
    caption: str
    bars: tuple[tuple[str, float], ...]
    logarithmic: bool = False


@frozen
class Network:
    """A clustered graph. An edge is (node, node, weight); positions may have any scale."""

    caption: str
    names: tuple[str, ...]
    positions: tuple[Point, ...]
    groups: tuple[int, ...]
    edges: tuple[tuple[int, int, float], ...]


Figure = Plot | Bars | Network
