"""Each category's emissions by compound and by month, for those who model air quality.

These tables leave the agency, so they are by category, as Annex I is. Sectors with different
profiles can still be told apart in them, so each such group must pass the tests of confidentiality.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from app.domain.inventory.disclosure.categories import Held, exposed_categories
from app.domain.inventory.disclosure.exposure import Exposure
from app.domain.inventory.phrases import distinct
from app.domain.inventory.results import CategoryResult, Inventory, SectorResult
from app.domain.inventory.split_profiles import constant_operation, default_compounds
from app.domain.inventory.split_settings import MONTHS, SplitProfile
from app.domain.messages import Message
from app.domain.reference.pollutants import NMVOC

Part = TypeVar("Part", str, int)


@dataclass(frozen=True, slots=True, kw_only=True)
class CategorySplit(Generic[Part]):
    category: CategoryResult
    pollutant: str
    amounts_t: dict[Part, float]
    """By compound or by month. Empty where the category has no figure."""
    profiles: tuple[tuple[SectorResult, SplitProfile], ...]
    exposure: Exposure | None
    """Why the amounts would give an operator's figure away."""

    @property
    def complete(self) -> bool:
        return self.category.complete and self.pollutant not in self.category.missing_pollutants

    @property
    def bases(self) -> tuple[Message, ...]:
        return distinct(profile.basis for _, profile in self.profiles)


def by_compound(inventory: Inventory, held: Held) -> list[CategorySplit[str]]:
    planned = {each.sector: each.compounds for each in inventory.profiles}

    def profile_of(sector: SectorResult) -> SplitProfile:
        return planned.get(sector.key) or default_compounds(sector.nfr)

    return [
        _split(inventory, held, category, NMVOC, profile_of, lambda profile: profile.compounds)
        for category in inventory.categories
    ]


def by_month(inventory: Inventory, held: Held) -> list[CategorySplit[int]]:
    planned = {each.sector: each.months for each in inventory.profiles}
    constant = constant_operation(inventory.year)

    def profile_of(sector: SectorResult) -> SplitProfile:
        return planned.get(sector.key) or constant

    return [
        _split(inventory, held, category, pollutant, profile_of, lambda _: MONTHS)
        for category in inventory.categories
        for pollutant in dict.fromkeys(
            (NMVOC, *category.pollutants_t, *category.missing_pollutants)
        )
    ]


def national_t(splits: Sequence[CategorySplit[Part]]) -> dict[Part, float]:
    """NMVOC, confidential categories included."""
    amounts_t: dict[Part, float] = {}
    for split in (each for each in splits if each.pollutant == NMVOC):
        for part, amount_t in split.amounts_t.items():
            amounts_t[part] = amounts_t.get(part, 0) + amount_t
    return amounts_t


def _split(
    inventory: Inventory,
    held: Held,
    category: CategoryResult,
    pollutant: str,
    profile_of: Callable[[SectorResult], SplitProfile],
    parts_of: Callable[[SplitProfile], Sequence[Part]],
) -> CategorySplit[Part]:
    profiles = tuple(
        (sector, profile_of(sector))
        for sector in inventory.sectors_in(category.nfr)
        if pollutant in sector.pollutants_t
    )
    amounts_t: dict[Part, float] = {}
    for sector, profile in profiles:
        for part, share in zip(parts_of(profile), profile.shares, strict=True):
            amounts_t[part] = amounts_t.get(part, 0) + sector.pollutants_t[pollutant] * share
    # Sites report NMVOC alone.
    exposures = _exposures(inventory, held, category, profiles) if pollutant == NMVOC else ()
    return CategorySplit(
        category=category,
        pollutant=pollutant,
        amounts_t=amounts_t,
        profiles=profiles,
        exposure=next(iter(exposures), None),
    )


def _exposures(
    inventory: Inventory,
    held: Held,
    category: CategoryResult,
    profiles: Sequence[tuple[SectorResult, SplitProfile]],
) -> Iterator[Exposure]:
    """The whole category is tested too: one operator may be modest in each group."""
    groups: dict[object, list[SectorResult]] = {"all": [sector for sector, _ in profiles]}
    for sector, profile in profiles:
        groups.setdefault((profile.shares, profile.compounds), []).append(sector)
    for sectors in groups.values():
        alone = replace(category, emissions_t=sum(each.emissions_t or 0 for each in sectors))
        part = replace(inventory, sectors=tuple(sectors), categories=(alone,))
        yield from exposed_categories(part, held).values()
