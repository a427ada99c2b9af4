"""Who stands behind a site, for counting the operators behind a figure."""

import re
from collections.abc import Iterable, Iterator
from typing import Protocol

from app.domain.profiles import company_part
from app.domain.reference.names import fold

_LEGAL_FORM = re.compile(
    r"\b(sa|sas|sasu|sarl|eurl|snc|gmbh|ag|kg|bv|nv|spa|srl|sl|ltd|limited|plc|dac|inc|llc|ab|oy)\b"
)


class OperatedSite(Protocol):
    @property
    def facility_id(self) -> str: ...
    @property
    def operator(self) -> str: ...
    @property
    def name(self) -> str: ...
    @property
    def siret(self) -> str | None: ...


def operator_of(*, facility_id: str, company: str | None, siret: str | None) -> str:
    """Its company however it is spelt, else its company number, else the site itself."""
    return _by_name(company) or _by_number(siret) or f"site:{facility_id}"


def joined_operators(sites: Iterable[OperatedSite]) -> dict[str, str]:
    """By facility. Sites that share a name or a company number, even through a third, are one."""
    joined_to: dict[str, str] = {}

    def root(mark: str) -> str:
        while (parent := joined_to.setdefault(mark, mark)) != mark:
            joined_to[mark] = mark = joined_to[parent]
        return mark

    own = {}
    for site in sites:
        own[site.facility_id] = site.operator
        for mark in _other_marks(site):
            joined_to[root(mark)] = root(site.operator)
    return {facility_id: root(mark) for facility_id, mark in own.items()}


def _other_marks(site: OperatedSite) -> Iterator[str]:
    # With no company given, a site's own name is often the company's.
    name = None if site.operator.startswith("company:") else site.name
    return filter(None, (_by_number(site.siret), _by_name(name)))


def _by_name(name: str | None) -> str | None:
    whole = fold(name or "").replace(".", "")
    letters = re.sub(r"\W", "", _LEGAL_FORM.sub("", whole)) or re.sub(r"\W", "", whole)
    return f"company:{letters}" if letters else None


def _by_number(number: str | None) -> str | None:
    """Frozen inventories hold these marks, so the prefix is the same in every country."""
    signs = company_part(re.sub(r"\W", "", fold(number or "")))
    return f"siren:{signs}" if signs else None
