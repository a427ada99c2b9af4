"""Where the emissions of a sector marked `IE` are included."""

import re

from app.domain.inventory.plan import Plan, PlanSector, snaps_of
from app.domain.reference.nomenclature import ASPHALT, nfr_categories

_SNAP = r"06 ?\d\d ?\d\d(?:/[\w-]+)?"
_NFR = r"[1-6]\.?[A-L](?:\.?\d{1,2}(?:\.?[a-z]{1,4})?)?"
_CODE = re.compile(rf"(?<![\w.])(?:{_SNAP}|{_NFR})(?!\w)")


def included_in(plan: Plan, sector: PlanSector, year: int) -> str | None:
    """The key of a sector that has a method that year, or an NFR code outside this inventory."""
    hosts = [other for other in plan.sectors_in(year) if other.method is not None]
    for code in named_places(sector):
        if _is_outside(code):
            return code
        if host := next((each for each in hosts if _answers_to(each, code)), None):
            return host.key
    if sector.included_in is not None:
        return None
    own = set(snaps_of(sector))
    covering = (each for each in hosts if not each.ied_activities and own <= set(snaps_of(each)))
    return next((each.key for each in covering), None)


def named_places(sector: PlanSector) -> list[str]:
    """The codes in `included_in`. Without that key, a note such as “Counted with 060201” serves."""
    codes = _CODE.findall(sector.included_in or sector.note_text)
    places = [code.replace(" ", "").replace(".", "") for code in codes]
    # A note may mention the sector's own category, which says nothing of where it went.
    own = (sector.key,) if sector.included_in else (sector.key, sector.nfr)
    return [place for place in places if place not in own]


def _is_outside(code: str) -> bool:
    """All of `2D3` is our own but for asphalt, and `2D` holds it."""
    if code.startswith("2D3"):
        return code in ASPHALT
    return not code.startswith("06") and not any(
        nfr.startswith(code) or code.startswith(nfr) for nfr in nfr_categories()
    )


def _answers_to(host: PlanSector, code: str) -> bool:
    return code in (host.key, host.nfr, *snaps_of(host))
