"""Find the rows of a file whose name belongs to another site than their id does."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from sqlalchemy import select

from app.domain.messages import Message, msg
from app.records.database import Transaction
from app.records.tables.facilities import Facility, search_text

_PLACE = ("town", "area_code", "siret")


def namesake_notes(db: Transaction, stated: Mapping[str, Mapping[str, Any]]) -> Iterator[Message]:
    """`stated` has the file's details by id. The register must not have taken them yet."""
    names = {key: _folded(each["name"]) for key, each in stated.items() if each.get("name")}
    if not names:
        return
    columns = (getattr(Facility, name) for name in ("id", "name", *_PLACE))
    query = select(*columns).where(Facility.merged_into.is_(None)).order_by(Facility.id)
    others = defaultdict(list)
    for site in db.execute(query):
        name = _folded(site.name)
        if names.get(site.id) == name:
            # A file that lists it too knows that a site of the same name is another.
            del names[site.id]
        else:
            others[name].append(site)
    for key, name in names.items():
        if other := next((x for x in others.get(name, ()) if _may_be(stated[key], x)), None):
            yield msg(
                "Site {site}: the file calls it “{name}”, which the register has as {other}. "
                "Check the id, and merge the two if they are one plant.",
                site=key,
                name=other.name,
                other=other.id,
            )


def _may_be(details: Mapping[str, Any], site: object) -> bool:
    pairs = ((details.get(name), getattr(site, name)) for name in _PLACE)
    return all(_folded(given) == _folded(stored) for given, stored in pairs if given and stored)


def _folded(text: str) -> str:
    return search_text([text])
