"""O5 from the treatment of waste gas. Gas that bypasses it goes to O1, beside the stacks."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal

from app.domain.balance.findings import Level
from app.domain.balance.flows import Flow
from app.domain.balance.worksheets.mix import Mix
from app.domain.balance.worksheets.rows import Abatement, Stack, same_name
from app.domain.balance.worksheets.stacks import Outlet, carbon_fraction_of, gas_line, work_stacks
from app.domain.balance.worksheets.working import RowEntry, WorkedLine, figure, shared_out
from app.domain.messages import Mass, Param, Percent, msg
from app.domain.quantities import MassUnit, from_grams


def gas_lines(
    stacks: Sequence[RowEntry[Stack]],
    abatement: Sequence[RowEntry[Abatement]],
    *,
    mixes: Mapping[str, Mix],
    typed_o1_g: int | None,
) -> list[WorkedLine]:
    outlets = work_stacks(stacks, mixes)
    lines = [line for outlet in outlets.values() for line in outlet.lines]
    _check_shares(abatement, has_several_stacks=len(outlets) > 1)
    for unit in abatement:
        if unit.row.efficiency_pct is None:
            if unit.row.bypass_hours and not stacks:
                problem = msg(
                    "Bypassed solvent is added to O1. List your stacks, so that it can be."
                )
                unit.report("bypass_hours", problem)
            lines += _from_readings(unit, mixes)
        elif stacks:
            lines += _from_stack(unit, unit.row.efficiency_pct, outlets)
        else:
            lines.append(_from_typed_o1(unit, unit.row.efficiency_pct, typed_o1_g))
    # Without stacks O1 is a typed flow, which a faulty bypass must not blank.
    return [line for line in lines if stacks or line.flow is not Flow.O1]


def _from_readings(entry: RowEntry[Abatement], mixes: Mapping[str, Mix]) -> list[WorkedLine]:
    row = entry.row
    inlet, outlet = row.inlet_mg_nm3, row.outlet_mg_nm3
    for column in ("inlet_mg_nm3", "outlet_mg_nm3", "reading", "flow_nm3_h", "hours"):
        entry.need(column, msg("Fill this in, or give the efficiency instead of readings."))
    fraction = carbon_fraction_of(entry, mixes)
    _check_hours(entry, row.hours)
    if entry.is_sound and inlet is not None and outlet is not None and outlet > inlet:
        entry.report(
            "outlet_mg_nm3", msg("This is above the inlet. Check that they are not swapped.")
        )
    if not entry.is_sound or inlet is None or outlet is None:
        return _unknown(entry)
    shown = msg("({inlet} − {outlet})", inlet=figure(inlet), outlet=figure(outlet))
    lines = [gas_line(entry, Flow.O5, (inlet - outlet, shown), row.hours, fraction)]
    if row.bypass_hours:
        shown = msg("Bypass: {untreated}", untreated=figure(inlet))
        lines.append(gas_line(entry, Flow.O1, (inlet, shown), row.bypass_hours, fraction))
    return lines


def _from_stack(
    entry: RowEntry[Abatement], efficiency_pct: Decimal, outlets: Mapping[str, Outlet]
) -> list[WorkedLine]:
    row = entry.row
    _check_efficiency(entry, efficiency_pct)
    name = same_name(row.stack) or (next(iter(outlets)) if len(outlets) == 1 else None)
    if name is None or name not in outlets:
        entry.report("stack", msg("Choose its stack, from those on the sheet of stacks."))
        return _unknown(entry)
    outlet = outlets[name]
    if outlet.grams is None:
        return _unknown(entry)
    _check_hours(entry, outlet.hours)
    if entry.is_sound and row.bypass_hours and not outlet.hours:
        problem = msg(
            "Its stack never ran, so the untreated gas is unknown. Give readings instead."
        )
        entry.report("bypass_hours", problem)
    if not entry.is_sound:
        return _unknown(entry)
    if outlet.has_bounds:
        problem = msg(
            "Its stack has a reading that was too low to measure, so an efficiency gives only a "
            "guess at O5. Give the inlet and outlet readings instead, or say why it holds."
        )
        basis = (str(outlet.grams), str(efficiency_pct))
        entry.report(
            "efficiency_pct", problem, code="outlet-unmeasured", level=Level.WARNING, basis=basis
        )
    lines = [_destroyed(entry, outlet.grams, efficiency_pct)]
    if row.bypass_hours and outlet.hours:
        kg, shown = _through(row, outlet.grams)
        working = msg(
            "Bypass: {outlet} ÷ (100 % − {efficiency}) × {bypass} h ÷ {hours} h",
            outlet=shown,
            efficiency=Percent(float(efficiency_pct), 6),
            bypass=figure(row.bypass_hours),
            hours=figure(outlet.hours),
        )
        kg = kg * 100 / (100 - efficiency_pct) * row.bypass_hours / outlet.hours
        lines.append(entry.line(Flow.O1, kg, working, column="bypass_hours"))
    return lines


def _from_typed_o1(
    entry: RowEntry[Abatement], efficiency_pct: Decimal, o1_g: int | None
) -> WorkedLine:
    row = entry.row
    _check_efficiency(entry, efficiency_pct)
    _check_hours(entry, row.hours)
    if row.bypass_hours and not row.hours:
        problem = msg("Give the hours that it ran, to set against those that it was down.")
        entry.report("hours", problem, code="worksheet-incomplete")
    if o1_g is None or o1_g < 0:
        problem = msg("An efficiency is applied to O1. Enter O1, or list your stacks.")
        entry.report("efficiency_pct", problem, code="worksheet-incomplete")
    if not entry.is_sound or o1_g is None:
        return entry.unknown(Flow.O5)
    if row.share_pct is None or row.bypass_hours is None:
        question = msg(
            "What share of O1 passed through it, and how long was it down? Until you say, all of "
            "O1 is taken to have been treated all year, which gives the highest O5."
        )
        column = "share_pct" if row.share_pct is None else "bypass_hours"
        entry.report(column, question, code="treatment-assumed", level=Level.NOTE)
    if not (row.bypass_hours and row.hours):
        return _destroyed(entry, o1_g, efficiency_pct)
    # A typed O1 is the whole flow, so it holds what went untreated as well as what slipped through.
    kg, shown = _through(row, o1_g)
    removed = efficiency_pct / 100 * row.hours
    working = msg(
        "{outlet}, bypass included, × {efficiency} × {hours} h "
        "÷ ((100 % − {efficiency}) × {hours} h + {bypass} h)",
        outlet=shown,
        efficiency=Percent(float(efficiency_pct), 6),
        hours=figure(row.hours),
        bypass=figure(row.bypass_hours),
    )
    kg = kg * removed / (row.hours - removed + row.bypass_hours)
    return entry.line(Flow.O5, kg, working, column="efficiency_pct")


def _through(row: Abatement, outlet_g: int) -> tuple[Decimal, Param]:
    """The part of an outlet that came through this unit, in kg."""
    return shared_out(from_grams(outlet_g, MassUnit.KG), Mass(outlet_g), row.share_pct)


def _destroyed(entry: RowEntry[Abatement], outlet_g: int, efficiency_pct: Decimal) -> WorkedLine:
    kg, shown = _through(entry.row, outlet_g)
    working = msg(
        "{outlet} × {efficiency} ÷ (100 % − {efficiency})",
        outlet=shown,
        efficiency=Percent(float(efficiency_pct), 6),
    )
    kg = kg * efficiency_pct / (100 - efficiency_pct)
    return entry.line(Flow.O5, kg, working, column="efficiency_pct")


def _check_efficiency(entry: RowEntry[Abatement], efficiency_pct: Decimal) -> None:
    if entry.row.inlet_mg_nm3 is not None or entry.row.outlet_mg_nm3 is not None:
        entry.report("efficiency_pct", msg("Give either the readings or the efficiency, not both."))
    elif efficiency_pct == 100:
        problem = msg("Nothing can be worked out from 100 %. Give the measured efficiency.")
        entry.report("efficiency_pct", problem)
    elif entry.is_sound and 0 < efficiency_pct <= 1:
        entry.report(
            "efficiency_pct", msg("This is a percentage: for 98 %, enter 98 and not 0.98.")
        )


def _check_shares(abatement: Sequence[RowEntry[Abatement]], *, has_several_stacks: bool) -> None:
    """No gas may be claimed by two units."""
    claimed_pct: dict[str, Decimal] = defaultdict(Decimal)
    first: dict[str, int] = {}
    for entry in abatement:
        gas = same_name(entry.row.stack) if has_several_stacks else Flow.O1.value
        if entry.row.efficiency_pct is None or not gas:
            continue
        share_pct = entry.row.share_pct if entry.is_sound else None
        claimed_pct[gas] += 100 if share_pct is None else share_pct
        if first.setdefault(gas, entry.number) != entry.number and claimed_pct[gas] > 100:
            problem = msg(
                "Row {first} is worked out from the same gas. Give each its own stack or its "
                "share, or use one row with their overall efficiency.",
                first=first[gas],
            )
            entry.report("stack", problem)


def _check_hours(entry: RowEntry[Abatement], hours: Decimal | None) -> None:
    bypass = entry.row.bypass_hours
    if entry.is_sound and hours and bypass and hours + bypass > entry.sheet.column("hours").maximum:
        problem = msg("With the running time, this is more than a year. Check both figures.")
        entry.report("bypass_hours", problem)


def _unknown(entry: RowEntry[Abatement]) -> list[WorkedLine]:
    flows = (Flow.O5, Flow.O1) if entry.row.bypass_hours else (Flow.O5,)
    return [entry.unknown(flow) for flow in flows]
