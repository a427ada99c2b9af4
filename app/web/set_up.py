"""The admin says whose portal this is: its country, authority, logo and first plan."""

import re
from dataclasses import replace
from decimal import Decimal
from functools import cache
from importlib.resources import files
from typing import Annotated
from zoneinfo import available_timezones

from babel import Locale
from fastapi import APIRouter, Response
from pydantic import BaseModel, Field

from app.domain.campaigns.slips import doubt_about_threshold
from app.domain.errors import InputError
from app.domain.installation import Authority, Installation
from app.domain.inventory.plan import prose
from app.domain.messages import msg
from app.domain.profiles import profile_of
from app.domain.quantities import GRAMS_PER_TONNE
from app.domain.reference.names import fold
from app.formats.logos import LARGEST_LOGO_MB, read_logo_file
from app.language.catalogue import Language
from app.records.accounts.accounts import read_email
from app.records.errors import or_not_found
from app.records.installation import read_logo, save_installation, set_logo, stored_installation
from app.records.inventories.first_plan import first_plans, may_start_anew, start_from
from app.records.inventories.plans import plan_in_use
from app.records.set_up import is_in_use
from app.serving.refusals import too_long
from app.web.access import Administrator, Anyone
from app.web.forms import LONGEST_LINE, Line, number_in, one_of, reader

router = APIRouter()

_KEEP_PLAN = "keep"


@cache
def zones_by_country() -> dict[str, list[str]]:
    zones: dict[str, list[str]] = {}
    table = files("tzdata").joinpath("zoneinfo/zone.tab").read_text(encoding="utf-8")
    for line in table.splitlines():
        if not line.startswith("#"):
            country, _position, zone, *_comment = line.split("\t")
            zones.setdefault(country, []).append(zone)
    return zones


def country_names(language: Language) -> dict[str, str]:
    """By code, in the reader's language and in alphabetical order."""
    own, english = Locale.parse(language.locale).territories, Locale("en").territories
    names = {code: own.get(code) or english.get(code, code) for code in zones_by_country()}
    return dict(sorted(names.items(), key=lambda each: fold(each[1])))


def _read_zone(text: str, _language: Language) -> str:
    return one_of(available_timezones() - {"localtime"}, text)


def _read_website(text: str, _language: Language) -> str:
    address = text if "://" in text else f"https://{text}"
    if len(address) > LONGEST_LINE:
        raise InputError(too_long(LONGEST_LINE))
    if not re.fullmatch(r"https?://[\w-]+(\.[\w-]+)+(:\d+)?([/?#][^\s<>\"]*)?", address):
        raise InputError(msg("Enter an address such as https://www.example.org."))
    return address


class SetUpForm(BaseModel):
    country: Annotated[str, reader(lambda text, _: one_of(zones_by_country(), text))]
    name: Line
    address: Line | None = None
    email: Annotated[str, reader(lambda text, _: read_email(text))] | None = None
    phone: Line | None = None
    website: Annotated[str, reader(_read_website)] | None = None
    removes_logo: bool = False
    time_zone: Annotated[str, reader(_read_zone)] | None = None
    """Absent where the environment gives it."""
    languages: list[Line] = []
    public_threshold: Annotated[Decimal, number_in("t"), Field(ge=0, le=100_000)]
    plan: Line = _KEEP_PLAN

    def over(self, stored: Installation) -> Installation:
        return replace(
            stored,
            country=self.country,
            authority=Authority(
                name=self.name,
                address=self.address,
                email=self.email,
                phone=self.phone,
                website=self.website,
            ),
            time_zone_name=self.time_zone or _proposed(stored, self.country).time_zone_name,
            languages=tuple(each.value for each in Language if each in self.languages),
            public_threshold_g=round(self.public_threshold * GRAMS_PER_TONNE),
        )


@router.get("/admin/set-up")
def show_set_up(visit: Administrator, country: str | None = None) -> Response:
    """It asks for the country first, as the rest of the page is proposed from its profile."""
    db, stored = visit.db, stored_installation(visit.db)
    countries = country_names(visit.wording.language)
    has_country = stored.is_set_up or is_in_use(db)
    if country is None and stored.is_set_up:
        country = stored.country
    if country not in countries:
        return visit.page(
            "set_up/country.html",
            countries=countries,
            country=stored.country if has_country else None,
        )
    shown, in_use = _proposed(stored, country), plan_in_use(db)
    keeps_country = has_country and country == stored.country
    plans = [(key, key, prose(x.description_text)) for key, x in first_plans(country).items()]
    return visit.page(
        "set_up/portal.html",
        shown=shown,
        country_name=countries[country],
        leaves=countries.get(stored.country) if has_country and not keeps_country else None,
        zones={x: x for x in (*zones_by_country()[country], shown.time_zone_name, "UTC")},
        threshold_t=Decimal(shown.public_threshold_g) / GRAMS_PER_TONNE,
        largest_logo_mb=LARGEST_LOGO_MB,
        in_use=in_use,
        plans=plans if may_start_anew(db) else None,
        plan=_KEEP_PLAN if keeps_country else shown.profile.plan,
        keep_plan=_KEEP_PLAN if has_country else None,
    )


@router.post("/admin/set-up")
def save_set_up(visit: Administrator) -> Response:
    with visit.attempt():
        db, form = visit.db, visit.read(SetUpForm)
        was_set_up = db.installation.is_set_up
        stored = stored_installation(db)
        wanted = form.over(stored)
        if wanted.public_threshold_g != _proposed(stored, form.country).public_threshold_g:
            visit.require_meant(doubt_about_threshold(wanted.public_threshold_g))
        save_installation(db, visit.actor, wanted)
        if visit.has_file:
            set_logo(db, visit.actor, read_logo_file(visit.upload()[1]))
        elif form.removes_logo:
            set_logo(db, visit.actor, None)
        if form.plan != _KEEP_PLAN:
            start_from(db, visit.actor, form.plan, country=form.country)
        page = "show_set_up" if was_set_up else "show_campaigns"
        return visit.go_to(page, msg("The set-up is saved."))
    if visit.has_file:
        visit.errors.setdefault("file", msg("Nothing was saved, so choose the logo again."))
    return show_set_up(visit, str(visit.typed("country", "")))


@router.get("/logo")
def show_logo(visit: Anyone, version: str = "") -> Response:
    png = or_not_found(read_logo(visit.db))
    is_current = version == visit.installation.logo_digest
    caching = "public, max-age=31536000, immutable" if is_current else "no-cache"
    return Response(png, media_type="image/png", headers={"Cache-Control": caching})


def _proposed(stored: Installation, country: str) -> Installation:
    """What is stored, or for another country what its profile proposes."""
    if country == stored.country:
        return stored
    profile, zones = profile_of(country), zones_by_country()[country]
    return replace(
        stored,
        country=country,
        time_zone_name=profile.time_zone_name or zones[0],
        languages=profile.languages,
        public_threshold_g=profile.public_threshold_g,
    )
