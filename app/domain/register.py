"""The register of facilities, and the areas that they lie in."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True, kw_only=True)
class AreaRecord:
    code: str
    name: str
    parent_code: str | None = None
    population: int | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class FacilityRecord:
    """What a file says about a facility. `None` means that it does not say."""

    facility_id: str
    name: str | None = None
    company: str | None = None
    siret: str | None = None
    nace: str | None = None
    address: str | None = None
    postcode: str | None = None
    town: str | None = None
    area: str | None = None
    longitude: float | None = None
    latitude: float | None = None
    merged_id: str | None = None
    """The id in the file, where that entry has since been merged into this site."""
