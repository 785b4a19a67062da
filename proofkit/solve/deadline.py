"""A time limit that the stages of the search share."""

import math
import time

from attrs import frozen


@frozen
class Deadline:
    moment: float = math.inf

    @classmethod
    def after(cls, seconds: float | None) -> "Deadline":
        return cls() if seconds is None else cls(time.monotonic() + seconds)

    @property
    def remaining(self) -> float:
        return max(0.0, self.moment - time.monotonic())

    @property
    def passed(self) -> bool:
        return self.remaining == 0

    def share(self, fraction: float) -> "Deadline":
        """An earlier deadline, which leaves the rest of the time to later stages."""
        return Deadline.after(fraction * self.remaining)
