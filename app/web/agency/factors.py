"""Search and download the factor library."""

from collections.abc import Callable, Sequence
from enum import StrEnum
from typing import Annotated, Any

from fastapi import APIRouter, Query, Response
from pydantic import BaseModel

from app.domain.reference import search
from app.domain.reference.citations import publications
from app.domain.reference.esig import esig_corrections, esig_sectors
from app.domain.reference.library import FactorLibrary
from app.domain.reference.nomenclature import nfr_categories
from app.domain.reference.speciation import speciation_profiles
from app.formats.inventory.factor_sheets import abatement_sheet, conversion_sheet, factor_sheet
from app.formats.tables.writer import Sheet
from app.language.wording import Wording
from app.records.errors import NotFoundError
from app.records.inventories.library import factor_library
from app.serving.table_downloads import TableFormat, sheet_download
from app.web.access import Compiler
from app.web.agency.layout import code_choices
from app.web.forms import Line, Year
from app.web.paging import PageNumber, page_of_list
from app.web.visit import Visit

router = APIRouter(prefix="/factors")


class Shelf(StrEnum):
    FACTORS = "factors"
    ABATEMENT = "abatement"
    CONVERSIONS = "conversions"


class Filters(BaseModel):
    search: Line = ""
    nfr: Line | None = None
    snap: Line | None = None
    pollutant: Line | None = None
    source: Line | None = None
    tier: int | None = None
    year: Year | None = None


@router.get("")
def show_factors(visit: Compiler, page: PageNumber = 1) -> Response:
    return _listing(visit, Shelf.FACTORS, page)


@router.get("/abatement")
def show_abatement(visit: Compiler, page: PageNumber = 1) -> Response:
    return _listing(visit, Shelf.ABATEMENT, page)


@router.get("/conversions")
def show_conversions(visit: Compiler, page: PageNumber = 1) -> Response:
    return _listing(visit, Shelf.CONVERSIONS, page)


@router.get("/download")
def download_library(
    visit: Compiler,
    shelf: Annotated[Shelf, Query()] = Shelf.FACTORS,
    format: TableFormat = "csv",
) -> Response:
    sheet_of: dict[Shelf, Callable[[list[Any], Wording], Sheet]] = {
        Shelf.FACTORS: factor_sheet,
        Shelf.ABATEMENT: abatement_sheet,
        Shelf.CONVERSIONS: conversion_sheet,
    }
    sheet = sheet_of[shelf](_found(visit, shelf, visit.filters(Filters)), visit.wording)
    return sheet_download(sheet, name=shelf, format=format)


@router.get("/entries/{entry_id:key}")
def show_library_entry(visit: Compiler, entry_id: str) -> Response:
    library = factor_library(visit.db)
    for shelf, entries in _shelves(library).items():
        if rows := [each for each in entries if each.id == entry_id]:
            factors = library.factor_values(entry_id) if shelf is Shelf.FACTORS else ()
            return visit.page(
                "agency/library_entry.html",
                shelf=shelf,
                rows=rows,
                measures=library.measures_for(factors[0]) if factors else (),
            )
    raise NotFoundError


@router.get("/speciation")
def show_speciation(visit: Compiler) -> Response:
    return visit.page("agency/speciation.html", profiles=speciation_profiles())


@router.get("/speciation/download")
def download_speciation(visit: Compiler, format: TableFormat = "csv") -> Response:
    text = visit.wording.text
    rows = [
        (profile, text(each.label), each.share_pct, text(each.citation.text))
        for profile, shares in speciation_profiles().items()
        for each in shares
    ]
    sheet = Sheet("speciation", ("profile", "compound", "share_pct", "source"), rows)
    return sheet_download(sheet, name="speciation", format=format)


@router.get("/esig")
def show_esig_values(visit: Compiler) -> Response:
    return visit.page(
        "agency/esig.html",
        uses=esig_sectors().values(),
        corrections=esig_corrections(),
        categories=nfr_categories(),
    )


def _shelves(library: FactorLibrary) -> dict[Shelf, Sequence[Any]]:
    return {
        Shelf.FACTORS: library.factors,
        Shelf.ABATEMENT: library.abatements,
        Shelf.CONVERSIONS: library.conversions,
    }


def _found(visit: Visit, shelf: Shelf, filters: Filters) -> list[Any]:
    entries = _shelves(factor_library(visit.db))[shelf]
    query = search.Query(words=filters.search, **filters.model_dump(exclude={"search"}))
    return search.search(entries, query, text_of=visit.wording.text)


def _listing(visit: Visit, shelf: Shelf, page: int) -> Response:
    found, filters = [], Filters()
    with visit.attempt():
        filters = visit.filters(Filters)
        found = _found(visit, shelf, filters)
    return visit.page(
        "agency/library.html",
        shelf=shelf,
        filters=filters.model_dump(),
        count=len(found),
        page=page_of_list(found, page),
        codes=code_choices(),
        publications=publications(),
    )
