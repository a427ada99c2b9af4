"""A checked balance as JSON and as a row, for the command line and the API alike."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from app.domain.balance.balance import SiteBalance
from app.domain.balance.findings import Finding, Level
from app.domain.balance.limits.verdicts import Judgement, RouteAssessment, UnjudgedRoute
from app.domain.balance.results import Results
from app.domain.checks.run import CheckedBalance
from app.domain.quantities import GRAMS_PER_KG
from app.formats.tables.writer import Cell, Sheet
from app.language.wording import ENGLISH, Wording

RESULT_KEYS = (
    "consumption_kg",
    "input_kg",
    "emissions_kg",
    "fugitive_kg",
    "fugitive_pct",
    "reduction_factor",
)


def result_figures(results: Results) -> dict[str, float | None]:
    figures = (
        _kilograms(results.consumption_g),
        _kilograms(results.input_g),
        _kilograms(results.emissions_g),
        _kilograms(results.fugitive_g),
        _number(results.fugitive_pct),
        _number(results.reduction_factor),
    )
    return dict(zip(RESULT_KEYS, figures, strict=True))


def checked_balance_json(
    checked: CheckedBalance,
    *,
    facility_id: str,
    year: int,
    wording: Wording = ENGLISH,
) -> dict[str, Any]:
    return {
        "facility_id": facility_id,
        "year": year,
        "snap": checked.balance.snap,
        "installation": checked.balance.installation or None,
        **result_figures(checked.results),
        **judgement_json(checked.judgement, wording),
        "findings": [finding_json(finding, wording) for finding in checked.findings],
    }


def judgement_json(judgement: Judgement, wording: Wording = ENGLISH) -> dict[str, Any]:
    routes, standing = judgement
    total = standing.site_total
    return {
        "verdict": standing.verdict,
        "in_question": list(standing.in_question),
        "limits": [_limit_json(each) for each in routes],
        "limit_details": [_details_json(each, wording) for each in routes],
        "limits_not_judged": [_unjudged_json(each, wording) for each in standing.unjudged],
        "site_total": total
        and {
            "verdict": total.verdict,
            "emissions_kg": _kilograms(total.emissions_g),
            "allowed_kg": _kilograms(total.allowed_g),
        },
        "bat_levels": [_limit_json(x) | _details_json(x, wording) for x in standing.bat_levels],
        "bat_levels_not_judged": [_unjudged_json(x, wording) for x in standing.bat_unjudged],
    }


def _limit_json(limit: RouteAssessment) -> dict[str, Any]:
    return {
        "route": limit.route.value,
        "limit": _number(limit.limit),
        "actual": _number(limit.actual),
        "unit": limit.unit.value,
        "met": limit.met,
    }


def _details_json(limit: RouteAssessment, wording: Wording) -> dict[str, Any]:
    return {
        "route": limit.route.value,
        "over_kg": _kilograms(limit.over_g and max(limit.over_g, 0)),
        "source": wording.text(limit.source),
        "stacks": [
            {"name": x.name, "limit": x.limit, "mean": x.mean, "verdict": x.verdict}
            for x in limit.stacks
        ],
        "stacks_unlisted": limit.stacks_unlisted,
        "in_question": list(limit.in_question),
    }


def _unjudged_json(unjudged: UnjudgedRoute, wording: Wording) -> dict[str, Any]:
    reason = wording.text(unjudged.reason)
    return {"route": unjudged.route.value, "field": unjudged.field, "message": reason}


def finding_json(finding: Finding, wording: Wording = ENGLISH) -> dict[str, Any]:
    return {
        "code": finding.code,
        "level": finding.level.value,
        "field": finding.field,
        "message": wording.text(finding.message),
        "impact_kg": _kilograms(finding.impact_g),
    }


def checked_balances_sheet(rows: Iterable[SiteBalance], checked: Iterable[CheckedBalance]) -> Sheet:
    headers = (
        *("facility_id", "year", "snap", "installation", *RESULT_KEYS),
        *("limits_met", "limits_exceeded", "errors", "warnings", "notes", "messages"),
        *("limits_not_judged", "verdict", "in_question"),
    )
    return Sheet("checks", headers, map(_line, rows, checked))


def _line(row: SiteBalance, checked: CheckedBalance) -> Sequence[Cell]:
    limits, standing = checked.judgement
    return (
        row.facility_id,
        row.year,
        row.balance.snap,
        row.balance.installation,
        *result_figures(checked.results).values(),
        " ".join(limit.route for limit in limits if limit.met),
        " ".join(limit.route for limit in limits if not limit.met),
        *(
            " ".join(finding.code for finding in checked.findings if finding.level is level)
            for level in (Level.ERROR, Level.WARNING, Level.NOTE)
        ),
        " ".join(ENGLISH.text(finding.message) for finding in checked.findings),
        " ".join(each.route for each in standing.unjudged),
        standing.verdict,
        " ".join(standing.in_question),
    )


def _kilograms(grams: int | None) -> float | None:
    """A quantity has at most 15 digits, so the float prints it exactly."""
    return None if grams is None else _number(grams / GRAMS_PER_KG)


def _number(value: Fraction | float | None) -> float | None:
    if value is None:
        return None
    number = float(value)
    return int(number) if number.is_integer() else number
