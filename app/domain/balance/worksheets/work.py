"""Turn a balance's worksheets into flows, each with its working."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from app.domain.balance.balance import Balance, Mark
from app.domain.balance.findings import Finding, Level
from app.domain.balance.flows import Flow
from app.domain.balance.worksheets.gases import gas_lines
from app.domain.balance.worksheets.mix import Mix, work_mixes
from app.domain.balance.worksheets.products import product_lines, solids_kg
from app.domain.balance.worksheets.rows import Row, Worksheets
from app.domain.balance.worksheets.sheets import sheets
from app.domain.balance.worksheets.shipments import estimated_flows, shipment_lines
from app.domain.balance.worksheets.substances import check_substances
from app.domain.balance.worksheets.working import RowEntry, WorkedLine, entries
from app.domain.errors import InputError
from app.domain.messages import Mass, Message, plural
from app.domain.quantities import LARGEST_QUANTITY_G, TOO_LARGE, MassUnit, to_grams


@dataclass(frozen=True, slots=True, kw_only=True)
class WorkedFlow:
    grams: int | None
    """`None` while a row behind it has an error: an incomplete row is never counted as zero."""
    lines: tuple[WorkedLine, ...]
    working: Message


@dataclass(frozen=True, slots=True, kw_only=True)
class Worked:
    balance: Balance
    """With each worked flow in place of the typed one, or blank while it is unknown."""
    flows: dict[Flow, WorkedFlow] = field(default_factory=dict)
    mixes: tuple[Mix, ...] = ()
    solids_g: int | None = None
    """In the products. The balance takes it unless another figure was typed."""
    findings: tuple[Finding, ...] = ()
    """`CellAddress.of(finding.field)` gives the cell."""


def work_out(
    balance: Balance, worksheets: Worksheets, *, last_year: Worksheets | None = None
) -> Worked:
    """`last_year` is that of the year just before, whose closing stocks open this one."""
    products = entries("products", worksheets.products)
    stacks = entries("stacks", worksheets.stacks)
    abatement = entries("abatement", worksheets.abatement)
    mix = entries("mix", worksheets.mix)
    shipments = entries("shipments", worksheets.shipments)
    substances = entries("substances", worksheets.substances)

    mixes = work_mixes(mix, sources=worksheets.gas_sources)
    lines = [
        *product_lines(products, last_year.products if last_year else ()),
        *gas_lines(stacks, abatement, mixes=mixes, typed_o1_g=balance.flows_g.get(Flow.O1)),
        *shipment_lines(shipments),
    ]
    check_substances(substances, balance.ied_activity)
    solids_g = _grams(solids_kg(products))

    rows: list[RowEntry[Row]] = [*products, *stacks, *abatement, *mix, *shipments, *substances]
    findings = [finding for entry in rows for finding in entry.findings]
    named = {line.flow for line in lines}
    flows = {flow: _total(flow, lines, findings) for flow in Flow if flow in named}
    return Worked(
        balance=_with_flows(balance, flows, estimated_flows(shipments), solids_g),
        solids_g=solids_g,
        flows=flows,
        mixes=tuple(mixes.values()),
        findings=tuple(findings),
    )


def _total(flow: Flow, all_lines: Sequence[WorkedLine], findings: list[Finding]) -> WorkedFlow:
    # A shipment that names no flow could belong to any of the three.
    may_be_unnamed = flow in sheets()["shipments"].flows
    lines = tuple(
        line for line in all_lines if line.flow is flow or (may_be_unnamed and line.flow is None)
    )
    if unknown := sum(line.grams is None for line in lines):
        working = plural(
            "{flow} is unknown until {count} row is completed or corrected.",
            "{flow} is unknown until {count} rows are completed or corrected.",
            count=unknown,
            flow=flow.value,
        )
        return WorkedFlow(grams=None, lines=lines, working=working)
    grams = sum(line.grams or 0 for line in lines)
    if grams > LARGEST_QUANTITY_G:
        findings.append(
            Finding(
                code="worksheet-invalid", level=Level.ERROR, field=flow.value, message=TOO_LARGE
            )
        )
        return WorkedFlow(grams=None, lines=lines, working=TOO_LARGE)
    working = plural(
        "{flow} is {total}, from {count} row.",
        "{flow} is {total}, the sum of {count} rows.",
        count=len(lines),
        flow=flow.value,
        total=Mass(grams),
    )
    return WorkedFlow(grams=grams, lines=lines, working=working)


def _grams(kg: Decimal | None) -> int | None:
    try:
        return None if kg is None else to_grams(kg, MassUnit.KG)
    except InputError:
        return None


def _with_flows(
    balance: Balance, flows: dict[Flow, WorkedFlow], estimated: set[Flow], solids_g: int | None
) -> Balance:
    typed = {flow: grams for flow, grams in balance.flows_g.items() if flow not in flows}
    worked = {flow: each.grams for flow, each in flows.items() if each.grams is not None}
    marks = dict.fromkeys(worked, Mark.CALCULATED) | balance.marks
    marks |= dict.fromkeys(sorted(estimated & worked.keys()), Mark.ESTIMATED)
    solids_g = solids_g if balance.solids_g is None else balance.solids_g
    return replace(balance, flows_g=typed | worked, marks=marks, solids_g=solids_g)
