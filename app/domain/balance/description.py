"""A balance as labelled lines, for whatever lists, prints or compares all that it holds."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from app.domain.balance.balance import Balance
from app.domain.balance.flows import Flow
from app.domain.balance.results import Results
from app.domain.balance.worksheets.sheets import SheetColumn, Value
from app.domain.messages import Mass, Message, Number, Param, Percent, msg
from app.domain.quantities import GRAMS_PER_KG
from app.domain.reference.bat_levels import bat_sectors
from app.domain.reference.directive import directive_activities
from app.domain.reference.production_units import read_production_unit

_DECIMALS = {"kg": 3, "%": 1, "": 3}


@dataclass(frozen=True, slots=True, kw_only=True)
class FigureLine:
    symbol: str
    label: Message
    amount: Fraction | None
    unit: Literal["kg", "%", ""] = "kg"
    is_declared: bool = False
    """Given by the operator, so that no amount means "not declared" rather than unknown."""

    @property
    def decimals(self) -> int:
        return _DECIMALS[self.unit]


@dataclass(frozen=True, slots=True)
class Detail:
    label: Message
    value: Param | None


def flow_lines(balance: Balance) -> list[FigureLine]:
    return [
        FigureLine(
            symbol=flow.value,
            label=flow.label,
            amount=_in_kg(balance.flows_g.get(flow)),
            is_declared=True,
        )
        for flow in Flow
    ]


def result_lines(results: Results) -> list[FigureLine]:
    return [
        FigureLine(symbol="C", label=msg("Consumption"), amount=_in_kg(results.consumption_g)),
        FigureLine(symbol="I", label=msg("Input"), amount=_in_kg(results.input_g)),
        emissions_line(results.emissions_g),
        FigureLine(symbol="F", label=msg("Fugitive emissions"), amount=_in_kg(results.fugitive_g)),
        FigureLine(
            symbol="F/I", label=msg("Fugitive share"), amount=results.fugitive_pct, unit="%"
        ),
        FigureLine(
            symbol="Rf", label=msg("Reduction factor"), amount=results.reduction_factor, unit=""
        ),
    ]


def emissions_line(emissions_g: int | None) -> FigureLine:
    return FigureLine(symbol="E", label=msg("Total emissions"), amount=_in_kg(emissions_g))


def details(balance: Balance) -> list[Detail]:
    """All but the flows. Every balance gives the same labels, in the same order."""
    method = msg("Totals only") if balance.is_totals_only else balance.method.label
    production = None if balance.production is None else Number(float(balance.production), 6)
    unit = read_production_unit(balance.production_unit or "")
    vehicles = None if balance.vehicles is None else Number(balance.vehicles, 0)
    sector = bat_sectors().get(balance.bat_sector or "")
    return [
        Detail(msg("SNAP code"), balance.snap),
        Detail(msg("Installation"), balance.installation or None),
        Detail(msg("Activity in the Directive"), _directive_activity(balance)),
        Detail(msg("Method"), method),
        Detail(msg("Route chosen"), balance.route.label if balance.route else None),
        Detail(msg("Existing installation"), msg("Yes") if balance.existing else None),
        Detail(msg("Stated total emissions"), _mass(balance.stated_emissions_g)),
        Detail(msg("Solids"), _mass(balance.solids_g)),
        Detail(msg("Production"), production),
        Detail(msg("Unit of production"), unit.label if unit else balance.production_unit),
        Detail(msg("Vehicle bodies coated"), vehicles),
        Detail(msg("Large plant"), _yes_or_no(balance.large_plant)),
        Detail(msg("First permitted after 2020"), _yes_or_no(balance.permitted_after_2020)),
        Detail(msg("What the plant coats"), sector.label if sector else balance.bat_sector),
    ]


def flow_quality(balance: Balance, flow: Flow) -> Param | None:
    """How a flow was obtained and how sure it is, as far as the operator says."""
    mark, uncertainty_pct = balance.marks.get(flow), balance.uncertainties_pct.get(flow)
    if uncertainty_pct is None:
        return mark.label if mark else None
    margin = msg("± {margin}", margin=Percent(float(uncertainty_pct), 6))
    return msg("{mark}, {margin}", mark=mark.label, margin=margin) if mark else margin


def cell_value(column: SheetColumn, value: Value) -> Param | None:
    """A worksheet's cell as a person reads it."""
    if isinstance(value, Decimal):
        return Number(float(value), 9)
    return next((each.label for each in column.choices if each.value == value), value or None)


def _directive_activity(balance: Balance) -> Param | None:
    activity = directive_activities().get(balance.ied_activity or 0)
    if activity is None:
        return balance.ied_activity
    named = msg("Item {item}: {activity}", item=balance.ied_activity or 0, activity=activity.label)
    if balance.ied_variant is None:
        return named
    variant = activity.variant(balance.ied_variant, snap=balance.snap)
    label = variant.label if variant else balance.ied_variant
    return msg("{activity} ({variant})", activity=named, variant=label)


def _yes_or_no(answer: bool | None) -> Message | None:
    return None if answer is None else msg("Yes") if answer else msg("No")


def _in_kg(grams: int | None) -> Fraction | None:
    return None if grams is None else Fraction(grams, GRAMS_PER_KG)


def _mass(grams: int | None) -> Mass | None:
    return None if grams is None else Mass(grams)
