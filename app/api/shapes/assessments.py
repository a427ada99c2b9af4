"""Balances with their results and findings: the same in a check, a draft and a revision."""

from typing import Any, Self

from app.api.shapes.base import Reply, kilograms
from app.api.shapes.figures import Figures
from app.domain.balance.balance import Route
from app.domain.balance.findings import Level
from app.domain.balance.flows import Flow
from app.domain.balance.limits.verdicts import Ground, Verdict
from app.domain.declarations.assessment import AssessedBalance, Assessment, FindingRemark
from app.formats.filings.checked_balances import finding_json, judgement_json, result_figures
from app.language.wording import Wording


class Finding(Reply):
    """An error stops a signature, a warning needs a reason, and a note needs nothing."""

    key: str
    """Names it when you give a reason. It changes with the figures behind it."""
    code: str
    """One of `/finding-codes`."""
    level: Level
    field: str
    message: str
    impact_kg: float | None
    """How far the reported emissions are from the expected ones."""
    waived: bool
    reason: str | None

    @classmethod
    def of(cls, remark: FindingRemark, wording: Wording) -> Self:
        finding = finding_json(remark.finding, wording)
        return cls(key=remark.key, waived=remark.finding.waived, reason=remark.reason, **finding)


class StackLimit(Reply):
    """A stack against the waste-gas limit, in mg of carbon a Nm³ (of compounds, for item 4)."""

    name: str
    limit: float
    mean: float | None
    verdict: Verdict


class Limit(Reply):
    """One way of meeting the Directive, or the permit."""

    route: Route
    limit: float
    actual: float
    unit: str
    met: bool
    """Of the figure, and of every stack that is listed."""


class LimitDetails(Reply):
    """What lies behind the verdict on a route."""

    route: Route
    over_kg: float | None
    """The emissions above the limit. `null` in a revision that did not record it."""
    source: str
    stacks: list[StackLimit]
    stacks_unlisted: bool
    """The route has a waste-gas limit too, which no reading is held against."""
    in_question: list[Ground]
    """The route is met, and rests on these figures, which a finding questions."""


class BatLevel(Limit, LimitDetails):
    """The upper end of a level of the BAT conclusions, or the permit's limit in its place."""


class UnjudgedLimit(Reply):
    """A route that lacks a figure."""

    route: Route
    field: str
    message: str


class SiteTotal(Reply):
    """The site's activities together, under Article 59(6)."""

    verdict: Verdict
    emissions_kg: float | None
    allowed_kg: float | None


class CheckedBalance(Reply):
    """A result that cannot be known is `null`."""

    facility_id: str | None
    year: int
    snap: str | None
    installation: str | None
    label: str
    figures: Figures
    worked_flows: list[Flow]
    """Those that come from a worksheet, which is filled in the portal."""
    consumption_kg: float | None
    """I1 − O8."""
    input_kg: float | None
    """I1 + I2."""
    emissions_kg: float | None
    fugitive_kg: float | None
    fugitive_pct: float | None
    reduction_factor: float | None
    """(O6 + O8) / I1."""
    verdict: Verdict | None
    """Under the strictest rule known to apply. `null` where none does, or none was recorded."""
    in_question: list[Ground]
    """What is met rests on these figures, which a finding questions."""
    limits: list[Limit]
    """Those of Annex VII or the permit, for all the site's lines of this activity together."""
    limit_details: list[LimitDetails]
    limits_not_judged: list[UnjudgedLimit]
    site_total: SiteTotal | None
    bat_levels: list[BatLevel]
    """For a large plant."""
    bat_levels_not_judged: list[UnjudgedLimit]
    findings: list[Finding]


class Assessed(Reply):
    facility_id: str | None
    year: int
    emissions_kg: float | None
    """`null` while a balance's are unknown, and for a nil return."""
    nil_reason: str | None
    """Set for a nil return."""
    balances: list[CheckedBalance]
    findings: list[Finding]
    """Those about the declaration as a whole."""


def assessed_values(
    assessment: Assessment, wording: Wording, *, facility_id: str | None, year: int
) -> dict[str, Any]:
    """The fields of `Assessed`."""
    whose = {"facility_id": facility_id, "year": year}
    return whose | {
        "emissions_kg": kilograms(assessment.emissions_g),
        "nil_reason": assessment.nil_reason,
        "balances": [whose | _balance_values(each, wording) for each in assessment.balances],
        "findings": [Finding.of(remark, wording) for remark in assessment.remarks],
    }


def _balance_values(assessed: AssessedBalance, wording: Wording) -> dict[str, Any]:
    return {
        "snap": assessed.balance.snap,
        "installation": assessed.balance.installation or None,
        "label": wording.text(assessed.label),
        "figures": Figures.of(assessed.balance),
        "worked_flows": list(assessed.worked.flows) if assessed.worksheets else [],
        **result_figures(assessed.results),
        **judgement_json(assessed.judgement, wording),
        "findings": [Finding.of(remark, wording) for remark in assessed.remarks],
    }
