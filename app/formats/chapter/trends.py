"""Emissions over the years: a few sentences, a chart and a table."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from app.domain.inventory.chapter.told import Told
from app.domain.inventory.phrases import year_spans
from app.domain.messages import Message, msg
from app.domain.quantities import GRAMS_PER_TONNE
from app.domain.reference.pollutants import pollutants
from app.formats.chapter.figures import cell, change_pct, in_words, percent, points
from app.formats.chapter.writer import ChapterWriter, latest, years_by
from app.formats.documents.blocks import Block, Chart
from app.formats.figures.findings import STEADY_PCT, OverallMove, overall_move
from app.formats.figures.palette import category_colour
from app.formats.figures.time_series import Series, time_series
from app.language.estimates import estimate


def trend(writer: ChapterWriter, nfr: str) -> Iterator[Block]:
    wording, series = writer.wording, writer.chapter.emissions(nfr)
    told = list(trend_sentences(writer, nfr))
    yield from writer.paragraph(*told, _largest_move(writer, nfr), _margin(writer, series))
    if len(series) > 1 and (
        figure := time_series(
            [
                Series(
                    msg("NMVOC emissions"),
                    points(series),
                    msg("Margin of rounding"),
                    category_colour(nfr),
                )
            ],
            wording,
            title=chart_title(writer, nfr, series),
            unit="t",
        )
    ):
        yield Chart(figure, described(writer, figure.title, told))
    sectors = [
        by_year
        for by_year in writer.chapter.sectors(nfr).values()
        if any(each.method for each in by_year.values())
    ]
    rows = [
        [
            writer.sector_name(latest(by_year)),
            *(
                cell(wording, by_year[y].emissions if y in by_year else None)
                for y in writer.shown_years
            ),
        ]
        for by_year in (sectors if len(sectors) > 1 else ())
    ]
    total = [wording.text(msg("Total")), *(cell(wording, series[y]) for y in writer.shown_years)]
    yield from writer.table_by_year(
        msg("NMVOC emissions from {nfr} (t)", nfr=nfr),
        msg("Sector"),
        [*rows, total],
        has_total=bool(rows),
    )
    yield from _other_pollutants(writer, nfr)


def chart_title(writer: ChapterWriter, nfr: str, series: Mapping[int, Told]) -> Message:
    what = msg("NMVOC from {nfr}", nfr=nfr) if nfr else msg("NMVOC by category")
    # A title has no room for a doubt, so it rests on figures that have none.
    move = _sure_move(series)
    ends = min(series), max(series)
    if move and move.finding and (move.first, move.last) == ends and not _break(writer, nfr, *ends):
        return msg("{what}. {finding}", what=what, finding=move.finding)
    return msg("{what}, {first} to {last}", what=what, first=min(series), last=max(series))


def _sure_move(series: Mapping[int, Told]) -> OverallMove | None:
    sure = {year: told for year, told in series.items() if not told.in_doubt}
    return overall_move(points(sure), within_intervals=True)


def described(writer: ChapterWriter, title: str, sentences: list[Message]) -> str:
    where = msg("The annex on emissions has the figure of each year.")
    return " ".join((f"{title}.", *map(writer.wording.text, (*sentences, where))))


def _break(writer: ChapterWriter, nfr: str, first: int, last: int) -> Message | None:
    """An answer to the doubt does not take the step out of the series. Only a splice does."""
    found = [
        (each.year, code)
        for each in writer.chapter.years
        for code, category in each.categories.items()
        if first < each.year <= last and nfr in ("", code)
        if any(doubt.code == "method-changed" for doubt in category.doubts)
    ]
    if not found:
        return None
    return msg(
        "The method changed for {years} in {nfr}, with no splice. Part of the difference may come "
        "from that, and not from a change in emissions.",
        years=year_spans({year for year, _ in found}),
        nfr=writer.listing(sorted({code for _, code in found})),
    )


def trend_sentences(writer: ChapterWriter, nfr: str) -> Iterator[Message]:
    series = writer.chapter.emissions(nfr)
    known = [year for year, told in series.items() if told.value is not None]
    if not known:
        return
    keyed = years_by((x.key, year) for year, x in series.items() if x.key and x.counted == 0)
    for key, years in keyed.items():
        yield msg("For {years}, it is reported as {key}.", years=year_spans(years), key=key)
    wording, first, last = writer.wording, known[0], known[-1]
    was, now = series[first], series[last]
    if first == last:
        amount = in_words(wording, now)
        yield msg("NMVOC emissions were {amount} in {year}.", amount=amount, year=last)
        return
    yield msg(
        "NMVOC emissions were {was} in {first} and {now} in {last}.",
        was=in_words(wording, was),
        first=first,
        now=in_words(wording, now),
        last=last,
    )
    change = change_pct(was, now)
    if change and not change.complete:
        yield msg("As the series is incomplete, the difference may not be a change in emissions.")
        if (move := _sure_move(series)) and move.finding:
            yield msg(
                "{finding}, the first and last years that are complete and free of doubt.",
                finding=move.finding,
            )
    elif (
        change
        and (change.value is not None)
        and abs((now.value or 0) - (was.value or 0)) >= change.margin
    ):
        yield _overall(change.value)
    if unspliced := _break(writer, nfr, first, last):
        yield unspliced
    if all(series[year].complete and not series[year].in_doubt for year in known):
        peak = max(known, key=lambda year: series[year].value or 0)
        clear_t = max((x.value or 0) + x.margin for x in (was, now)) + series[peak].margin
        if (series[peak].value or 0) > 1.01 * clear_t:
            amount = in_words(wording, series[peak])
            yield msg("They were highest in {year}, at {amount}.", year=peak, amount=amount)


def _overall(change_pct: float) -> Message:
    if abs(change_pct) < STEADY_PCT:
        return msg("That is almost no change.")
    if change_pct < 0:
        return msg("That is a fall of {share}.", share=percent(-change_pct))
    return msg("That is a rise of {share}.", share=percent(change_pct))


def largest_mover(moves: Mapping[str, tuple[Told | None, Told | None]]) -> tuple[str, float] | None:
    """By name, between two years. None unless every part can be compared, and one stands out."""
    changes_t = {}
    for name, (was, now) in moves.items():
        if was is None or now is None or not (was.complete and now.complete):
            return None
        if was.counted is not None and now.counted is not None:
            changes_t[name] = now.counted - was.counted
        elif not (was.has_gap and now.has_gap):
            return None
    if len([each for each in changes_t.values() if each]) < 2:
        return None
    name = max(changes_t, key=lambda name: abs(changes_t[name]))
    blur_t = sum(each.margin for each in moves[name] if each)
    return (name, changes_t[name]) if abs(changes_t[name]) > 10 * blur_t else None


def mover_sentence(
    writer: ChapterWriter, moves: Mapping[str, tuple[Told | None, Told | None]]
) -> Message | None:
    if (found := largest_mover(moves)) is None:
        return None
    name, change_t = found
    in_doubt = any(each and each.in_doubt for each in moves[name])
    margin = sum(each.margin for each in moves[name] if each)
    amount = in_words(writer.wording, Told(value=abs(change_t), in_doubt=in_doubt, margin=margin))
    if change_t < 0:
        return msg("The largest change is a fall of {amount} in {name}.", amount=amount, name=name)
    return msg("The largest change is a rise of {amount} in {name}.", amount=amount, name=name)


def _largest_move(writer: ChapterWriter, nfr: str) -> Message | None:
    ends = writer.chapter.first.year, writer.chapter.last.year
    moves = {}
    for by_year in writer.chapter.sectors(nfr).values():
        was, now = (by_year[year].emissions if year in by_year else None for year in ends)
        moves[writer.sector_name(latest(by_year))] = was, now
    return mover_sentence(writer, moves)


def _margin(writer: ChapterWriter, series: Mapping[int, Told]) -> Message | None:
    if not (margin_t := max(told.margin for told in series.values())):
        return None
    return msg(
        "The totals for {years} are rounded to protect an operator, by at most {margin}.",
        years=writer.when(year for year, told in series.items() if told.margin),
        margin=estimate(writer.wording, margin_t),
    )


def _other_pollutants(writer: ChapterWriter, nfr: str) -> Iterator[Block]:
    by_year = {each.year: each.of(nfr).pollutants_t for each in writer.chapter.years}
    rows = []
    for name, pollutant in pollutants().items():
        if any(name in amounts for amounts in by_year.values()):
            scale = GRAMS_PER_TONNE / float(pollutant.unit.size)
            told = (by_year[year].get(name) for year in writer.shown_years)
            scaled = (x and replace(x, value=x.value and x.value * scale) for x in told)
            cells = [cell(writer.wording, each) for each in scaled]
            rows.append([f"{name}, {pollutant.unit.symbol}", *cells])
    caption = msg("Other pollutants from {nfr}", nfr=nfr)
    return writer.table_by_year(caption, msg("Pollutant"), rows)
