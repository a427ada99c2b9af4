"""Each stack's concentrations, for judging them against a waste-gas limit."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from app.domain.balance.worksheets.mix import Mix, mix_of, work_mixes
from app.domain.balance.worksheets.rows import Abatement, Process, Stack, Worksheets
from app.domain.balance.worksheets.runs import counted_runs, runs_by_stack
from app.domain.balance.worksheets.stacks import work_stacks
from app.domain.balance.worksheets.working import RowEntry, entries


@dataclass(frozen=True, slots=True, kw_only=True)
class StackReadings:
    name: str
    sheet: str
    row: int
    """Its first, from 1."""
    serves: Process | None
    grams: int | None
    """The solvent that left by it, without any bypass."""
    run_count: int
    carbon_mg_nm3: tuple[Decimal, ...]
    """Fewer than `run_count` when a reading is blank, or cannot be converted for want of a mix."""
    solvent_mg_nm3: tuple[Decimal, ...]
    """The same readings, as the mass of the compounds."""
    measured: "StackReadings | None" = None
    """Where some readings are only limits of detection, the others alone."""


def stack_readings(worksheets: Worksheets) -> tuple[StackReadings, ...]:
    """With no stack listed, the outlet readings of the treatment units stand for them."""
    mixes = work_mixes(entries("mix", worksheets.mix), sources=worksheets.gas_sources)
    sheet, stacks = "stacks", entries("stacks", worksheets.stacks)
    if not stacks:
        sheet, stacks = "abatement", entries("stacks", tuple(map(_outlet, worksheets.abatement)))
    outlets = work_stacks(stacks, mixes)
    return tuple(
        _readings(counted_runs(runs), mix_of(runs[0].row.name, mixes), sheet, outlets[name].grams)
        for name, runs in runs_by_stack(stacks).items()
    )


def _outlet(unit: Abatement) -> Stack:
    if unit.outlet_mg_nm3 is None:
        return Stack()
    return Stack(
        name=unit.name,
        concentration_mg_nm3=unit.outlet_mg_nm3,
        reading=unit.reading,
        flow_nm3_h=unit.flow_nm3_h,
        hours=unit.hours,
    )


def _if_measured(entry: RowEntry[Stack]) -> RowEntry[Stack]:
    if not entry.row.bound:
        return entry
    return replace(entry, row=replace(entry.row, concentration_mg_nm3=None, bound=None))


def _readings(
    runs: Sequence[RowEntry[Stack]], mix: Mix | None, sheet: str, grams: int | None
) -> StackReadings:
    fraction = mix.carbon_fraction if mix else None
    measured = None
    if any(entry.row.bound for entry in runs):
        measured = _readings(list(map(_if_measured, runs)), mix, sheet, grams)
    carbon, solvent = [], []
    for row in (entry.row for entry in runs):
        mg_nm3 = row.concentration_mg_nm3
        if mg_nm3 is None or not mg_nm3.is_finite() or mg_nm3 < 0:
            continue
        if row.reading == "carbon":
            carbon.append(mg_nm3)
            solvent += [mg_nm3 / fraction] if fraction else []
        elif row.reading == "solvent":
            solvent.append(mg_nm3)
            carbon += [mg_nm3 * fraction] if fraction else []
    return StackReadings(
        name=runs[0].row.name,
        row=runs[0].number,
        serves=next((entry.row.serves for entry in runs if entry.row.serves), None),
        sheet=sheet,
        grams=grams,
        run_count=len(runs),
        carbon_mg_nm3=tuple(carbon),
        solvent_mg_nm3=tuple(solvent),
        measured=measured,
    )
