"""Limited-memory BFGS on a matrix of unknowns.

SciPy's L-BFGS-B spends several times the cost of our gradient on its own bookkeeping, and works
in double precision only. This one also looks at gradients alone, which stay informative in single
precision long after differences of function values have drowned in rounding.
"""

from collections import deque
from collections.abc import Callable

import numpy as np
from scipy.linalg import get_blas_funcs

from proofkit.solve.couplings import Floats
from proofkit.solve.deadline import Deadline

MEMORY = 4
BACKTRACKS = 8


def descend(
    gradient_at: Callable[[Floats], Floats], start: Floats, steps: int, deadline: Deadline
) -> Floats:
    """Take up to `steps` steps downhill from `start`. The Hessian's norm should be near 1."""
    axpy, dot = get_blas_funcs(("axpy", "dot"), (start,))
    tiny = float(np.finfo(start.dtype).eps) ** 2
    point = start.ravel()
    gradient = gradient_at(start).ravel()
    history: deque[tuple[Floats, Floats, float]] = deque(maxlen=MEMORY)
    scale = 0.5
    for _ in range(steps):
        direction = -gradient
        shares = []
        for move, change, curvature in reversed(history):
            shares.append(dot(move, direction) / curvature)
            direction = axpy(change, direction, a=-shares[-1])
        direction *= scale
        for (move, change, curvature), share in zip(history, reversed(shares), strict=True):
            direction = axpy(move, direction, a=share - dot(change, direction) / curvature)

        slope, length = dot(gradient, direction), dot(direction, direction) ** 0.5
        if deadline.passed or not slope < -tiny:
            break
        # Slopes say little about a step that turns the vectors by a large angle.
        shrink = min(1.0, 0.5 * dot(point, point) ** 0.5 / length)
        for _ in range(BACKTRACKS):
            if shrink < 1:
                direction *= shrink
                slope *= shrink
            moved = point + direction
            new_gradient = gradient_at(moved.reshape(start.shape)).ravel()
            new_slope = dot(new_gradient, direction)
            # By the trapezoid rule the function changed by (slope + new_slope) / 2.
            if new_slope <= -0.8 * slope:
                break
            shrink = max(0.1, slope / (slope - new_slope))
        else:
            break

        if new_slope - slope > tiny:
            change = new_gradient - gradient
            history.append((direction, change, new_slope - slope))
            scale = (new_slope - slope) / dot(change, change)
        point, gradient = moved, new_gradient
    return point.reshape(start.shape)
