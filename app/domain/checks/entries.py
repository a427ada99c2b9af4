"""Entries that are missing or cannot be right, whatever the other figures are."""

from collections.abc import Iterator

from app.domain.balance.balance import PRINTING_SNAP, Balance, BalanceMethod
from app.domain.balance.findings import Finding, Level
from app.domain.balance.flows import Flow
from app.domain.balance.results import Results
from app.domain.checks.context import CheckContext
from app.domain.messages import Mass, Message, Number, Param, msg
from app.domain.reference.nomenclature import snap_activities
from app.domain.reference.plant_activities import is_unlisted_printing


def entry_findings(balance: Balance, results: Results, context: CheckContext) -> Iterator[Finding]:
    yield from _activity_findings(balance)
    yield from _negative_findings(balance)
    if context.this_year and context.year > context.this_year:
        problem = msg("The year {year} has not begun. Check it.", year=context.year)
        yield Finding(code="year-not-begun", level=Level.WARNING, field="year", message=problem)
    if balance.is_totals_only:
        return
    if results.purchased_g is None:
        yield _error(
            "missing-input",
            Flow.I1.value,
            msg("I1 is blank. Enter the solvent bought and used in the year, or 0 if none was."),
        )
    if balance.method is BalanceMethod.DIRECT:
        for flow in (Flow.O1, Flow.O4):
            if flow not in balance.flows_g:
                yield _error(
                    "direct-incomplete",
                    flow.value,
                    msg(
                        "A measured balance needs both O1 and O4, and {flow} is blank. "
                        "Enter it, or choose to work out emissions by difference.",
                        flow=flow.value,
                    ),
                )


def duplicate_finding(balance: Balance) -> Finding:
    return _error(
        "duplicate-balance",
        "installation",
        msg(
            "This site already has a balance for the same year, activity and installation. "
            "Remove one, add them together, or give each installation its own name."
        ),
        *balance.key,
    )


def _activity_findings(balance: Balance) -> Iterator[Finding]:
    if balance.snap is None:
        if not balance.is_totals_only:
            yield _error(
                "unknown-activity",
                "snap",
                msg(
                    "This balance has no activity. "
                    "Choose what the plant does, or give its SNAP code, such as 060108."
                ),
            )
    elif balance.snap not in snap_activities():
        yield _error(
            "unknown-activity",
            "snap",
            msg(
                "“{snap}” is not the SNAP code of a solvent activity. "
                "Choose one from the list, such as 060108 for industrial painting.",
                snap=balance.snap,
            ),
            balance.snap,
        )
    # The inventory lists a totals-only record that it cannot place, so history may lack the item.
    elif (
        balance.snap == PRINTING_SNAP
        and balance.ied_activity is None
        and not balance.is_totals_only
        and not is_unlisted_printing(balance.snap, None, balance.ied_variant)
    ):
        yield _error(
            "unknown-activity",
            "ied_activity",
            msg(
                "Printing needs the Directive's activity. Choose 1 for heatset web offset, "
                "2 for publication rotogravure, or 3 for other rotogravure, flexography or "
                "rotary screen. For any other process, leave it blank and give the variant "
                "“other-printing”."
            ),
        )


def _negative_findings(balance: Balance) -> Iterator[Finding]:
    for flow, grams in balance.flows_g.items():
        if grams < 0:
            yield _negative(flow.value, flow.value, Mass(grams), grams)
    if (stated_g := balance.stated_emissions_g or 0) < 0:
        yield _negative("emissions", msg("total emissions"), Mass(stated_g), stated_g)
    if (solids_g := balance.solids_g or 0) < 0:
        yield _negative("solids", msg("solids"), Mass(solids_g), solids_g)
    if (production := balance.production or 0) < 0:
        yield _negative("production", msg("production"), Number(float(production)), str(production))


def _negative(field: str, name: Param, amount: Param, basis: int | str) -> Finding:
    message = msg(
        "The figure for {name} is {amount}, and a quantity cannot be below zero. "
        "Check the sign, or the subtraction that gave it.",
        name=name,
        amount=amount,
    )
    return _error("negative-quantity", field, message, basis)


def _error(code: str, field: str, message: Message, *basis: int | str | None) -> Finding:
    return Finding(code=code, level=Level.ERROR, field=field, message=message, basis=basis)
