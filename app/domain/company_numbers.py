"""The number under which a country registers a company, or one of its sites.

In code and tables it is `siret` in every country, as frozen records hash that name.
"""

import re
from dataclasses import dataclass
from importlib import import_module

from app.domain.errors import InputError
from app.domain.messages import Message

COLUMNS = ("company_number", "siret")
"""Every form and file may use either name."""


@dataclass(frozen=True, slots=True, kw_only=True)
class CompanyNumber:
    name: Message
    hint: Message
    refusal: Message
    column: str = "company_number"
    """The name that this country's forms and files show."""
    check: str | None = None
    """A module of python-stdnum, such as `fr.siret`."""
    pattern: str | None = None
    """For a kind that python-stdnum does not know. Its first group, if any, is what is kept."""
    site_digits: int | None = None
    company_digits: int | None = None
    """Of a number of `site_digits`, so many stand for the company."""

    def spelt(self, signs: str) -> str:
        """The one spelling of a valid number, with any zeros that a spreadsheet dropped."""
        is_of_a_site = len(signs) > (self.company_digits or 0)
        digits = self.site_digits if is_of_a_site else self.company_digits
        padded = signs.zfill(digits or 0) if signs.isdecimal() else signs
        # The French register has SIRETs that fail their check, and release 1.0.0 padded them too.
        return self._valid(padded) or (padded if is_of_a_site and self.column == "siret" else signs)

    def require_valid(self, number: str | None) -> None:
        """Repeats are allowed: one establishment can hold several sites."""
        if number is not None and (self.check or self.pattern) and not self._valid(number):
            raise InputError(self.refusal, field=self.column)

    def company_part(self, number: str) -> str:
        is_of_a_site = number.isdigit() and len(number) == self.site_digits
        return number[: self.company_digits] if is_of_a_site else number

    def _valid(self, number: str) -> str | None:
        if self.pattern and (match := re.fullmatch(self.pattern, number)):
            return match[1] if match.groups() else number
        if self.check and (kind := import_module(f"stdnum.{self.check}")).is_valid(number):
            return str(kind.validate(number))
        return None
