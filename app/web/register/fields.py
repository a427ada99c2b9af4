"""The fields that the register's pages share."""

from dataclasses import replace
from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, Field

from app.domain.facility import DETAILS, SiteDetails
from app.domain.profiles import Profile
from app.formats.sites.register import read_degrees
from app.formats.tables.codes import LONGEST_CODE, LONGEST_NAME, read_company_number, read_nace
from app.web.forms import TypedDay, reader

# As long as an imported file may hold them, so that every site can be edited.
_ON_ONE_LINE = AfterValidator(lambda text: " ".join(text.split()))
Code = Annotated[str, Field(max_length=LONGEST_CODE), _ON_ONE_LINE]
Name = Annotated[str, Field(max_length=LONGEST_NAME), _ON_ONE_LINE]
SiteRole = Literal["operator", "preparer"]


class CompanyNumberForm(BaseModel):
    company_number: Code | None = None
    siret: Code | None = None

    def number(self, profile: Profile) -> str | None:
        typed = self.company_number or self.siret
        return read_company_number(typed, profile.company_number) if typed else None


class DetailsForm(CompanyNumberForm):
    name: Name
    company: Name | None = None
    nace: Annotated[Code, AfterValidator(read_nace)] | None = None
    address: Name | None = None
    postcode: Code | None = None
    town: Name | None = None
    area_code: Code | None = None
    longitude: Annotated[float, reader(lambda text, _: read_degrees(text, "longitude"))] | None = (
        None
    )
    latitude: Annotated[float, reader(lambda text, _: read_degrees(text, "latitude"))] | None = None
    opened_on: TypedDay | None = None

    def details(self, profile: Profile) -> SiteDetails:
        typed = SiteDetails(**{name: getattr(self, name) for name in DETAILS})
        return replace(typed, siret=self.number(profile))
