"""What the agency asks for when figures are missing. By default nothing is filled in."""

from dataclasses import dataclass
from enum import StrEnum


class Fill(StrEnum):
    """How to stand in for a statistic that the year lacks."""

    NONE = "none"
    INTERPOLATE = "interpolate"
    """On a straight line between the years on either side, and never beyond them."""
    CARRY = "carry"
    """The latest earlier figure."""
    EXTEND = "extend"
    """Interpolate, and repeat the first and last figures beyond the ends of the series."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Options:
    fill: Fill = Fill.NONE
    carry_all_sites: bool = False
    carried_sites: tuple[str, ...] = ()
    """The missing facilities whose figures of last year stand in for this year's."""

    def carries(self, facility_id: str) -> bool:
        return self.carry_all_sites or facility_id in self.carried_sites

    def joined(self, other: "Options", *, fill: Fill | None) -> "Options":
        """Carries what either carries, and keeps its own `fill` unless one is given."""
        return Options(
            fill=fill or self.fill,
            carry_all_sites=self.carry_all_sites or other.carry_all_sites,
            carried_sites=self.carried_sites + other.carried_sites,
        )
