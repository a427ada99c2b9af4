"""The company number is read, checked and named as the country has it."""

import pytest

from app.domain.inventory.disclosure.operators import operator_of
from app.domain.profiles import profile_of, shipped_profiles
from app.domain.reference.loader import read_rows
from app.formats.plans import SHIPPED_PLANS
from app.formats.sites.register import read_facilities
from app.formats.tables.choices import Choices
from app.records.tables.facilities import Facility
from tests.support.builders import balance
from tests.support.countries import set_up
from tests.support.documents import pdf_text

SITE = {"facility_id": "P0123", "name": "Mill", "area_code": "N"}


@pytest.mark.parametrize(
    ("country", "written", "kept"),
    [
        ("FR", "732 829 320 00074", "73282932000074"),
        ("FR", "100011000000.00", "00100011000000"),
        ("IE", "012345", "12345"),
        ("IE", "IE 6433435F", "6433435F"),
        ("PL", "12100784", "012100784"),
        # Ten and eleven digits are whole numbers here, and no SIRET that lost its zeros.
        ("PL", "5260250274", "5260250274"),
        ("BE", "0428.759.497", "0428759497"),
        ("BE", "428759497", "0428759497"),
        ("IT", "00743110157", "00743110157"),
        ("DE", "HRB 1234567890", "HRB1234567890"),
    ],
)
@pytest.mark.parametrize("header", ["company_number", "siret"])
def test_a_file_may_use_either_header_in_any_country(country, written, kept, header):
    content = f"facility_id;{header}\nA;{written}".encode()
    assert read_facilities(content, "f", country=country).rows[0].siret == kept


@pytest.mark.parametrize("country", ["FR", "IE"])
@pytest.mark.parametrize("name", ["company_number", "siret"])
def test_a_column_may_be_chosen_by_either_name(country, name):
    choices = Choices(columns={"reg": name})
    table = read_facilities(b"facility_id,reg\nA,12345", "f", country=country, choices=choices)
    assert table.rows[0].siret == "12345"


@pytest.mark.once
def test_irelands_forms_pages_and_export_have_its_words_and_its_check(world, visitor):
    set_up(world.database)
    inspector = visitor(world.inspector)
    form = inspector.get("/register/new")

    refused = form.submit("Add the site", SITE | {"company_number": "73282932000074"})
    assert "neither a CRO number" in refused.errors[0]
    place = {"address": "1 Quay", "postcode": "T12 X70A", "town": "Cork"}
    page = refused.submit("Add the site", {"company_number": "123456"} | place)

    assert "Company number 123456 Address 1 Quay, Cork, T12 X70A County North" in page.text
    headers = inspector.get("/register").follow("CSV").response.text.splitlines()[0]
    assert ",company_number," in headers


@pytest.mark.once
@pytest.mark.parametrize("field", ["company_number", "siret"])
def test_a_french_form_takes_either_name(world, visitor, field):
    visitor(world.inspector).post("/register/new", SITE | {field: "732 829 320 00074"})
    with world.database.reading() as db:
        assert db.get(Facility, "P0123").siret == "73282932000074"


@pytest.mark.once
@pytest.mark.parametrize(
    ("country", "key", "label"),
    [("FR", "siret", "SIRET"), ("IE", "company_number", "Company number")],
)
def test_a_signed_record_names_the_number_as_its_country_does(world, visitor, country, key, label):
    set_up(world.database, country)
    world.add_site("A", siret="123456")
    revision = f"/declarations/{world.submitted(balance(I1=1_000), site='A')}/revisions/1"
    operator = visitor(world.operator)

    site = operator.get(f"{revision}/json").response.json()["site"]
    assert {name: site[name] for name in site.keys() & {"siret", "company_number"}} == {
        key: "123456"
    }
    assert f"{label} 123456" in pdf_text(operator.get(f"{revision}/pdf").response.content)


def test_sites_are_one_operator_by_the_company_part_of_their_numbers():
    def operator(number):
        return operator_of(facility_id=number, company=None, siret=number)

    assert operator("73282932000074") == operator("73282932000017") == operator("732829320")
    assert operator("123456") != operator("123457")


def test_every_profile_names_a_check_and_a_plan_that_exist():
    for country in (*shipped_profiles(), *(row["country"] for row in read_rows("countries.csv"))):
        profile = profile_of(country)
        assert profile.plan in SHIPPED_PLANS
        assert profile.company_number.spelt("?") == "?"
