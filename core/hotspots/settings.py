"""What a search for hot spots was asked to do."""

from __future__ import annotations

from dataclasses import dataclass

from ..arrays import require_choice, require_count
from ..local.result import require_alpha
from ..pvalues import CORRECTIONS


@dataclass(frozen=True)
class SpotSettings:
    """The arguments of `count_spots` that are not data, and which of the optional data were given."""

    alpha: float = 0.05
    correction: str = "bh"
    cap: bool = True
    cold: bool = True  # whether cold spots are looked for too
    with_base: bool = False  # whether the places have areas or populations
    with_controls: bool = False

    def __post_init__(self) -> None:
        require_alpha(self.alpha)
        require_choice("correction", self.correction, CORRECTIONS)

    @property
    def alternative(self) -> str:
        """The alternative hypothesis of Gi*."""
        return "two-sided" if self.cold else "greater"


@dataclass(frozen=True)
class TimeSettings(SpotSettings):
    """The same for `hot_spots_over_time`. Values that are no counts are never capped, and are tested on both sides."""

    counts: bool = False
    window: int = 1

    def __post_init__(self) -> None:
        super().__post_init__()
        require_count("window", self.window)
