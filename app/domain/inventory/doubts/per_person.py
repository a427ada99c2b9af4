"""A sector set against the population, which shows a unit slip even in a first year."""

from math import inf
from typing import NamedTuple

from app.domain.inventory.doubts.inquiry import rounded_mass
from app.domain.inventory.doubts.population import FEWEST_PERSONS
from app.domain.inventory.plan import Method
from app.domain.inventory.results import SectorResult
from app.domain.inventory.working import BasisKind, bases_of
from app.domain.messages import Message, Number, msg
from app.domain.quantities import GRAMS_PER_TONNE

# Whole categories give about 2 kg a person.
_MOST_KG_A_PERSON = 30
# A smaller state may have next to none of an activity, or sell mostly to its visitors.
_FEWEST_USERS = 200_000
# Where the statistic is of the solvent alone, the bounds are this part of the product's.
_SOLVENT_PART = 0.2
_SOLVENT = ("solvent", "VOC")
# Every country emits tens or hundreds of grams a person from each, however it is measured.
_EVERYWHERE = (
    *("2D3a", "2D3d", "2D3e", "2D3h"),
    *("060102", "060103", "060104", "060201", "060403", "060405", "060408"),
)
_LEAST_G_A_PERSON = 1
_MODEST_G_A_PERSON = 100


class _Use(NamedTuple):
    """What people use in every country, in kg or pairs a person."""

    least: float
    usual: float
    most: float = inf
    material: str = ""
    """Where the sector may also be measured by something else, such as the wire that is coated."""
    series: str | None = None
    """Where only this statistic of the starter plan is known to be of the whole use."""


# Their factors are too small, or the slip is downwards, for the bound on NMVOC to show one.
_USES = {
    **dict.fromkeys(("060103", "060104", "060108", "2D3d"), _Use(0.02, 5, material="paint")),
    "060109": _Use(0.002, 0.5, material="paint"),
    **dict.fromkeys(("060408", "2D3a"), _Use(0.05, 10)),
    **dict.fromkeys(("060403", "2D3h"), _Use(0.01, 2, material="ink")),
    **dict.fromkeys(("060202", "2D3f"), _Use(0.002, 1, 50)),
    "060601": _Use(0, 0.2, 50),
    "060602": _Use(0.02, 1, 50),
    "060603": _Use(0.02, 4, series="shoes"),
    "060604": _Use(0.02, 5, series="lubricants"),
}


def too_much_a_person(sector: SectorResult, persons: float) -> tuple[Message, float] | None:
    estimated_t = (sector.emissions_t or 0) - (sector.site_emissions_t or 0)
    most_t = persons * _MOST_KG_A_PERSON / 1_000
    if persons < FEWEST_PERSONS or estimated_t <= most_t:
        return None
    message = msg(
        "The estimate of {amount} is {rate} kg for each inhabitant, where a whole category seldom "
        "gives over 3 kg. Check the sector's statistics and their units.",
        amount=rounded_mass(estimated_t),
        rate=Number(1_000 * estimated_t / persons, 0),
    )
    return message, estimated_t


def too_little_a_person(sector: SectorResult, persons: float) -> tuple[Message, float] | None:
    """It needs no mass of product, so it also serves for litres and for ESIG's sales."""
    is_paint = sector.key == "060108" and sector.activity_material == "paint"
    is_top_down = sector.method in (Method.ACTIVITY_FACTOR, Method.ESIG)
    if persons < _FEWEST_USERS or not (is_top_down and (is_paint or sector.key in _EVERYWHERE)):
        return None
    emitted_t = sector.emissions_t or 0
    rate_g = GRAMS_PER_TONNE * emitted_t / persons
    if not sector.complete or not 0 < rate_g < _LEAST_G_A_PERSON:
        return None
    message = msg(
        "The estimate of {amount} is {rate} g for each inhabitant, where tens or hundreds of grams "
        "are usual. Check the sector's statistics and factors, and their units.",
        amount=rounded_mass(emitted_t),
        rate=Number(rate_g, 4),
    )
    return message, emitted_t * (1 - _MODEST_G_A_PERSON / rate_g)


def odd_use_a_person(sector: SectorResult, persons: float) -> tuple[Message, float] | None:
    if persons < _FEWEST_USERS or not sector.activity or not (use := _use_of(sector)):
        return None
    is_mass = sector.activity_t is not None
    used = (1_000 if is_mass else 1) * sector.activity / persons
    # A statistic that is missing explains too little.
    if used <= use.most and (used >= use.least or not sector.complete):
        return None
    rate, usual = Number(used, 6 if used < 1 else 0), Number(use.usual, 1)
    if is_mass:
        message = msg(
            "The activity is {rate} kg for each inhabitant, where about {usual} kg is usual. "
            "Check the sector's statistics and their units.",
            rate=rate,
            usual=usual,
        )
    else:
        message = msg(
            "The activity is {rate} for each inhabitant, where about {usual} is usual. "
            "The statistic may be in thousands. Check its unit.",
            rate=rate,
            usual=usual,
        )
    return message, (sector.emissions_t or 0) * (1 - use.usual / used)


def _use_of(sector: SectorResult) -> _Use | None:
    """The bounds, if the sector's activity is what they are of."""
    use, material = _USES.get(sector.key), sector.activity_material
    read = {each.key for each in bases_of(sector.steps, BasisKind.STATISTIC)}
    if use is None or not read:
        return None
    if use.series:
        return use if read == {use.series} else None
    if sector.activity_t is None:
        return None
    if material in _SOLVENT:
        # Closed machines and wet cleaning can leave a country with almost no cleaning solvent.
        least = 0 if sector.nfr == "2D3f" else use.least
        return _Use(_SOLVENT_PART * least, _SOLVENT_PART * use.usual, _SOLVENT_PART * use.most)
    return use if material in (None, "product") or material.endswith(use.material) else None
