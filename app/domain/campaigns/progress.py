"""How far a campaign has come."""

from dataclasses import dataclass, replace
from datetime import datetime
from enum import StrEnum

from app.domain.declarations.workflow import State
from app.domain.messages import Message, msg


class Standing(StrEnum):
    """The five from not started to approved add up to expected. Late and missing cut across."""

    EXPECTED = "expected"
    NOT_STARTED = "not-started"
    DRAFT = "draft"
    SUBMITTED = "submitted"
    RETURNED = "returned"
    APPROVED = "approved"
    LATE = "late"
    MISSING = "missing"
    NOT_EXPECTED = "not-expected"

    @property
    def label(self) -> Message:
        return _LABELS[self]


_LABELS = {
    Standing.EXPECTED: msg("Expected"),
    Standing.NOT_STARTED: msg("Not started"),
    Standing.DRAFT: msg("Draft"),
    Standing.SUBMITTED: State.SUBMITTED.label,
    Standing.RETURNED: State.RETURNED.label,
    Standing.APPROVED: State.APPROVED.label,
    Standing.LATE: msg("Late"),
    Standing.MISSING: msg("Missing"),
    Standing.NOT_EXPECTED: msg("Not expected"),
}


@dataclass(frozen=True, slots=True)
class SiteTally:
    sites: int
    emissions_g: int | None
    """Approved for the year before. None when no site has any such figure."""


@dataclass(frozen=True, slots=True, kw_only=True)
class AreaProgress:
    code: str | None
    name: str | None
    tallies: dict[Standing, SiteTally]


@dataclass(frozen=True, slots=True)
class CampaignProgress:
    areas: tuple[AreaProgress, ...]
    counted_at: datetime | None = None
    """None when it was counted just now."""

    @property
    def total(self) -> dict[Standing, SiteTally]:
        return {each: _add([area.tallies[each] for area in self.areas]) for each in Standing}

    def without_figures(self) -> "CampaignProgress":
        areas = (
            replace(
                area, tallies={key: SiteTally(x.sites, None) for key, x in area.tallies.items()}
            )
            for area in self.areas
        )
        return replace(self, areas=tuple(areas))


def _add(tallies: list[SiteTally]) -> SiteTally:
    known_g = [each.emissions_g for each in tallies if each.emissions_g is not None]
    return SiteTally(sum(each.sites for each in tallies), sum(known_g) if known_g else None)
