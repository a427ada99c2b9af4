"""What has changed since the previous submission, year by year and by cause."""

from collections.abc import Iterator, Sequence

from app.domain.inventory.chapter.recalculations import ToldRecalculation
from app.domain.inventory.chapter.told import Told
from app.domain.inventory.methods.table import METHODS
from app.domain.inventory.phrases import year_spans
from app.domain.inventory.plan import Method
from app.domain.inventory.recalculation.results import Cause, MethodChange, cause_label
from app.domain.inventory.results import Notation
from app.domain.messages import Day, Message, Param, msg
from app.formats.chapter.figures import cell, in_words, number, percent, percent_cell, signed
from app.formats.chapter.writer import ChapterWriter, years_by
from app.formats.documents.blocks import Block
from app.language.wording import NO_BREAK_SPACE


def recalculations(writer: ChapterWriter, nfr: str) -> Iterator[Block]:
    chapter = writer.chapter
    previous, found = chapter.previous, chapter.recalculations.get(nfr, ())
    if previous is None:
        yield from writer.paragraph(msg("There is no earlier submission to compare with."))
        return
    of_nmvoc = [each for each in found if each.parts_t or not _same_standing(each)]
    sentences = [] if nfr else list(_scope(writer))
    if of_nmvoc:
        years = year_spans(each.year for each in of_nmvoc)
        sentences.append(msg("NMVOC has been recalculated for {years}.", years=years))
        sentences += _largest(writer, of_nmvoc)
    else:
        sentences.append(msg("No NMVOC figure has changed since the previous submission."))
    if mended := [x.year for x in of_nmvoc if x.after.complete and not x.before.complete]:
        sentences.append(
            msg("For {years}, the earlier figure was incomplete.", years=year_spans(mended))
        )
    if any(each.changes_coverage for each in found):
        sentences.append(
            msg(
                "For {years}, part of the difference comes from sectors that only one of the two "
                "submissions estimates, and is not a change in emissions.",
                years=year_spans(each.year for each in found if each.changes_coverage),
            )
        )
    if others := [each for each in found if each.pollutants]:
        sentences.append(
            msg(
                "The figures of {pollutants} have changed for {years}.",
                pollutants=writer.listing(name for each in others for name in each.pollutants),
                years=year_spans(each.year for each in others),
            )
        )
    yield from writer.paragraph(*sentences, *(_details(writer, found) if nfr else ()))
    yield from writer.table(
        msg("Recalculations of NMVOC from {nfr} (t)", nfr=nfr)
        if nfr
        else msg("Recalculations of NMVOC from all categories (t)"),
        [
            msg("Year"),
            msg("Previously"),
            msg("Recalculated"),
            msg("Difference"),
            "%",
            msg("By cause"),
        ],
        [_row(writer, each) for each in of_nmvoc],
        widths=(1.2, 2.3, 2.3, 2, 1.9, 7.3),
        numeric=(1, 2, 3, 4),
        notes=[
            msg("Where a protected figure moved, the amounts are rounded, and may not add up.")
            if any(each.change.margin for each in of_nmvoc)
            else None
        ],
    )


def _same_standing(told: ToldRecalculation) -> bool:
    was, now = told.before, told.after
    return (was.complete, was.key) == (now.complete, now.key)


def _scope(writer: ChapterWriter) -> Iterator[Message]:
    chapter = writer.chapter
    if previous := chapter.previous:
        yield msg(
            "The figures are compared with the submission “{name}”, frozen on {day}.",
            name=previous.name,
            day=Day(previous.frozen_at),
        )
        if new := [year for year in chapter.submission.years if year not in previous.years]:
            yield msg("That submission did not cover {years}.", years=year_spans(new))


def _largest(writer: ChapterWriter, found: Sequence[ToldRecalculation]) -> Iterator[Message]:
    if any(each.change.value is None for each in found):
        return
    largest = max(found, key=lambda each: abs(each.change.value or 0))
    if not (change_t := largest.change.value) or not (share := _share(largest)):
        return
    size = Told(
        value=abs(change_t),
        margin=largest.change.margin,
        complete=largest.after.complete,
        in_doubt=largest.change.in_doubt,
    )
    values: dict[str, Param] = {
        "year": largest.year,
        "amount": in_words(writer.wording, size),
        "share": _percent(writer, abs(share.value or 0)),
    }
    if len(found) == 1 and change_t > 0:
        yield msg("It is higher by {amount}, or {share}.", **values)
    elif len(found) == 1:
        yield msg("It is lower by {amount}, or {share}.", **values)
    elif change_t > 0:
        yield msg("The largest revision raises {year} by {amount}, or {share}.", **values)
    else:
        yield msg("The largest revision lowers {year} by {amount}, or {share}.", **values)


def _percent(writer: ChapterWriter, size_pct: float) -> Param:
    least = writer.wording.percent(0.1)
    return percent(size_pct) if size_pct >= 0.05 else msg("under {amount}", amount=least)


def _share(told: ToldRecalculation) -> Told | None:
    if told.change.value is None or not told.before.value:
        return None
    return Told(value=100 * told.change.value / told.before.value, margin=told.change.margin)


def _row(writer: ChapterWriter, told: ToldRecalculation) -> list[Param]:
    wording, change = writer.wording, told.change
    causes = [
        f"{wording.text(cause_label(cause, same_year=True))} {_amount(writer, part_t, told)}"
        for cause, part_t in told.parts_t.items()
    ]
    is_blurred = change.margin and not change.value
    return [
        told.year,
        cell(wording, told.before),
        cell(wording, told.after),
        cell(wording, change, text=signed(number(wording, change.value), change.value or 0)),
        percent_cell(wording, None if is_blurred else _share(told)),
        "\n".join(causes) or msg("Only its completeness or its notation key"),
    ]


def _amount(writer: ChapterWriter, part_t: float | None, told: ToldRecalculation) -> str:
    wording = writer.wording
    if part_t is None:
        return wording.text(msg("(amount confidential)"))
    if told.change.margin and not part_t:
        return wording.text(msg("(within the rounding)"))
    return f"{signed(number(wording, part_t), part_t)}{NO_BREAK_SPACE}t"


def _details(writer: ChapterWriter, found: Sequence[ToldRecalculation]) -> Iterator[Message]:
    text = writer.wording.text
    values = years_by(((c, text(label)), x.year) for x in found for c, label in x.values)
    alike: dict[tuple[Cause, str], list[str]] = {}
    for (cause, label), years in values.items():
        alike.setdefault((cause, text(year_spans(years))), []).append(label)
    for (cause, when), labels in alike.items():
        names = writer.listing(labels)
        if cause is Cause.STATISTICS:
            yield msg("Statistics revised for {years}: {names}.", years=when, names=names)
        else:
            yield msg("Factors revised for {years}: {names}.", years=when, names=names)
    methods = years_by((text(_method_change(m)), x.year) for x in found for m in x.methods)
    for change, years in methods.items():
        yield msg("For {years}, {change}.", years=year_spans(years), change=change)


def _method_change(change: MethodChange) -> Message:
    def way(each: Method | Notation | None) -> Param:
        return METHODS[each].label if isinstance(each, Method) else each or Notation.NOT_ESTIMATED

    if change.before == change.after:
        return msg("{sector} keeps its method, with other settings", sector=change.label)
    return msg(
        "{sector} has moved from “{before}” to “{after}”",
        sector=change.label,
        before=way(change.before),
        after=way(change.after),
    )
