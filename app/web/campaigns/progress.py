"""How a campaign is going, in a sentence and a picture."""

from datetime import date
from functools import partial

from app.domain.campaigns.progress import AreaProgress, SiteTally, Standing
from app.domain.messages import Day, Message, Number, msg, plural
from app.formats.figures.bars import Bar, bars
from app.formats.figures.figure import COLUMN_WIDTH, Figure
from app.language.estimates import share
from app.language.wording import Wording
from app.web.kept import kept
from app.web.sorting import Sortable

Total = dict[Standing, SiteTally]

_STEPS = (
    *(Standing.APPROVED, Standing.SUBMITTED, Standing.RETURNED),
    *(Standing.DRAFT, Standing.NOT_STARTED),
)


def _sites(standing: Standing, area: AreaProgress) -> int:
    return area.tallies[standing].sites


AREA_COLUMNS = Sortable(
    words={"name": "name"}, figures={each.value: partial(_sites, each) for each in Standing}
)


def progress_sentences(total: Total, *, year: int, deadline: date, today: date) -> list[Message]:
    """A returned or reopened declaration is with its operator again, so it is not counted as in."""
    expected, missing = total[Standing.EXPECTED].sites, total[Standing.MISSING].sites
    if not expected:
        return [msg("No site is expected to file for {year} yet.", year=year)]
    filed = total[Standing.SUBMITTED].sites + total[Standing.APPROVED].sites
    said = [
        plural(
            "Campaign {year}: {filed} of {count} expected declaration is submitted or approved.",
            "Campaign {year}: {filed} of {count} expected declarations are submitted or approved.",
            count=expected,
            year=year,
            filed=Number(filed),
        )
    ]
    if today > deadline:
        said.append(msg("The deadline was {day}.", day=Day(deadline)))
    elif days := (deadline - today).days:
        said.append(
            plural(
                "The deadline is in {count} day.", "The deadline is in {count} days.", count=days
            )
        )
    else:
        said.append(msg("The deadline is today."))
    if missing:
        said.append(plural("{count} site is missing.", "{count} sites are missing.", count=missing))
    return said


def progress_chart(total: Total, wording: Wording) -> Figure | None:
    if not (expected := total[Standing.EXPECTED].sites):
        return None
    return kept(_steps_chart, wording, expected, tuple(total[step].sites for step in _STEPS))


def _steps_chart(wording: Wording, expected: int, sites: tuple[int, ...]) -> Figure | None:
    by_step = dict(zip(_STEPS, sites, strict=True))
    approved = share(wording, by_step[Standing.APPROVED], expected)
    return bars(
        [Bar(step.label, [count]) for step, count in by_step.items()],
        wording,
        title=msg("{share} of the expected declarations are approved", share=approved),
        label_header=msg("State"),
        width=COLUMN_WIDTH,
    )
