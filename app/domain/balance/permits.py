"""The limits of an installation's own permit, which replace the Directive's."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from app.domain.balance.balance import BalanceKey
from app.domain.errors import InputError
from app.domain.messages import Listing, Message, msg
from app.domain.reference.production_units import TOTAL_LIMIT_UNITS, read_total_unit

_LIMITS = {
    "fugitive_pct": msg("Fugitive limit"),
    "total": msg("Total limit"),
    "reduction_target_g": msg("Target of the reduction scheme"),
    "waste_gas_mg_c_nm3": msg("Waste-gas limit"),
}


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
