"""Which of the known areas a file means, when it does not use the area's code."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from app.domain.reference.french_areas import area_name_key, department_coded, department_named
from app.domain.register import AreaRecord

_CODE_AND_NAME = re.compile(r"(?P<code>\S+?)\s*[-–:_ ]\s*\(?(?P<name>\D+?)\)?")
_NAME_AND_CODE = re.compile(r"(?P<name>\D+?)[\s,(–-]+(?P<code>\w+)\)?")


class AreaNames:
    def __init__(self, areas: Iterable[AreaRecord] = ()) -> None:
        self._areas = {area.code: area for area in areas}
        self._by_name: dict[str, list[AreaRecord]] = defaultdict(list)
        self._by_code: dict[str, list[str]] = defaultdict(list)
        for area in self._areas.values():
            self._by_code[area.code.casefold()].append(area.code)
            if area.name != area.code:
                self._by_name[area_name_key(area.name)].append(area)

    def __iter__(self) -> Iterator[str]:
        return iter(self._areas)

    def identify(self, text: str) -> str:
        """The code of the one area that fits, or else the text as it is."""
        known = self._areas.get(text)
        # One that is still called by its code may itself have been made from another's name.
        if known and known.name != known.code:
            return text
        return self._named(text) or self._coded(text) or self._labelled(text) or text

    def _named(self, text: str) -> str | None:
        found = self._by_name.get(area_name_key(text), [])
        # Guadeloupe is a region, and the one department in it.
        parents = {area.parent_code for area in found}
        if codes := [area.code for area in found if area.code not in parents]:
            return codes[0] if len(codes) == 1 else None
        department = self._areas.get(department_named(text) or "")
        return department.code if department and department.name == department.code else None

    def _coded(self, text: str) -> str | None:
        if text in self._areas:
            return text
        if len(codes := self._by_code.get(text.casefold(), [])) == 1:
            return codes[0]
        department = self._areas.get(department_coded(text) or "")
        if department and department_named(department.name) == department.code:
            return department.code
        return None

    def _labelled(self, text: str) -> str | None:
        """`01 - Ain`, or `Ain (01)`. Both halves must agree."""
        for match in filter(None, (x.fullmatch(text) for x in (_CODE_AND_NAME, _NAME_AND_CODE))):
            if (code := self._coded(match["code"])) and self._named(match["name"]) == code:
                return code
        return None
