from app.domain.reference.loader import read_rows
from app.language.catalogue import Language
from app.language.units import grams_per, unit_name
from app.language.wording import ENGLISH, Wording

FRENCH = Wording(Language.FRENCH)


def test_a_factor_is_per_one_of_what_is_counted():
    assert [grams_per(ENGLISH, unit) for unit in ("buses", "t")] == ["g/bus", "g/t"]


def test_every_count_has_a_french_name():
    counts = ("persons", "vehicles", "pairs", "items")
    symbols = [row["symbol"] for row in read_rows("units.csv") if row["dimension"] in counts]

    assert len(symbols) >= len(counts)
    assert [symbol for symbol in symbols if unit_name(FRENCH, symbol) == symbol] == []
