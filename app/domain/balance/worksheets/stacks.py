"""O1 from the stacks: the mean mass flow of each one's runs, times its running time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from app.domain.balance.flows import Flow
from app.domain.balance.worksheets.mix import Mix, mix_of
from app.domain.balance.worksheets.other_gases import check_gases
from app.domain.balance.worksheets.rows import Abatement, Stack
from app.domain.balance.worksheets.runs import (
    check_runs,
    check_runs_in_names,
    counted_runs,
    runs_by_stack,
)
from app.domain.balance.worksheets.working import RowEntry, WorkedLine, figure
from app.domain.messages import Param, msg
from app.domain.quantities import known_sum

_MG_PER_KG = 1_000_000


@dataclass(frozen=True, slots=True)
class Outlet:
    hours: Decimal | None
    lines: tuple[WorkedLine, ...]
    has_bounds: bool = False
    """Some of its runs were too low to measure."""

    @property
    def grams(self) -> int | None:
        return known_sum([line.grams for line in self.lines])


def work_stacks(stacks: Sequence[RowEntry[Stack]], mixes: Mapping[str, Mix]) -> dict[str, Outlet]:
    """By `same_name`."""
    check_runs_in_names(stacks)
    check_gases(stacks)
    return {name: _outlet(runs, mixes) for name, runs in runs_by_stack(stacks).items()}


def carbon_fraction_of(
    entry: RowEntry[Stack | Abatement], mixes: Mapping[str, Mix]
) -> Decimal | None:
    """What to divide the row's readings by. `None` for readings in solvent."""
    if entry.row.reading != "carbon":
        return None
    mix = mix_of(entry.row.name, mixes)
    if mix is None or mix.carbon_fraction is None:
        entry.report(
            "reading",
            msg("To turn carbon into solvent, complete the sheet of solvents in the gas."),
            code="worksheet-incomplete",
        )
    return mix.carbon_fraction if mix else None


def gas_line(
    entry: RowEntry[Stack | Abatement],
    flow: Flow,
    concentration: tuple[Decimal, Param],
    hours: Decimal | None,
    carbon_fraction: Decimal | None,
    *,
    run_count: int = 1,
) -> WorkedLine:
    flow_nm3_h, (mg_nm3, shown) = entry.row.flow_nm3_h, concentration
    if flow_nm3_h is None or hours is None:
        return entry.unknown(flow)
    kg = mg_nm3 * flow_nm3_h * hours / _MG_PER_KG
    working = msg(
        "{concentration} mg/Nm³ × {flow} Nm³/h × {hours} h",
        concentration=shown,
        flow=figure(flow_nm3_h),
        hours=figure(hours),
    )
    if carbon_fraction:
        kg /= carbon_fraction
        working = msg(
            "{carbon} ÷ {fraction} carbon in the mix",
            carbon=working,
            fraction=figure(carbon_fraction),
        )
    if run_count > 1:
        kg /= run_count
        working = msg("{one_run} ÷ {runs} runs", one_run=working, runs=run_count)
    return entry.line(flow, kg, working, column="flow_nm3_h")


def _outlet(runs: Sequence[RowEntry[Stack]], mixes: Mapping[str, Mix]) -> Outlet:
    check_runs(runs)
    hours = next((x.row.hours for x in runs if x.row.hours is not None and x.is_sound), None)
    counted = {entry.number for entry in counted_runs(runs)}
    lines = []
    for entry in runs:
        fraction, mg_nm3 = carbon_fraction_of(entry, mixes), entry.row.concentration_mg_nm3
        if not entry.is_sound or mg_nm3 is None:
            lines.append(entry.unknown(Flow.O1))
        elif entry.number in counted:
            reading: tuple[Decimal, Param] = (mg_nm3, figure(mg_nm3))
            if entry.row.bound:
                reading = (mg_nm3 / 2, msg("Half of “<{limit}”", limit=figure(mg_nm3)))
            lines.append(gas_line(entry, Flow.O1, reading, hours, fraction, run_count=len(counted)))
        else:
            working = msg("This sums the runs up or gives their limit, so it is not counted")
            lines.append(entry.line(Flow.O1, Decimal(0), working, column="run"))
    return Outlet(hours, tuple(lines), any(x.row.bound for x in runs if x.number in counted))
