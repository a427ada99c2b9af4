"""When an operator is reminded to file, and in what words."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from app.domain.messages import Day, Listing, Mass, Message, Param, msg, plural

REMINDER_DAYS = (-14, -3, 1, 14)
"""Counted from a site's own deadline."""
# A reminder that a stopped portal missed is still sent this much later, and then never.
_GRACE = timedelta(days=2)
_MOST_NAMED = 10


@dataclass(frozen=True, slots=True, kw_only=True)
class Owed:
    """A site that must file and has not."""

    name: str
    deadline: date


def reminder_on(today: date, *, deadline: date) -> date | None:
    """The day of the reminder that may go out today, if there is one."""
    days = (deadline + timedelta(days=offset) for offset in REMINDER_DAYS)
    return next((day for day in days if day <= today <= day + _GRACE), None)


def opening_notice(
    owed: Sequence[Owed], *, year: int, deadline: date, consumption_g: int, emissions_g: int
) -> tuple[Message, Message]:
    """A subject and a body."""
    rule = msg(
        "Any site that consumed more than {consumption} of solvent in {year}, or emitted more "
        "than {emissions} of NMVOC, must file by {day}.",
        consumption=Mass(consumption_g, "t"),
        emissions=Mass(emissions_g, "t"),
        year=year,
        day=Day(deadline),
    )
    subject = msg("Filing for {year} is open", year=year)
    if not owed:
        return subject, rule
    return subject, msg(
        "A declaration is expected from {sites}. {rule}", sites=_named(owed), rule=rule
    )


def reminder_notice(owed: Sequence[Owed], *, year: int, today: date) -> tuple[Message, Message]:
    """A subject and a body."""
    body = msg(
        "We have no signed declaration for {year} from {sites}. A saved draft is not a filing. "
        "If a site has closed or is below the thresholds, file a nil return. A declaration is "
        "still accepted after its deadline, and is marked as late.",
        year=year,
        sites=_named(owed),
    )
    first = min(site.deadline for site in owed)
    if first < today:
        return msg("Overdue: filing for {year} was due on {day}", year=year, day=Day(first)), body
    return msg("Reminder: filing for {year} is due on {day}", year=year, day=Day(first)), body


def _named(owed: Sequence[Owed]) -> Listing:
    names: list[Param] = [
        msg("{site} (due on {day})", site=site.name, day=Day(site.deadline))
        for site in owed[:_MOST_NAMED]
    ]
    if others := len(owed[_MOST_NAMED:]):
        names.append(plural("{count} other site", "{count} other sites", others))
    return Listing(tuple(names))
