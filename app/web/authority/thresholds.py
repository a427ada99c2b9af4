"""The agency tries and saves a campaign's thresholds, and sees what came of each check."""

from dataclasses import replace
from decimal import Decimal
from itertools import groupby
from typing import Any

from fastapi import APIRouter, Response
from pydantic import create_model
from starlette.datastructures import FormData

from app.domain.checks.thresholds import THRESHOLD_SETTINGS, Thresholds, ThresholdSetting
from app.domain.errors import InputError
from app.domain.messages import msg
from app.domain.quantities import MassUnit, from_grams
from app.formats.tables.writer import Cell
from app.records.review.outcomes import check_outcomes
from app.records.review.thresholds import (
    campaign_thresholds,
    changed_settings,
    save_thresholds,
    try_thresholds,
)
from app.serving.table_downloads import TableFormat
from app.web.access import ThresholdEditor
from app.web.forms import TypedNumber
from app.web.visit import Visit

router = APIRouter(prefix="/campaigns/{year:int}")

_MOST_DECIMALS = 4
_FIELDS: dict[str, Any] = dict.fromkeys(THRESHOLD_SETTINGS, (TypedNumber, None))
ThresholdsForm = create_model("ThresholdsForm", **_FIELDS)
_HEADERS = ("year", "code", "raised", "changed", "approved_unchanged", "undecided", "corrected_t")


@router.get("/thresholds")
def show_thresholds(visit: ThresholdEditor, year: int) -> Response:
    """A trial changes nothing and may take a while, so it is a GET, which holds no lock."""
    if not THRESHOLD_SETTINGS.keys().isdisjoint(visit.request.query_params):
        visit.form = FormData([*visit.request.query_params.multi_items()])
        with visit.attempt():
            return _page(visit, year, _typed_thresholds(visit, year))
    return _page(visit, year, None)


@router.post("/thresholds")
def save_campaign_thresholds(visit: ThresholdEditor, year: int) -> Response:
    with visit.attempt():
        save_thresholds(visit.db, visit.actor, year, _typed_thresholds(visit, year))
        return visit.go_to(
            "show_thresholds",
            msg("The thresholds are saved. Drafts and the queue now follow them."),
        )
    return _page(visit, year, None)


def _page(visit: Visit, year: int, proposed: Thresholds | None) -> Response:
    current = campaign_thresholds(visit.db, visit.actor, year)
    grouped = groupby(THRESHOLD_SETTINGS.values(), key=lambda setting: setting.code)
    return visit.page(
        "authority/thresholds.html",
        year=year,
        groups=[(code, list(settings)) for code, settings in grouped],
        settings=THRESHOLD_SETTINGS,
        current={name: Decimal(getattr(current, name)) for name in THRESHOLD_SETTINGS},
        proposed=proposed,
        changed=changed_settings(current, proposed) if proposed else [],
        trial=try_thresholds(visit.db, visit.actor, year, proposed) if proposed else None,
    )


def _typed_thresholds(visit: Visit, year: int) -> Thresholds:
    """An address kept from an earlier release lacks the newer settings, which stay as they are."""
    typed = dict(visit.read(ThresholdsForm))
    values: dict[str, Any] = {}
    for name, setting in THRESHOLD_SETTINGS.items():
        if typed[name] is not None:
            values[name] = _as_setting(setting, typed[name])
        elif name in visit.form:
            raise InputError(msg("Enter a number."), field=name)
    return replace(campaign_thresholds(visit.db, visit.actor, year), **values)


def _as_setting(setting: ThresholdSetting, number: Decimal) -> int | Decimal:
    shifted = number if setting.is_whole else number.scaleb(_MOST_DECIMALS)
    if shifted != shifted.to_integral_value():
        problem = (
            msg("Enter a whole number, in digits.")
            if setting.is_whole
            else msg("Use at most {most} decimals.", most=_MOST_DECIMALS)
        )
        raise InputError(problem, field=setting.name)
    return int(number) if setting.is_whole else number


@router.get("/checks")
def show_check_outcomes(visit: ThresholdEditor, year: int) -> Response:
    outcomes = check_outcomes(visit.db, visit.actor, year)
    return visit.page("authority/outcomes.html", year=year, outcomes=outcomes)


@router.get("/checks/download")
def download_check_outcomes(
    visit: ThresholdEditor, year: int, format: TableFormat = "csv"
) -> Response:
    rows: list[list[Cell]] = [
        [
            *(year, code, each.raised, each.changed, each.unchanged, each.undecided),
            from_grams(each.corrected_g, MassUnit.TONNE),
        ]
        for code, each in check_outcomes(visit.db, visit.actor, year).ranked
    ]
    return visit.issue_rows(f"checks-{year}", _HEADERS, rows, format)
