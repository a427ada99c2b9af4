"""The table of hazardous substances (Directive 2010/75/EU, Annex VII, Part 4)."""

from collections.abc import Sequence
from decimal import Decimal

from app.domain.balance.findings import Level
from app.domain.balance.worksheets.rows import Substance
from app.domain.balance.worksheets.working import RowEntry, figure, repeats
from app.domain.messages import Listing, msg
from app.domain.reference.solvents import HazardGroup, hazard_group, hazard_groups

# Part 2 frees this item from the limit for halogenated solvents.
_DRY_CLEANING = 11


def check_substances(
    substances: Sequence[RowEntry[Substance]], ied_activity: int | None = None
) -> None:
    numbers = [_checked_cas(entry) for entry in substances]
    for entry, first in repeats(substances, numbers):
        entry.report("cas", msg("Row {first} has this number. Add the two together.", first=first))
    for entry in substances:
        _check_row(entry)
    for group in hazard_groups():
        if ied_activity == _DRY_CLEANING and not group.must_be_substituted:
            continue
        members = [e for e in substances if e.is_sound and hazard_group(e.row.statements) is group]
        _check_limit(group, members)


def _checked_cas(entry: RowEntry[Substance]) -> str:
    # Imported here so that commands which read no worksheet start without it.
    from stdnum import casrn

    if casrn.is_valid(entry.row.cas):
        return str(casrn.compact(entry.row.cas))
    if entry.row.cas:
        problem = msg(
            "“{cas}” is not a valid CAS number. Copy it again from the safety data sheet.",
            cas=entry.row.cas,
        )
        entry.report("cas", problem, code="invalid-cas")
    return ""


def _check_row(entry: RowEntry[Substance]) -> None:
    row = entry.row
    group = hazard_group(row.statements)
    if row.statements and group is None:
        listed = tuple(statement for each in hazard_groups() for statement in each.statements)
        problem = msg(
            "This table is for substances with {statements}. Add the statement, or remove the row.",
            statements=Listing(listed, "or"),
        )
        entry.report("statements", problem)
    if group and group.must_be_substituted:
        advice = msg("The Directive asks you to replace this substance as soon as possible.")
        entry.report("statements", advice, code="substitution-due", level=Level.NOTE)
    if entry.is_sound and row.used_kg is not None and (row.emitted_kg or 0) > row.used_kg:
        entry.report(
            "emitted_kg",
            msg("This is more than the {used} kg used. Check both.", used=figure(row.used_kg)),
            code="emitted-exceeds-used",
            level=Level.WARNING,
            basis=(str(row.used_kg), str(row.emitted_kg)),
        )


def _check_limit(group: HazardGroup, members: Sequence[RowEntry[Substance]]) -> None:
    """The threshold and the limit both apply to the sum of a group's substances."""
    g_h = Decimal(sum(entry.row.mass_flow_g_h or 0 for entry in members))
    mg_nm3 = Decimal(sum(entry.row.concentration_mg_nm3 or 0 for entry in members))
    if g_h >= group.applies_from_g_h and mg_nm3 > group.limit_mg_nm3:
        members[0].report(
            "concentration_mg_nm3",
            msg(
                "The {group} add up to {actual} mg/Nm³ at {flow} g/h. From {threshold} g/h the "
                "limit is {limit} mg/Nm³. Check the figures. If they are right, say why.",
                group=group.label,
                actual=figure(mg_nm3),
                flow=figure(g_h),
                threshold=group.applies_from_g_h,
                limit=group.limit_mg_nm3,
            ),
            code="substance-limit-exceeded",
            level=Level.WARNING,
            basis=(str(g_h), str(mg_nm3)),
        )
