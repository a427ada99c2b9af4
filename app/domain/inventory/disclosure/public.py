"""The public version of an inventory. What is hidden or rounded away is not in it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, TypedDict

from app.domain.installation import DEFAULT_PUBLIC_THRESHOLD_G
from app.domain.inventory.disclosure.anchors import blurred
from app.domain.inventory.disclosure.exposure import Exposure
from app.domain.inventory.disclosure.listing import PublicSite, above_threshold, listed_sites
from app.domain.inventory.disclosure.protection import Protection, Secret, protect
from app.domain.inventory.plan import Method
from app.domain.inventory.results import Inventory, SectorResult, Total
from app.domain.inventory.rules import FIRST_RULES
from app.domain.inventory.snapshot import Snapshot
from app.domain.messages import Message, msg
from app.domain.quantities import GRAMS_PER_TONNE

Kind = Literal["total", "category", "emissions", "activity"]
CONFIDENTIAL = "C"
# A figure that is blurred by more than this is little more than one operator's band.
_MOST_BLUR = 0.1
# Scaling balances to whole grams can move a figure that rests on no band by less than this.
_HAIR_T = 0.001


@dataclass(frozen=True, slots=True, kw_only=True)
class PublicTotal:
    emissions_t: float | None
    notation: str | None
    """Set exactly when `emissions_t` is `None`: the inventory's own key, or `CONFIDENTIAL`."""
    complete: bool
    margin_t: float | None = None
    """Set where the figure is rounded to protect an operator: the true one is within this of it."""
    open_doubts: int | None = None
    """`None` where doubts were not looked for."""
    accepted_gaps: int = 0


@dataclass(frozen=True, slots=True, kw_only=True)
class PublicCategory(PublicTotal):
    nfr: str
    label: Message


@dataclass(frozen=True, slots=True, kw_only=True)
class PublicSector(PublicCategory):
    key: str
    method: str | None
    activity: float | None
    activity_unit: str | None
    activity_hidden: bool
    factor_g: float | None
    """Grams for each `activity_unit`. Given only beside both the figures that it divides."""
    activity_margin: float | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class PublicInventory:
    year: int
    threshold_g: int
    sites: tuple[PublicSite, ...]
    sectors: tuple[PublicSector, ...]
    categories: tuple[PublicCategory, ...]
    total: PublicTotal
    inputs_only: bool = False
    """The agency chose to protect inputs alone, and not the emissions of small sites."""
    rules_version: int = FIRST_RULES
    """That of its frozen inventory, once it is in the register."""


@dataclass(frozen=True, slots=True, kw_only=True)
class HiddenFigure:
    kind: Kind
    code: str
    label: Message
    why: Exposure


@dataclass(frozen=True, slots=True, kw_only=True)
class Disclosure:
    public: PublicInventory
    hidden: tuple[HiddenFigure, ...]
    rounded: tuple[HiddenFigure, ...]
    """Both for the agency alone: a reason says something of the operators behind the figure."""
    protected: frozenset[str]
    """The sectors of whose sites' sums no more may be told, even where no figure rests on them."""


class _Told(NamedTuple):
    """A figure as closely as it may be told."""

    value: float | None
    margin: float = 0
    hidden: bool = False

    def is_vague(self, strictly: bool) -> bool:
        return math.isinf(self.margin) or (
            strictly and self.margin > _MOST_BLUR * (self.value or 0)
        )

    @property
    def rounded(self) -> tuple[float | None, float | None]:
        """The value and its margin, with no digit that the margin makes meaningless."""
        if self.hidden or self.value is None:
            return None, None
        if not self.margin:
            return self.value, None
        digits = -math.floor(math.log10(self.margin / 3))
        value = round(self.value, digits)
        steps = math.ceil(round((self.margin + abs(value - self.value)) * 10**digits, 6))
        return value, round(steps / 10**digits, max(digits, 0))


class _Shown(TypedDict):
    emissions_t: float | None
    margin_t: float | None
    notation: str | None
    complete: bool
    open_doubts: int | None
    accepted_gaps: int


_Figures = dict[tuple[Kind, str], _Told]


def review_disclosure(
    inventory: Inventory,
    snapshot: Snapshot,
    *,
    operators: Mapping[str, str],
    threshold_g: int = DEFAULT_PUBLIC_THRESHOLD_G,
    inputs_only: bool = False,
) -> Disclosure:
    """What the public may see, and the reason for each figure that is rounded or hidden.

    `operators` is by facility. Sites that it lacks all count as one operator, to be safe.
    """
    listed = above_threshold(snapshot, threshold_g)
    protection = protect(
        inventory, snapshot, operators=operators, listed=listed, inputs_only=inputs_only
    )
    told = _sector_figures(inventory, snapshot, protection)
    for category in inventory.categories:
        own = [told["emissions", x.key] for x in inventory.sectors_in(category.nfr)]
        told["category", category.nfr] = _added(category, own)
    told["total", ""] = _added(
        inventory.total, [told["emissions", x.key] for x in inventory.sectors]
    )
    named = list(_named(inventory, protection))
    return Disclosure(
        public=PublicInventory(
            year=inventory.year,
            threshold_g=threshold_g,
            sites=listed_sites(snapshot, threshold_g),
            sectors=tuple(_sector(sector, told) for sector in inventory.sectors),
            categories=tuple(
                PublicCategory(nfr=x.nfr, label=x.label, **_shown(x, told["category", x.nfr]))
                for x in inventory.categories
            ),
            total=PublicTotal(**_shown(inventory.total, told["total", ""])),
            inputs_only=inputs_only,
        ),
        hidden=tuple(each for each in named if told[each.kind, each.code].hidden),
        rounded=tuple(each for each in named if told[each.kind, each.code].rounded[1]),
        protected=frozenset((*protection.merged, *(each.sector for each in protection.banded))),
    )


def _sector_figures(inventory: Inventory, snapshot: Snapshot, protection: Protection) -> _Figures:
    versions_of_sums = (snapshot, *protection.extremes) if protection.banded else ()
    runs = [replace(each, evidence=None) for each in versions_of_sums]
    compiled = [{x.key: x for x in each.compile(vet_plan=False).sectors} for each in runs]
    deducted = {each.key: each.deduct for each in snapshot.plan.sectors_in(inventory.year)}
    banded = {secret.sector for secret in protection.banded}
    told: _Figures = {}
    for sector in inventory.sectors:
        emissions, activity = _Told(sector.emissions_t), _Told(sector.activity)
        if banded & {sector.key, *deducted.get(sector.key, ())}:
            versions = [each.get(sector.key) for each in compiled]
            emissions = _between(
                sector.emissions_t, [x.emissions_t if x else None for x in versions]
            )
            activity = _between(sector.activity, [x.activity if x else None for x in versions])
        if sector.splice and sector.emissions_t is not None:
            emissions = _Told(*blurred(sector.emissions_t, sector.splice))
        # The remaining share is mostly nobody's figure, and is what the register is for.
        may_hide = sector.method != Method.REMAINING_SHARE or not sector.remaining_input_t
        told["emissions", sector.key] = emissions._replace(hidden=emissions.is_vague(may_hide))
        told["activity", sector.key] = activity._replace(
            hidden=activity.is_vague(may_hide)
            or (sector.key in protection.merged and sector.activity is not None)
        )
    return told


def _between(stored: float | None, versions: Sequence[float | None]) -> _Told:
    """`versions` are the figure compiled from the true sums, and then from each extreme."""
    true, first, second = (each or 0 for each in versions)
    if stored is None:
        return _Told(None)
    if not math.isclose(stored, true):
        # Earlier rules made it, and today's cannot say how it rests on what is protected.
        return _Told(stored, math.inf)
    margin = abs(first - second) / 2
    return _Told((first + second) / 2, margin) if margin > _HAIR_T else _Told(stored)


def _added(total: Total, parts: Sequence[_Told]) -> _Told:
    """From the parts as they are told, so that it tells nothing more."""
    if total.emissions_t is None or not (margin := sum(part.margin for part in parts)):
        return _Told(total.emissions_t)
    told = _Told(sum(part.value or 0 for part in parts), margin)
    all_hidden = all(part.hidden or not part.value for part in parts)
    return told._replace(hidden=all_hidden or math.isinf(margin))


def _named(inventory: Inventory, protection: Protection) -> Iterator[HiddenFigure]:
    """Every figure, with the reason that it would have."""
    why = Exposure.DERIVABLE
    yield HiddenFigure(kind="total", code="", label=msg("National total"), why=why)
    for category in inventory.categories:
        yield HiddenFigure(kind="category", code=category.nfr, label=category.label, why=why)
    for sector in inventory.sectors:
        key, label = sector.key, sector.label
        of_input = protection.banded.get(Secret("input", key)) or protection.merged.get(key, why)
        of_emissions = protection.banded.get(Secret("emissions", key), of_input)
        yield HiddenFigure(kind="emissions", code=key, label=label, why=of_emissions)
        yield HiddenFigure(kind="activity", code=key, label=label, why=of_input)


def _shown(figure: Total | SectorResult, told: _Told) -> _Shown:
    emissions_t, margin_t = told.rounded
    notation = figure.notation and figure.notation.value
    return {
        "emissions_t": emissions_t,
        "margin_t": margin_t,
        "notation": CONFIDENTIAL if told.hidden else notation,
        "complete": figure.complete,
        "open_doubts": figure.open_doubts,
        "accepted_gaps": len(figure.gaps),
    }


def _sector(sector: SectorResult, told: _Figures) -> PublicSector:
    shown = _shown(sector, told["emissions", sector.key])
    activity, activity_margin = told["activity", sector.key].rounded
    factor_g = None
    if activity and shown["emissions_t"] is not None:
        factor_g = GRAMS_PER_TONNE * shown["emissions_t"] / activity
        if activity_margin or shown["margin_t"]:
            factor_g = float(f"{factor_g:.3g}")
    return PublicSector(
        key=sector.key,
        nfr=sector.nfr,
        label=sector.label,
        method=sector.method,
        activity=activity,
        activity_margin=activity_margin,
        activity_unit=sector.activity_unit,
        activity_hidden=told["activity", sector.key].hidden,
        factor_g=factor_g,
        **shown,
    )
