"""The limits of an installation's own permit, which replace the Directive's."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from app.domain.balance.balance import Balance, BalanceKey
from app.domain.balance.results import compute_results
from app.domain.errors import InputError
from app.domain.messages import Listing, Mass, Message, Number, msg
from app.domain.reference.production_units import TOTAL_LIMIT_UNITS, LimitUnit, read_total_unit

_LIMITS = {
    "fugitive_pct": msg("Fugitive limit"),
    "total": msg("Total limit"),
    "reduction_target_g": msg("Target of the reduction scheme"),
    "waste_gas_mg_c_nm3": msg("Waste-gas limit"),
}
# These bounds are ours. They leave room on both sides of Annex VII and the BAT levels.
_USUAL_PCT = (1, 50)
_USUAL_MG_NM3 = (1, 500)
_USUAL_TOTALS = {
    LimitUnit.PERCENT_OF_INPUT: _USUAL_PCT,
    LimitUnit.G_PER_KG: (0.25, 200),
    LimitUnit.KG_PER_TONNE: (0.25, 200),
    LimitUnit.G_PER_M2: (0.25, 250),
    LimitUnit.KG_PER_M3: (0.25, 100),
    LimitUnit.G_PER_PAIR: (1, 250),
    LimitUnit.KG_PER_VEHICLE: (0.25, 200),
    LimitUnit.KG_PER_KG_SOLIDS: (0.005, 5),
    LimitUnit.KG_PER_KG_INK: (0.005, 5),
}
_USUAL_TARGET_TIMES_USE = (0.005, 50)


@dataclass(frozen=True, slots=True, kw_only=True)
class PermitLimits:
    """A limit that is `None` leaves the Directive's in force."""

    reference: str
    fugitive_pct: Decimal | None = None
    total: Decimal | None = None
    total_unit: str | None = None
    """One of `TOTAL_LIMIT_UNITS`."""
    reduction_target_g: int | None = None
    waste_gas_mg_c_nm3: Decimal | None = None
    separate: bool = False
    """It is an installation of its own, so its band follows its own consumption."""


def permits_of(
    keys: Sequence[BalanceKey], permits: Mapping[BalanceKey, PermitLimits]
) -> list[PermitLimits | None]:
    """Each balance's. One for a whole activity still holds once that is split into named lines."""
    if not permits:
        return [None] * len(keys)
    wholes = [key._replace(installation="") for key in keys]
    return [
        permits.get(key) or (None if whole in keys else permits.get(whole))
        for key, whole in zip(keys, wholes, strict=True)
    ]


def doubt_about_lapse(earlier: PermitLimits, later: PermitLimits, *, year: int) -> Message | None:
    """A record replaces the one before it whole, though an amendment names only its changes."""
    lapsed = tuple(
        label
        for name, label in _LIMITS.items()
        if getattr(earlier, name) is not None and getattr(later, name) is None
    )
    if not lapsed:
        return None
    return msg(
        "From {year}, “{later}” replaces all of “{earlier}”, so these go back to the "
        "Directive's: {limits}. If they still hold, enter them in “{later}” too.",
        year=year,
        later=later.reference,
        earlier=earlier.reference,
        limits=Listing(lapsed),
    )


def doubt_about_rival(earlier: PermitLimits, later: PermitLimits, *, year: int) -> Message | None:
    """Two sites' records for one installation, of which nobody meant one to replace the other."""
    if replace(earlier, reference=later.reference) == later:
        return None
    return doubt_about_lapse(earlier, later, year=year) or msg(
        "From {year}, the limits of “{later}” take the place of those of “{earlier}”.",
        year=year,
        later=later.reference,
        earlier=earlier.reference,
    )


def doubts_about_size(permit: PermitLimits, filed: Balance | None) -> Iterator[Message]:
    """A fraction typed for a percentage, or a wrong unit. `filed` is the installation's latest."""
    typed: list[tuple[str, Message | str, tuple[float, float]]] = [
        ("fugitive_pct", LimitUnit.PERCENT.label, _USUAL_PCT),
        ("waste_gas_mg_c_nm3", "mg C/Nm³", _USUAL_MG_NM3),
        *(("total", x.label, _USUAL_TOTALS[x]) for x in [read_total_unit(permit.total_unit)] if x),
    ]
    for name, unit, (least, most) in typed:
        if (limit := getattr(permit, name)) is not None and not least <= float(limit) <= most:
            yield msg(
                "{name}: is {limit} {unit} right? Such limits are usually from {least} to {most}.",
                name=_LIMITS[name],
                limit=Number(float(limit), 6),
                unit=unit,
                least=Number(least, 3),
                most=Number(most),
            )
    if filed is None or (target_g := permit.reduction_target_g) is None:
        return
    results = compute_results(filed)
    least, most = _USUAL_TARGET_TIMES_USE
    if (
        used_g := results.input_g or results.emissions_g
    ) and not least <= target_g / used_g <= most:
        yield msg(
            "Is the target of {target} right? It is typed in kilograms, and the installation last "
            "declared {used} of solvent.",
            target=Mass(target_g),
            used=Mass(used_g),
        )


def check_permit(permit: PermitLimits) -> None:
    """Refuse limits that could not be applied, before they are recorded."""
    if not permit.reference.strip():
        raise InputError(
            msg("Give the permit's reference, such as its date and article."), field="reference"
        )
    limits = {name: getattr(permit, name) for name in _LIMITS}
    if not permit.separate and all(limit is None for limit in limits.values()):
        raise InputError(msg("Enter at least one of the permit's limits."), field="fugitive_pct")
    for field, limit in limits.items():
        if limit is not None and limit < 0:
            raise InputError(msg("A limit cannot be below zero. Check the figure."), field=field)
    if permit.fugitive_pct is not None and permit.fugitive_pct > 100:
        raise InputError(
            msg("The fugitive limit is a share of the input. Enter 100 % or less."),
            field="fugitive_pct",
        )
    if permit.total is not None and read_total_unit(permit.total_unit) is None:
        units = Listing(tuple(unit.label for unit in TOTAL_LIMIT_UNITS), "or")
        raise InputError(
            msg("Choose the unit of the total limit: {units}.", units=units), field="total_unit"
        )
