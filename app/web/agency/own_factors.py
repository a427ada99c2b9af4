"""The agency adds, uploads, corrects and removes factors of its own."""

import re
from dataclasses import asdict
from decimal import Decimal
from typing import Annotated

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.errors import InputError
from app.domain.messages import msg, plural
from app.domain.reference.library import published_library
from app.domain.reference.own_factors import FactorEntry, entry_of
from app.domain.reference.pollutants import NMVOC
from app.domain.reference.source_intervals import FactorSources, IntervalRule, figures_from
from app.formats.inventory.own_factors import listed, read_own_factors
from app.formats.numbers import read_typed_number
from app.language.catalogue import Language
from app.records.errors import NotFoundError
from app.records.inventories.factors import add_factors, find_factor, remove_factor, replace_factor
from app.records.inventories.library import list_own_factors
from app.serving.refusals import too_long
from app.web.access import Compiler
from app.web.agency.layout import code_choices
from app.web.forms import LONGEST_TEXT, Line, Text, TypedNumber, Year, reader
from app.web.paging import PageNumber, page_of_list
from app.web.uploads import finish_upload, keep_upload, read_upload

router = APIRouter(prefix="/factors/own")


def _typed_values(text: str, language: Language) -> tuple[Decimal, ...]:
    if len(text) > LONGEST_TEXT:
        raise InputError(too_long(LONGEST_TEXT))
    parts = listed(text)
    if len(parts) == 1 and _may_be_several(parts[0], language):
        raise InputError(msg("Put a semicolon between two values, and group no thousands."))
    values = (read_typed_number(part, language) for part in parts)
    return tuple(value for value in values if value is not None)


def _may_be_several(text: str, language: Language) -> bool:
    """As “10, 12, 14”, or “120,140” where the comma is not the decimal mark."""
    figures = re.split(r"[,\s]+", text)
    if len(figures) == 1 or not all(each[:1].isdecimal() for each in figures):
        return False
    try:
        return str(read_typed_number(text, language)) == "".join(figures)
    except InputError:
        return True


class FactorForm(BaseModel):
    id: Line
    technology: Text | None = None
    snap: Line | None = None
    nfr: Line | None = None
    pollutant: Line = NMVOC
    value: TypedNumber | None = None
    unit: Line
    lower: TypedNumber | None = None
    upper: TypedNumber | None = None
    first_year: Year
    last_year: Year | None = None
    source: Text
    note: Text | None = None


class SourcesForm(BaseModel):
    source_values: Annotated[tuple[Decimal, ...], reader(_typed_values)] = ()
    interval_rule: IntervalRule | None = None
    judged_factor: TypedNumber | None = None
    standard_error: TypedNumber | None = None


@router.get("")
def show_own_factors(visit: Compiler, page: PageNumber = 1) -> Response:
    rows = page_of_list(list_own_factors(visit.db), page)
    return visit.page(
        "agency/own_factors.html",
        page=rows,
        factors=[row.entry.factor() for row in rows.items],
        kept=keep_upload(visit),
    )


@router.post("")
def upload_own_factors(visit: Compiler) -> Response:
    """The preview adds them too, and undoes it, so that it refuses whatever saving would."""
    with visit.attempt():
        upload = read_upload(visit)
        table = read_own_factors(
            upload.content,
            upload.name,
            library=published_library(),
            choices=upload.choices,
        )
        added = add_factors(visit.db, visit.actor, map(entry_of, table.rows))
        if not visit.typed("confirmed"):
            visit.db.rollback()
            return visit.page(
                "agency/own_factors_preview.html", read=table, added=added, kept=keep_upload(visit)
            )
        finish_upload(visit)
        return visit.go_to(
            "show_own_factors",
            plural("{count} factor is added.", "{count} factors are added.", added),
        )
    return show_own_factors(visit)


@router.get("/{row_id:int}")
def show_own_factor(visit: Compiler, row_id: int) -> Response:
    """0 is a new factor. After a refusal, what was typed outlives a factor that is gone."""
    row = find_factor(visit.db, row_id)
    if row is None and row_id and not visit.refusal:
        raise NotFoundError
    return visit.page(
        "agency/own_factor.html",
        row_id=row.id if row else 0,
        entry=_as_typed(row.entry) if row else {"pollutant": NMVOC},
        codes=code_choices(),
    )


@router.post("/{row_id:int}")
def save_own_factor(visit: Compiler, row_id: int) -> Response:
    with visit.attempt():
        entry = _entry(visit.read(FactorForm), visit.read(SourcesForm))
        if row_id:
            replace_factor(visit.db, visit.actor, row_id, entry)
        else:
            add_factors(visit.db, visit.actor, [entry])
        return visit.go_to(
            "show_own_factors",
            msg("The factor is saved. A plan uses it by naming {id}.", id=entry.factor().id),
        )
    return show_own_factor(visit, row_id)


@router.post("/{row_id:int}/remove")
def discard_own_factor(visit: Compiler, row_id: int) -> Response:
    with visit.attempt():
        remove_factor(visit.db, visit.actor, row_id)
        return visit.go_to("show_own_factors", msg("The factor is removed."))
    return show_own_factor(visit, row_id)


def _entry(form: FactorForm, given: SourcesForm) -> FactorEntry:
    sources = FactorSources(
        values=given.source_values,
        rule=given.interval_rule,
        judged_factor=given.judged_factor,
        standard_error=given.standard_error,
    )
    figures = figures_from(
        sources, value=form.value, lower=form.lower, upper=form.upper, unit=form.unit
    )
    return FactorEntry(factor_id=form.id, **form.model_dump(exclude={"id"}) | figures._asdict())


def _as_typed(entry: FactorEntry) -> dict[str, object]:
    """What was derived is left blank, to be derived again."""
    derived = ("value", "lower", "upper") if entry.sources else ()
    return asdict(entry) | dict.fromkeys(derived)
