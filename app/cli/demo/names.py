"""Names that nobody could take for a real company's or a real place's."""

from app.domain.register import AreaRecord

_MOODS = (
    *("Sleepy", "Polite", "Curious", "Dancing", "Whistling", "Bashful", "Punctual"),
    *("Giddy", "Thoughtful", "Yawning", "Ticklish", "Dapper", "Humming", "Puzzled"),
    *("Jovial", "Tiptoe", "Wistful", "Chatty", "Frugal", "Sneezing", "Studious"),
    *("Wobbly", "Gallant", "Drowsy", "Juggling", "Earnest", "Skipping", "Modest"),
    "Baffled",
)
_ANIMALS = (
    *("Otter", "Heron", "Badger", "Walrus", "Puffin", "Newt", "Marmot"),
    *("Tapir", "Gecko", "Wombat", "Lemur", "Stoat", "Pelican", "Yak"),
    *("Ibis", "Dormouse", "Narwhal", "Quail", "Okapi", "Toucan", "Vole"),
    *("Alpaca", "Gibbon", "Plover", "Manatee", "Shrew", "Bison", "Curlew"),
    *("Axolotl", "Meerkat", "Tortoise"),
)
_TOWN_ENDINGS = ("ford", "wick", "bridge", "mouth", "field")
_REGIONS = ("Examplia", "Fictavia", "Inventshire", "Mockland", "Notionia", "Samplemark")
_QUARTERS = ("North", "East", "South", "West")

DISTRICTS = len(_REGIONS) * len(_QUARTERS)


def company_name(index: int) -> str:
    """The two lists' lengths share no factor, so every pair comes before any is repeated."""
    name = f"{_MOODS[index % len(_MOODS)]} {_ANIMALS[index % len(_ANIMALS)]}"
    repeats = index // (len(_MOODS) * len(_ANIMALS))
    return f"{name} {repeats + 1}" if repeats else name


def town_name(index: int) -> str:
    return _ANIMALS[index * 7 % len(_ANIMALS)] + _TOWN_ENDINGS[index % len(_TOWN_ENDINGS)]


def named_areas(populations: list[int]) -> list[AreaRecord]:
    """A district for each of the populations, and the regions that they make up."""
    areas = []
    for number, region in enumerate(_REGIONS):
        code, first = region[:2].upper(), number * len(_QUARTERS)
        own = populations[first : first + len(_QUARTERS)]
        areas.append(AreaRecord(code=code, name=region, population=sum(own)))
        areas += [
            AreaRecord(
                code=f"{code}-{quarter[0]}",
                name=f"{quarter} {region}",
                parent_code=code,
                population=population,
            )
            for quarter, population in zip(_QUARTERS, own, strict=True)
        ]
    return areas
