"""Whether a method accounts for the records that are not added to it."""

from collections.abc import Iterable, Sequence

from app.domain.inventory.methods.calculation import (
    Calculation,
    MethodInputs,
    MethodOutcome,
    tonnes,
)
from app.domain.inventory.methods.table import ADDING_SITES, NEEDING_INPUT
from app.domain.inventory.phrases import shortlist
from app.domain.inventory.plan import PlanSector, prose, snaps_of
from app.domain.inventory.reported import ExcludedBalance, Exclusion
from app.domain.inventory.results import SectorResult
from app.domain.messages import Mass, Message, Param, msg, plural


def account_for_left_out(work: Calculation, outcome: MethodOutcome) -> None:
    sector, rows = work.sector, left_out_of(work.inputs, work.sector)
    if rows and (sector.method is None or sector.method in ADDING_SITES):
        work.lack(
            "left-out-uncovered",
            plural(
                "{count} record with {amount} of emissions may belong here, and is left out: "
                "{sites}. Give it its Directive activity.",
                "{count} records with {amount} of emissions may belong here, and are left out: "
                "{sites}. Give each its Directive activity.",
                len(rows),
                **_described(rows),
            ),
        )
        return
    if outcome.nmvoc is None:
        return
    # What the sites in the sums report is taken: only the rest of the estimate can cover others.
    room_t = outcome.nmvoc.value - max(tonnes(work.sums.emissions_g), outcome.site_emissions_t or 0)
    if room_t < 0:
        work.lack(
            "reported-exceeds-estimate",
            msg(
                "Sites alone report {reported}, which is more than the estimate for the whole "
                "sector. Check the statistic and the factor.",
                reported=Mass(work.sums.emissions_g, "t"),
            ),
        )
    elif tonnes(sum(row.emissions_g for row in rows)) > room_t:
        work.lack(
            "left-out-exceeds-estimate",
            msg(
                "The records left out here ({sites}) emit {amount}, which is more than the "
                "estimate leaves for them. Complete them, or check the statistic.",
                **_described(rows),
            ),
        )


def left_out_of(inputs: MethodInputs, sector: PlanSector) -> list[ExcludedBalance]:
    """The records that belong to this sector, or may."""
    snaps = snaps_of(sector)
    return [
        row
        for row in inputs.excluded
        if row.emissions_g and row.snap in snaps
        if row.why is Exclusion.NO_SUBSECTOR or sector.method in NEEDING_INPUT
    ]


def without_activity(inputs: MethodInputs) -> list[ExcludedBalance]:
    return [row for row in inputs.excluded if row.why is Exclusion.NO_ACTIVITY and row.emissions_g]


def account_for_no_activity(
    inputs: MethodInputs, sectors: Iterable[SectorResult]
) -> tuple[list[Message], list[Message]]:
    """What a sum of these sectors lacks for the records with no code, and the gap if accepted."""
    rows = without_activity(inputs)
    if not rows or not any(each.method in ADDING_SITES for each in sectors):
        return [], []
    if reason := inputs.plan.accepted_left_out_text.strip():
        return [], [msg("Records with no SNAP code, left out: {reason}", reason=prose(reason))]
    lack = plural(
        "{count} record with {amount} of emissions has no SNAP code, so it may belong here and is "
        "not counted: {sites}. Give it an activity, or accept the gap.",
        "{count} records with {amount} of emissions have no SNAP code, so they may belong here and "
        "are not counted: {sites}. Give each an activity, or accept the gap.",
        len(rows),
        **_described(rows),
    )
    return [lack], []


def _described(rows: Sequence[ExcludedBalance]) -> dict[str, Param]:
    by_size = sorted(rows, key=lambda row: -row.emissions_g)
    return {
        "amount": Mass(sum(row.emissions_g for row in rows), "t"),
        "sites": shortlist(list(dict.fromkeys(row.facility_id for row in by_size))),
    }
