"""The lines of one activity, added up. A sum says which figure it lacks: blank is not zero."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from app.domain.balance.balance import Balance, BalanceMethod
from app.domain.balance.flows import FUGITIVE_OUTPUTS, Flow
from app.domain.balance.limits.in_force import Lack
from app.domain.balance.permits import PermitLimits
from app.domain.balance.results import Results
from app.domain.balance.worksheets.stack_readings import StackReadings
from app.domain.messages import Listing, Mass, Message, msg, verbatim
from app.domain.reference.production_units import LimitUnit, allowed_g, read_production_unit

_SOLIDS = Lack("solids", msg("Enter the solids in the coatings, inks or adhesives that you used."))
_INPUT = Lack(
    Flow.I1.value, msg("This limit is a share of the input, so it needs an input above zero.")
)
_UNSETTLED = Lack(Flow.I1.value, msg("Complete or correct the figures of the balance first."))
_VEHICLES = Lack("vehicles", msg("Enter the number of vehicle bodies coated in the year."))


@dataclass(frozen=True, slots=True)
class SiteLine:
    """One balance of a site, with all that its verdict rests on."""

    balance: Balance
    results: Results
    permit: PermitLimits | None = None
    stacks: tuple[StackReadings, ...] = ()
    has_errors: bool = False
    """Its flows contradict one another, and no waiver says that they are right."""

    @property
    def is_idle(self) -> bool:
        return self.results.input_g == 0 and not self.results.emissions_g

    @property
    def may_have_waste_gas(self) -> bool:
        return not self.is_idle and self.balance.flows_g.get(Flow.O1) != 0

    @property
    def name(self) -> Message:
        return line_name(self.balance.installation)


def line_name(installation: str) -> Message:
    return verbatim(installation) if installation else msg("the line with no name")


class Sum(NamedTuple):
    least: Fraction | int
    """What the figures that are given add up to."""
    lack: Lack | None = None
    most: Fraction | int | None = None
    """What it can be at most despite the lack, where that is known."""

    @property
    def ceiling(self) -> Fraction | int | None:
        return self.least if self.lack is None else self.most


def errors_in(lines: Sequence[SiteLine]) -> Lack | None:
    for line in lines:
        if line.has_errors:
            return _UNSETTLED if len(lines) == 1 else _in_line(line, _UNSETTLED)
    return None


def _in_line(line: SiteLine, lack: Lack) -> Lack:
    return Lack(lack.field, msg("In {line}: {reason}", line=line.name, reason=lack.reason))


def add_up(lines: Sequence[SiteLine], figure: Callable[[SiteLine], Sum]) -> Sum:
    if len(lines) == 1:
        return figure(lines[0])
    parts = [(line, figure(line)) for line in lines if not line.is_idle]
    least = sum(part.least for _, part in parts)
    lacking = next(((line, part.lack) for line, part in parts if part.lack), None)
    if lacking is None:
        return Sum(least) if parts else figure(lines[0])
    line, lack = lacking
    if not all(part.lack == lack for _, part in parts):
        lack = _in_line(line, lack)
    ceilings = [ceiling for _, part in parts if (ceiling := part.ceiling) is not None]
    return Sum(least, lack, sum(ceilings) if len(ceilings) == len(parts) else None)


def fugitive_g(line: SiteLine, *, without_residue: bool = False) -> Sum:
    balance, grams = line.balance, line.results.fugitive_g
    if grams is None:
        needed = (Flow.O4,) if balance.method is BalanceMethod.DIRECT else (Flow.O1, Flow.I1)
        if flow := _first_blank(balance, needed):
            reason = msg("Fugitive emissions are unknown while {flow} is blank.", flow=flow)
            return Sum(0, Lack(flow, reason))
        return Sum(0, _UNSETTLED)
    if without_residue:
        grams -= balance.flows_g.get(Flow.O3, 0)
    return _with_unaccounted(line, grams)


def emissions_g(line: SiteLine) -> Sum:
    balance, grams = line.balance, line.results.emissions_g
    if grams is not None:
        return _with_unaccounted(line, grams)
    needed = (Flow.O1, Flow.O4) if balance.method is BalanceMethod.DIRECT else (Flow.I1,)
    if flow := _first_blank(balance, needed):
        reason = msg("Total emissions are unknown while {flow} is blank.", flow=flow)
        return Sum(0, Lack(flow, reason))
    return Sum(0, _UNSETTLED)


def input_g(line: SiteLine) -> Sum:
    grams = line.results.input_g
    return Sum(grams) if grams and grams > 0 else Sum(0, _INPUT)


def solids_g(line: SiteLine) -> Sum:
    grams = line.balance.solids_g
    return Sum(0, _SOLIDS) if grams is None or grams < 0 else Sum(grams)


def vehicles(line: SiteLine) -> Sum:
    count = line.balance.vehicles
    return Sum(count) if count and count > 0 else Sum(0, _VEHICLES)


def allowed_at_one_g(line: SiteLine, unit: LimitUnit) -> Sum:
    """The grams that a limit of 1, in a unit of production, allows this line."""
    production, given = line.balance.production, read_production_unit(line.balance.production_unit)
    fitting = unit.production_units
    if production is not None and production > 0 and given is not None and given in fitting:
        return Sum(allowed_g(production, unit=given, limit_unit=unit))
    field = "production_unit" if production and production > 0 else "production"
    return Sum(0, Lack(field, _production_request(unit)))


@cache
def _production_request(unit: LimitUnit) -> Message:
    units = Listing(tuple(each.label for each in unit.production_units), "or")
    if unit is LimitUnit.KG_PER_KG_INK:
        return msg("Give the ink used, in {units}, as the year's production.", units=units)
    return msg(
        "The total limit is in {unit}. Give the year's production in {units}.",
        unit=unit.label,
        units=units,
    )


def _with_unaccounted(line: SiteLine, grams: int) -> Sum:
    """What a measured balance does not account for may lie in a flow that it leaves blank."""
    balance, gap_g = line.balance, line.results.closure_gap_g
    if gap_g and gap_g > 0 and balance.method is BalanceMethod.DIRECT:
        blank = tuple(flow.value for flow in FUGITIVE_OUTPUTS if flow not in balance.flows_g)
        if blank:
            reason = msg(
                "The measured flows leave {gap} unaccounted for, which could decide the verdict. "
                "Enter {flows}, with 0 where there is none.",
                gap=Mass(gap_g),
                flows=Listing(blank),
            )
            return Sum(max(grams, 0), Lack(blank[0], reason), max(grams + gap_g, 0))
    return Sum(max(grams, 0))


def _first_blank(balance: Balance, flows: tuple[Flow, ...]) -> str | None:
    return next((flow.value for flow in flows if flow not in balance.flows_g), None)
