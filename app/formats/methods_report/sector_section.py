"""One sector's part of the printed report, as translated and formatted text."""

import math
from collections.abc import Iterator

from app.domain.inventory.phrases import shortlist
from app.domain.inventory.plan import Method
from app.domain.inventory.results import SectorResult, Total, interval_ends_t, unstated_parts
from app.domain.inventory.working import StepRole
from app.domain.messages import Message, Param, Percent, msg, plural
from app.domain.quantities import GRAMS_PER_TONNE
from app.domain.reference.pollutants import NMVOC, pollutants
from app.formats.documents.blocks import (
    Block,
    Callout,
    Chart,
    Facts,
    Heading,
    Paragraph,
    Table,
    Together,
)
from app.formats.figures.waterfall import waterfall
from app.formats.inventory.figures import step_bars
from app.formats.inventory.stored_messages import named_steps
from app.formats.methods_report.content import (
    method_name,
    reservations,
    sources,
    status,
)
from app.language.units import grams_per, unit_name
from app.language.wording import NO_BREAK_SPACE, UNKNOWN, Wording

_SIGNIFICANT_DIGITS = 4


def sector_section(sector: SectorResult, wording: Wording) -> Iterator[Block]:
    yield Together(list(_account(sector, wording)))
    # Only the remaining share has enough steps to be worth a drawing.
    if sector.method == Method.REMAINING_SHARE and sector.emissions_t is not None:
        title = msg("From national solvent use to emissions")
        rows = step_bars(named_steps(sector.steps))
        if figure := waterfall(rows, wording, title=title, unit="t"):
            yield Chart(figure)


def _account(sector: SectorResult, wording: Wording) -> Iterator[Block]:
    text = wording.text
    yield Heading(f"{sector.snap or ''} {text(sector.label)}".strip(), 2)
    if sector.note and sector.note not in sector.missing:
        yield Paragraph(text(sector.note))
    yield Facts([(text(name), text(value)) for name, value in _facts(sector, wording) if value])
    if lines := reservations(sector, wording):
        yield Callout(lines)
    if steps := named_steps(sector.steps):
        cited = [text(msg("Sources")), *(f"• {each}" for each in sources(steps, wording))]
        yield Table(
            headers=["", text(msg("Working")), text(msg("Value")), text(msg("Unit"))],
            rows=[
                [
                    step.role.sign,
                    text(step.label),
                    _amount(step.value, wording),
                    unit_name(wording, step.unit),
                ]
                for step in steps
            ],
            widths=(1, 16, 4, 7),
            numeric=(2,),
            note="\n".join(cited) if len(cited) > 1 else "",
            has_total=sector.emissions_t is not None,
            # A step that only explains the next one is greyed, so that the others read as a sum.
            muted_rows=[n for n, step in enumerate(steps) if step.role is StepRole.DETAIL],
        )


def in_tonnes(amount_t: float | None, wording: Wording) -> str:
    return wording.number(amount_t, 1, fixed=True)


def shown_tonnes(figure: SectorResult | Total, wording: Wording) -> str:
    if figure.notation is not None:
        return figure.notation.value
    return in_tonnes(figure.emissions_t, wording)


def interval_text(figure: SectorResult | Total, wording: Wording) -> str:
    """In tonnes, with a star where it leaves out parts that have no stated uncertainty."""
    if not (ends_t := interval_ends_t(figure)):
        return wording.text(msg("not stated")) if figure.interval else UNKNOWN
    low, high = (in_tonnes(end, wording) for end in ends_t)
    star = "*" if unstated_parts(figure) else ""
    return wording.text(msg("{low} to {high}", low=low, high=high)) + star


def _facts(sector: SectorResult, wording: Wording) -> Iterator[tuple[Param, Param | None]]:
    yield msg("Method"), method_name(sector)
    if sector.emissions_t is None:
        yield (
            NMVOC,
            msg("{status} ({key})", status=status(sector), key=shown_tonnes(sector, wording)),
        )
    else:
        emissions = _amount(sector.emissions_t, wording, "t")
        yield NMVOC, emissions if sector.complete else msg("{name} (incomplete)", name=emissions)
        yield msg("Status"), status(sector) if sector.marks else None
        yield msg("95 % interval (t)"), interval_text(sector, wording).removesuffix("*")
    if interval_text(sector, wording).endswith("*"):
        parts = [wording.text(part) for part in unstated_parts(sector)]
        yield msg("No uncertainty stated for"), shortlist(parts, 5)
    activity_unit = unit_name(wording, sector.activity_unit)
    factor_unit = grams_per(wording, sector.activity_unit)
    if sector.activity is not None:
        yield msg("Activity"), _amount(sector.activity, wording, activity_unit)
    if sector.implied_factor_g is not None:
        yield msg("Implied factor"), _amount(sector.implied_factor_g, wording, factor_unit)
    if span := sector.guidebook_range:
        low, high = _amount(span.lower_g, wording), _amount(span.upper_g, wording, factor_unit)
        yield msg("The Guidebook's interval"), msg("{low} to {high}", low=low, high=high)
    if sector.facilities:
        yield msg("Coverage"), _coverage(sector)
    if test := sector.back_test:
        yield (
            msg("Back-test"),
            msg(
                "For the smallest third of the sites, the method gives {estimated}. "
                "They reported {reported}.",
                estimated=_amount(test.estimated_t, wording, "t"),
                reported=_amount(test.reported_t, wording, "t"),
            ),
        )
    for name, amount_t in sector.pollutants_t.items():
        if name != NMVOC:
            unit = pollutants()[name].unit
            amount = _amount(amount_t * GRAMS_PER_TONNE / unit.size, wording, unit.symbol)
            is_whole = sector.complete_for(name)
            yield name, amount if is_whole else msg("{name} (incomplete)", name=amount)


def _coverage(sector: SectorResult) -> Message:
    if sector.coverage_pct is None or not sector.complete:
        return plural("{count} site reports", "{count} sites report", sector.facilities)
    return plural(
        "{count} site reports {share} of the emissions",
        "{count} sites report {share} of the emissions",
        sector.facilities,
        share=Percent(sector.coverage_pct),
    )


def _amount(value: float, wording: Wording, unit: str = "") -> str:
    """A small value keeps its digits, so that a factor never reads as zero."""
    whole_digits = math.floor(math.log10(abs(value))) + 1 if value else 0
    number = wording.number(value, max(_SIGNIFICANT_DIGITS - whole_digits, 1))
    return f"{number}{NO_BREAK_SPACE}{unit}" if unit else number
