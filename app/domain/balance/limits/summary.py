"""One verdict for a balance, from those on its routes, on the site's total and on BAT levels."""

from collections.abc import Sequence
from dataclasses import replace

from app.domain.balance.balance import Route
from app.domain.balance.limits.verdicts import (
    Ground,
    LimitStanding,
    Outcome,
    RouteAssessment,
    SiteTotal,
    Verdict,
    question_about,
)
from app.domain.messages import Message, msg


def verdict_on(routes: Sequence[Outcome], chosen: Route | None = None) -> Verdict:
    """Routes are alternatives: one that is met is enough, unless another was chosen."""
    best = Verdict.NOT_JUDGED
    for each in routes:
        if chosen in (None, each.route):
            if (verdict := each.verdict) is Verdict.MET:
                return verdict
            if verdict is Verdict.NOT_MET:
                best = verdict
    return best


def is_met_on_total(standing: LimitStanding) -> bool:
    return standing.site_total is not None and standing.site_total.verdict is Verdict.MET


def summarise(
    routes: Sequence[Outcome],
    bat: Sequence[Outcome],
    total: SiteTotal | None,
    *,
    chosen: Route | None,
) -> tuple[Verdict | None, Message | None]:
    """The worse of the verdicts on Annex VII and on the BAT levels, and what is said of both."""
    if not bat:
        return _annex_vii(routes, total, chosen) if routes else (None, None)
    on_bat = verdict_on(bat)
    of_bat = _with_caveat(_BAT[on_bat], _met(bat, None))
    if not routes:
        return on_bat, of_bat
    on_annex, of_annex = _annex_vii(routes, total, chosen)
    worst = min(on_annex, on_bat, key=_WORST_FIRST.index)
    return worst, msg("{first} {second}", first=of_annex, second=of_bat)


def with_substances_over(standing: LimitStanding) -> LimitStanding:
    """Part 4 holds on every route, and for each activity by itself."""
    summary = msg("The limit for hazardous substances (Annex VII, Part 4) is not met.")
    if standing.verdict is Verdict.NOT_MET and standing.summary:
        summary = msg("{first} {second}", first=standing.summary, second=summary)
    return (
        replace(standing, verdict=Verdict.NOT_MET, summary=summary)
        if standing.verdict
        else standing
    )


def with_grounds_in_question(standing: LimitStanding, grounds: tuple[Ground, ...]) -> LimitStanding:
    if not grounds or standing.summary is None:
        return standing
    summary = msg("{first} {second}", first=standing.summary, second=question_about(grounds))
    return replace(standing, summary=summary, in_question=grounds)


_WORST_FIRST = (Verdict.NOT_MET, Verdict.NOT_JUDGED, Verdict.MET)
_BAT = {
    Verdict.MET: msg("The BAT levels for large plants are met."),
    Verdict.NOT_MET: msg("The BAT levels for large plants are not met."),
    Verdict.NOT_JUDGED: msg("The BAT levels for large plants cannot be judged yet."),
}


def _annex_vii(
    routes: Sequence[Outcome], total: SiteTotal | None, chosen: Route | None
) -> tuple[Verdict, Message]:
    if met := _met(routes, chosen):
        has_permit = any(each.from_permit for each in _met(routes, None))
        sentence = msg("The permit's limit is met.") if has_permit else msg("Annex VII is met.")
        return Verdict.MET, _with_caveat(sentence, met)
    if total and total.verdict is Verdict.MET:
        return Verdict.MET, msg("Annex VII is met on the total of the site's activities.")
    verdict = verdict_on(routes, chosen)
    if verdict is Verdict.NOT_JUDGED:
        return verdict, msg("The limits cannot be judged yet.")
    if chosen:
        return verdict, msg("The route that was chosen is not met.")
    return verdict, msg("No route that can be judged is met.")


def _met(routes: Sequence[Outcome], chosen: Route | None) -> list[RouteAssessment]:
    return [
        each
        for each in routes
        if isinstance(each, RouteAssessment) and each.met and chosen in (None, each.route)
    ]


def _with_caveat(sentence: Message, met: Sequence[RouteAssessment]) -> Message:
    if not met or not all(each.stacks_unlisted for each in met):
        return sentence
    caveat = msg("That holds for the balance alone: the waste gas is not judged.")
    return msg("{first} {second}", first=sentence, second=caveat)
