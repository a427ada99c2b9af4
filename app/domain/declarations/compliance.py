"""What the verdicts on a declaration's balances come to, for the site as a whole."""

from dataclasses import dataclass

from app.domain.balance.limits.deciding import DecidingReading, deciding_readings
from app.domain.balance.limits.verdicts import MET_IN_QUESTION, Verdict
from app.domain.declarations.assessment import Assessment
from app.domain.messages import Labelled, Message, msg


class Compliance(Labelled):
    """The worst first."""

    OVER = "over", msg("Over a limit")
    UNDECIDED = "undecided", msg("Limits not judged")
    IN_QUESTION = "in-question", MET_IN_QUESTION
    """What was judged is met, on a figure that a finding questions."""
    WITHIN_IN_PART = "within-in-part", msg("Within the limits judged")
    """What was judged is met, but an activity or its waste gas has no verdict."""
    WITHIN = "within", msg("Within its limits")
    NO_VERDICT = "no-verdict", msg("No verdict on limits")

    def sentence(self, *, site: str, year: int) -> Message:
        return Message(_SENTENCES[self].text, {"site": site, "year": year})


_SENTENCES = {
    Compliance.OVER: msg("{site} was over a limit in {year}."),
    Compliance.UNDECIDED: msg("The limits of {site} could not be judged for {year}."),
    Compliance.IN_QUESTION: msg(
        "In {year}, {site} met the limits that were judged, but on figures in question."
    ),
    Compliance.WITHIN_IN_PART: msg("In {year}, {site} was within the limits that were judged."),
    Compliance.WITHIN: msg("{site} was within its limits in {year}."),
    Compliance.NO_VERDICT: msg("{site} has no verdict on limits for {year}."),
}
_WITHIN = (Compliance.IN_QUESTION, Compliance.WITHIN_IN_PART, Compliance.WITHIN)
_OF_VERDICT = {
    Verdict.NOT_MET: Compliance.OVER,
    Verdict.NOT_JUDGED: Compliance.UNDECIDED,
    Verdict.MET: Compliance.WITHIN,
}


@dataclass(frozen=True, slots=True)
class SiteVerdict:
    compliance: Compliance
    activity: Message | None = None
    """The one that decides. The summary and the reading are its own."""
    summary: Message | None = None
    reading: DecidingReading | None = None

    @property
    def concern(self) -> tuple[int, float]:
        """Lowest for the one to look at first."""
        fullness = self.reading.fullness if self.reading else -1
        return list(Compliance).index(self.compliance), -fullness

    def overruled(self, is_over_today: bool) -> "SiteVerdict":
        """A stored "within" is not repeated once a later permit is known to be exceeded."""
        is_overruled = is_over_today and self.compliance in _WITHIN
        return SiteVerdict(Compliance.OVER) if is_overruled else self


def site_verdict(assessment: Assessment) -> SiteVerdict:
    judged = []
    is_partial = False
    for each in assessment.balances:
        standing = each.standing
        if standing.verdict is None:
            is_partial = True
            continue
        readings = deciding_readings(each.judgement, each.balance.route)
        compliance = _OF_VERDICT[standing.verdict]
        if compliance is Compliance.WITHIN and standing.in_question:
            compliance = Compliance.IN_QUESTION
        elif compliance is Compliance.WITHIN and any(x.stacks_unlisted for x in readings):
            compliance = Compliance.WITHIN_IN_PART
        reading = max(readings, key=lambda x: x.fullness, default=None)
        judged.append(SiteVerdict(compliance, each.label, standing.summary, reading))
    worst = min(judged, key=lambda x: x.concern, default=SiteVerdict(Compliance.NO_VERDICT))
    if is_partial and worst.compliance is Compliance.WITHIN:
        return SiteVerdict(Compliance.WITHIN_IN_PART, worst.activity, worst.summary, worst.reading)
    return worst
