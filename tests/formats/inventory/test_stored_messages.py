"""A page names codes and rounds a doubt's estimates, but nothing that was declared or typed."""

import pytest

from app.domain.inventory.account import Doubt
from app.domain.inventory.phrases import shortlist
from app.domain.messages import Listing, Mass, Message, Number
from app.formats.inventory.stored_messages import named, rounded_doubt
from app.language.wording import ENGLISH


def tonnes(amount):
    return Mass(round(amount * 1_000_000), "t")


def shown(params, code="emissions-jump"):
    message = Message(" | ".join(f"{{{name}}}" for name in params), dict(params))
    doubt = Doubt(code=code, nfr="2D3d", message=message, effect_t=1, figures="")
    text = ENGLISH.text(rounded_doubt(doubt, ENGLISH))
    assert doubt.message.params == params
    return " ".join(text.split())


@pytest.mark.parametrize(
    ("params", "text"),
    [
        ({"now": tonnes(251_984.5), "was": tonnes(12_345.6)}, "252 kt | 12.3 kt"),
        ({"now": tonnes(12_345.6), "was": tonnes(12.3)}, "12,300 t | 12.3 t"),
        ({"now": tonnes(1_234.5), "was": tonnes(1_234.9)}, "1,234.5 t | 1,234.9 t"),
        ({"now": tonnes(25_198.4), "reported": tonnes(12_345.6)}, "25,200 t | 12,345.6 t"),
        ({"was": Number(452_310), "now": Number(1_000_000), "unit": "g/t"}, "45.2 | 100 | %"),
        ({"was": Number(12.34), "now": Number(12_345), "unit": "g/t"}, "12.3 | 12,300 | g/t"),
        ({"was": Number(1_812.4), "unit": "g/persons"}, "1,810 | g/person"),
        (
            {"now": Number(100_004), "top": Number(100_000), "unit": "g/t"},
            "100,004 | 100,000 | g/t",
        ),
        ({"series": "own", "now": Number(452_310), "unit": "g/t"}, "own | 452,310 | g/t"),
    ],
)
def test_estimates_have_three_digits_unless_two_would_then_read_alike(params, text):
    assert shown(params) == text


def test_a_doubt_about_a_site_keeps_what_the_site_declared():
    assert shown({"before": tonnes(1_234.5)}, "site-in-doubt") == "1,234.5 t"


@pytest.mark.parametrize(
    ("ids", "text"),
    [
        ("AB", "Acme (A) and B"),
        ("ABCD", "Acme (A), B, C and 1 other"),
        ("ABCDEFG", "Acme (A), B, C and 4 others"),
        ("BCDEFG", "B, C, D, E, F and 1 other"),
    ],
)
def test_a_list_of_missing_sites_names_the_first_three_and_counts_the_rest(ids, text):
    reason = Message("{sites}", {"sites": shortlist(list(ids))})
    assert ENGLISH.text(named(reason, {"A": "Acme"})) == text


def test_a_page_names_sectors_and_categories_but_no_site_whose_id_is_like_a_code():
    inner = Message("{snaps}", {"snaps": Listing(("060101", "060403.own"))})
    said = Message("{nfr}, {sites}: {text}", {"nfr": "2D3f", "sites": "060101", "text": inner})
    assert ENGLISH.text(named(said)) == (
        "Dry cleaning (2D3f), 060101: Vehicle manufacture (060101) and 060403.own"
    )


def test_a_subsector_keeps_its_key_and_a_message_within_another_names_its_sites():
    inner = Message("{sites} in {sectors}", {"sites": Listing(("A",)), "sectors": "060202/shops"})
    assert ENGLISH.text(named(Message("{why}", {"why": inner}), {"A": "Acme"})) == (
        "Acme (A) in Dry cleaning (060202/shops)"
    )
