"""The settings of the checks. The agency may change them for a campaign."""

# `_setting` returns a dataclass field, which the linter cannot see.
# ruff: noqa: RUF009

from dataclasses import dataclass, field, fields
from decimal import Decimal
from typing import TypeVar

from app.domain.bounds import require_within
from app.domain.checks.peers import FEWEST_PEER_SITES
from app.domain.errors import InputError
from app.domain.messages import Message, msg
from app.domain.quantities import GRAMS_PER_KG

_Value = TypeVar("_Value", int, Decimal)

_PERCENT = msg("%")
_POINTS = msg("percentage points")
_TIMES = msg("times")
_KG = msg("kg")
_SITES = msg("sites")
_DEVIATIONS = msg("standard deviations")


@dataclass(frozen=True, slots=True, kw_only=True)
class ThresholdSetting:
    """What a settings form needs to know about one threshold."""

    name: str
    code: str
    """The finding that it governs, to group the form by."""
    label: Message
    unit: Message
    default: int | Decimal
    lowest: int
    highest: int
    at_least: str | None
    """The name of a threshold that this one may not be below."""

    @property
    def is_whole(self) -> bool:
        return isinstance(self.default, int)


def _setting(
    default: _Value,
    code: str,
    label: Message,
    unit: Message,
    bounds: tuple[int, int],
    at_least: str | None = None,
) -> _Value:
    described = {"code": code, "label": label, "unit": unit, "default": default}
    valid = {"lowest": bounds[0], "highest": bounds[1], "at_least": at_least}
    return field(default=default, metadata={"setting": described | valid})


@dataclass(frozen=True, slots=True, kw_only=True)
class Thresholds:
    """A figure equal to its threshold passes. Values out of range raise `InputError`."""

    closure_warning_pct: Decimal = _setting(
        Decimal(1),
        "balance-not-closed",
        msg("Closure gap that needs a reason, as a share of I1"),
        _PERCENT,
        (0, 100),
    )
    closure_error_pct: Decimal = _setting(
        Decimal(10),
        "balance-not-closed",
        msg("Closure gap that blocks filing, as a share of I1"),
        _PERCENT,
        (0, 100),
        at_least="closure_warning_pct",
    )
    mismatch_warning_pct: Decimal = _setting(
        Decimal(1),
        "total-mismatch",
        msg("Difference from a stated total that needs a reason"),
        _PERCENT,
        (0, 100),
    )
    mismatch_error_pct: Decimal = _setting(
        Decimal(5),
        "total-mismatch",
        msg("Difference from a stated total that blocks filing"),
        _PERCENT,
        (0, 100),
        at_least="mismatch_warning_pct",
    )
    recycling_highest_factor: Decimal = _setting(
        Decimal(5),
        "recycling-implausible",
        msg("Highest believable reuse (I2) in coating or printing, as a multiple of I1"),
        _TIMES,
        (1, 1_000),
    )
    abatement_highest_pct: Decimal = _setting(
        Decimal("99.9"),
        "abatement-implausible",
        msg("Highest believable efficiency of waste-gas treatment"),
        _PERCENT,
        (50, 100),
    )
    trend_factor: Decimal = _setting(
        Decimal("1.5"),
        "trend-emissions",
        msg("Rise or fall of emissions or input in one year that needs a reason"),
        _TIMES,
        (1, 100),
    )
    swing_multiple: Decimal = _setting(
        Decimal(2),
        "trend-emissions",
        msg("Multiple of a site's usual swing by which that is widened"),
        _TIMES,
        (0, 10),
    )
    trend_widest_factor: Decimal = _setting(
        Decimal(2),
        "trend-emissions",
        msg("Most that a site's usual swing can widen it to"),
        _TIMES,
        (1, 100),
    )
    slip_factor: Decimal = _setting(
        Decimal(5),
        "trend-emissions",
        msg("Rise or fall beyond which a year is no baseline until it is confirmed"),
        _TIMES,
        (2, 1_000),
    )
    smallest_change_kg: int = _setting(
        500,
        "trend-emissions",
        msg("Difference that is too small to ask about"),
        _KG,
        (0, 1_000_000),
    )
    trend_intensity_points: Decimal = _setting(
        Decimal(20),
        "trend-intensity",
        msg("Change in the share of solvent emitted that needs a reason"),
        _POINTS,
        (0, 100),
    )
    unit_slip_lowest_factor: Decimal = _setting(
        Decimal(300),
        "unit-slip",
        msg("Smallest change taken for a mix-up of kilograms and tonnes"),
        _TIMES,
        (10, 1_000),
        at_least="trend_factor",
    )
    unit_slip_highest_factor: Decimal = _setting(
        Decimal(3_000),
        "unit-slip",
        msg("Largest change taken for a mix-up of kilograms and tonnes"),
        _TIMES,
        (1_000, 100_000),
    )
    deliberate_effect_pct: Decimal = _setting(
        Decimal(1),
        "unit-slip",
        msg("Effect for which an inspector must give a reason, as a share of the sector"),
        _PERCENT,
        (0, 100),
    )
    fewest_peer_sites: int = _setting(
        FEWEST_PEER_SITES,
        "outlier-size",
        msg("Smallest group of sites to compare with"),
        _SITES,
        (FEWEST_PEER_SITES, 1_000),
    )
    outlier_deviations: Decimal = _setting(
        Decimal(3),
        "outlier-size",
        msg("Distance from comparable sites that needs a reason"),
        _DEVIATIONS,
        (1, 10),
    )
    size_lowest_factor: Decimal = _setting(
        Decimal(10),
        "outlier-size",
        msg("Multiple of typical emissions that passes however alike the sites are"),
        _TIMES,
        (1, 1_000),
    )
    size_highest_factor: Decimal = _setting(
        Decimal(100),
        "outlier-size",
        msg("Multiple of typical emissions that needs a reason however varied the sites are"),
        _TIMES,
        (1, 10_000),
        at_least="size_lowest_factor",
    )
    size_without_peers_kg: int = _setting(
        10_000_000,
        "outlier-size",
        msg("Emissions that need a reason while there are too few sites to compare with"),
        _KG,
        (1_000, 10**11),
    )
    outlier_intensity_points: Decimal = _setting(
        Decimal(30),
        "outlier-intensity",
        msg("Distance from the sector's share emitted that passes however alike the sites are"),
        _POINTS,
        (0, 100),
    )

    @property
    def smallest_change_g(self) -> int:
        return self.smallest_change_kg * GRAMS_PER_KG

    def __post_init__(self) -> None:
        for setting in THRESHOLD_SETTINGS.values():
            value = Decimal(getattr(self, setting.name))
            require_within(
                value, setting.lowest, setting.highest, label=setting.label, field=setting.name
            )
            if setting.at_least and value < getattr(self, setting.at_least):
                raise InputError(
                    msg(
                        "“{setting}” cannot be below “{other}”. Change one of them.",
                        setting=setting.label,
                        other=THRESHOLD_SETTINGS[setting.at_least].label,
                    ),
                    field=setting.name,
                )


THRESHOLD_SETTINGS = {
    each.name: ThresholdSetting(name=each.name, **each.metadata["setting"])
    for each in fields(Thresholds)
}
DEFAULT_THRESHOLDS = Thresholds()


def is_over_pct(part: int, whole: int, limit_pct: Decimal) -> bool:
    """Whether `part` is more than that percentage of `whole`, exactly and with no division."""
    numerator, denominator = limit_pct.as_integer_ratio()
    return 100 * part * denominator > whole * numerator
