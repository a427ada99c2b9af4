from datetime import UTC, date, datetime
from decimal import Decimal
from fractions import Fraction
from zoneinfo import ZoneInfo

from app.domain.messages import Listing, Mass, plural, verbatim
from app.language.catalogue import Language
from app.language.wording import ENGLISH, Wording

FRENCH = Wording(Language.FRENCH, ZoneInfo("Europe/Paris"))


def plain(text):
    return " ".join(text.split())


def test_each_language_has_its_own_numbers_dates_and_lists():
    for wording, expected in [
        (ENGLISH, ["12,500.5 kg", "31 March 2026", "I1, O1 and O6"]),
        (FRENCH, ["12 500,5 kg", "31 mars 2026", "I1, O1 et O6"]),
    ]:
        mass, listing = Mass(12_500_500), Listing(("I1", "O1", "O6"))
        shown = [wording.text(mass), wording.day(date(2026, 3, 31)), wording.text(listing)]
        assert list(map(plain, shown)) == expected


def test_a_time_is_shown_where_the_deadline_falls():
    assert FRENCH.moment(datetime(2026, 3, 31, 22, 30, tzinfo=UTC)) == "1er avril 2026, 00:30 CEST"


def test_a_half_rounds_up_and_a_rounded_zero_has_no_sign():
    assert ENGLISH.number(Fraction(5, 2)) == "3"
    assert ENGLISH.number(Decimal("-0.004"), 2) == "0"


def test_an_unknown_is_a_dash_and_zero_is_zero():
    assert [plain(ENGLISH.mass(grams)) for grams in (None, 0)] == ["–", "0 kg"]


def test_french_counts_zero_as_singular():
    none = plural("{count} error", "{count} errors", count=0)

    assert (ENGLISH.text(none), FRENCH.text(none)) == ("0 errors", "0 erreur")


def test_a_persons_words_are_neither_translated_nor_filled_in():
    assert [FRENCH.text(verbatim(text)) for text in ("Approved", "{x}")] == ["Approved", "{x}"]
