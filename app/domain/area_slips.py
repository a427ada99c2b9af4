"""An area that is entered twice, or whose population is in the wrong unit."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from statistics import median_high

from app.domain.messages import Message, Number, msg
from app.domain.reference.french_areas import area_name_key
from app.domain.register import AreaRecord

_TIMES_ITS_OWN = 3
# Saint-Pierre-et-Miquelon has a ninetieth of the people of a usual French department.
_TIMES_THE_USUAL = 200


def doubts_about_areas(
    wanted: Iterable[AreaRecord], stored: Mapping[str, AreaRecord]
) -> Iterator[Message]:
    """Only what changes is questioned, so what was confirmed once is not asked again."""
    changed = {area.code: area for area in wanted}
    areas = {**stored, **changed}.values()
    parents = {area.parent_code for area in areas}
    usual = _median_population(stored.values(), parents) or _median_population(areas, parents)
    namesakes = defaultdict(list)
    for area in areas:
        namesakes[_place(area)].append(area.code)
    for area in changed.values():
        before = stored.get(area.code)
        twins = [code for code in namesakes[_place(area)] if code != area.code]
        if twins and (before is None or _place(before) != _place(area)):
            yield msg(
                "The areas {code} and {other} are both called “{name}”. Check that they are two.",
                code=area.code,
                other=twins[0],
                name=area.name,
            )
        if before and before.population:
            expected, times = before.population, _TIMES_ITS_OWN
        else:
            expected, times = 0 if area.code in parents else usual, _TIMES_THE_USUAL
        if area.population and expected and not 1 / times <= area.population / expected <= times:
            yield msg(
                "Is the population of {name} right? It is {count} persons, where about {expected} "
                "would be expected.",
                name=area.name,
                count=Number(area.population),
                expected=Number(expected),
            )


def _median_population(areas: Iterable[AreaRecord], parents: set[str | None]) -> int:
    known = [area.population for area in areas if area.population and area.code not in parents]
    return median_high(known) if known else 0


def _place(area: AreaRecord) -> tuple[str | None, str]:
    return area.parent_code, area_name_key(area.name) or area.name
