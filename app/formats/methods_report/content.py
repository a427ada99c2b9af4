"""What both forms of the report say about a figure."""

from collections.abc import Iterable
from functools import reduce

from app.domain.inventory.account import NOT_LOOKED_FOR, AbsenceState, Answer
from app.domain.inventory.methods.table import METHODS
from app.domain.inventory.plan import Method
from app.domain.inventory.results import CategoryResult, Inventory, SectorResult, Total
from app.domain.inventory.shortfalls import open_points, shortfalls, verdict_on
from app.domain.inventory.working import Basis, BasisKind, Step
from app.domain.messages import Day, Message, msg
from app.language.wording import Wording

CONFIDENTIALITY = msg(
    "This report is for the inventory agency. It can show the confidential figures of a single "
    "operator, so it is not for publication."
)
TOO_NARROW = msg("* Some parts have no stated uncertainty, so the true interval is wider.")
REVIEW_HEADERS = (msg("Kind"), msg("Place"), msg("Size (t)"), msg("Finding"), msg("Answer"))


def status(figure: SectorResult | Total) -> Message:
    """With its marks, so that “Complete” never stands alone beside a gap or a doubt."""
    marks = [mark.text for mark in figure.marks]
    if figure.notation is not None:
        marks = [figure.notation.label, *marks[0 if figure.complete else 1 :]]
    elif figure.complete and not figure.missing_pollutants:
        marks.insert(0, msg("Complete"))
    return reduce(lambda said, more: msg("{status}, {mark}", status=said, mark=more), marks)


def review_rows(
    inventory: Inventory,
) -> list[tuple[Message, str, float | None, Message, Message | str]]:
    """What is missing, in doubt or accepted: its kind, place, size, description and answer."""
    rows: list[tuple[Message, str, float | None, Message, Message | str]] = [
        (msg("Missing"), each.code, each.part.missing_t, reason, "")
        for each in shortfalls(inventory)
        for reason in each.reasons
    ]
    for doubt in inventory.doubts or ():
        kind = msg("Answered doubt") if doubt.answer else msg("Open doubt")
        answer = answer_text(doubt.answer) if doubt.answer else ""
        rows.append((kind, doubt.sector or doubt.nfr, doubt.effect_t, doubt.message, answer))
    rows += [
        (msg("Accepted gap"), each.nfr, None, gap, "")
        for each in inventory.categories
        for gap in each.gaps
    ]
    rows += [
        (
            msg("Stopped"),
            sector.key,
            each.emissions_t,
            msg(
                "{site} last filed this activity for {year}.",
                site=each.facility_id,
                year=each.last_year,
            ),
            each.reason,
        )
        for sector in inventory.sectors
        for each in sector.absences
        if each.state is AbsenceState.STOPPED
    ]
    return rows


def review_summary(inventory: Inventory) -> list[Message]:
    if inventory.doubts is None:
        return [*open_points(inventory), NOT_LOOKED_FOR]
    return verdict_on([inventory])


def answer_text(answer: Answer) -> Message:
    return msg(
        "“{reason}” ({person}, {day})", reason=answer.reason, person=answer.by, day=Day(answer.on)
    )


def method_name(sector: SectorResult) -> Message | None:
    if sector.method is None:
        return None
    label = METHODS[Method(sector.method)].label
    if sector.tier is None:
        return label
    return msg("{method} (Tier {tier})", method=label, tier=sector.tier)


def reservations(figure: SectorResult | Total, wording: Wording) -> list[str]:
    """What is missing, then the other warnings, each once."""
    remarks = figure.warnings if isinstance(figure, SectorResult | CategoryResult) else ()
    messages = (*figure.missing, *figure.gaps, *(remark.message for remark in remarks))
    return list(dict.fromkeys(map(wording.text, messages)))


def sources(steps: Iterable[Step], wording: Wording) -> list[str]:
    bases = (basis for step in steps for basis in step.rests_on)
    return list(dict.fromkeys(wording.text(_source(basis, wording)) for basis in bases))


def _source(basis: Basis, wording: Wording) -> Message:
    year = basis.year or ""
    if basis.kind is BasisKind.SITES:
        return msg("Approved balances of {sector} for {year}", sector=basis.key, year=year)
    cited = wording.text(basis.citation or "") or msg("no source given")
    if basis.kind is BasisKind.STATISTIC:
        return msg(
            "Statistic {series} for {year}: {source}", series=basis.key, year=year, source=cited
        )
    if basis.kind is BasisKind.PLAN:
        return msg("Stated in the plan: {source}", source=cited)
    if basis.kind is BasisKind.ESIG:
        return msg("The EMEP/EEA Guidebook's values for the solvent industry's sales (ESIG)")
    return msg("Factor library, {id}: {source}", id=basis.key, source=cited)
