"""Find the material that a line means. Only an exact code or spelling matches."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

from app.domain.ledgers.materials import Material

_FORMATTED_NUMBER = re.compile(r"([0-9]+(?:,[0-9]{3})*)(?:\.00?)?")


def code_key(code: str) -> str:
    """Some systems pad a number with zeros, and a spreadsheet may format it as a quantity."""
    key = "".join(code.casefold().split())
    if match := _FORMATTED_NUMBER.fullmatch(key):
        key = match[1].replace(",", "")
    return key.lstrip("0") or key if key.isdecimal() else key


def spelling_key(name: str) -> str:
    """Punctuation stays, since “2.5 L” is not “25 L”."""
    return "".join(name.casefold().split())


def product_key(code: str, name: str) -> str:
    return f"#{code_key(code)}" if code else spelling_key(name)


def are_related(name: str, other: str) -> bool:
    """Whether two descriptions have a word in common, or its first letters."""
    return not _stems(name).isdisjoint(_stems(other))


def _stems(name: str) -> set[str]:
    return {word[:4] for word in re.findall(r"\w{3,}", name.casefold())} or {spelling_key(name)}


class ProductList:
    def __init__(
        self, materials: Mapping[int, Material], *, borrowed: Collection[int] = ()
    ) -> None:
        """The site's own come first. A code of a `borrowed` one may mean something else here."""
        self.materials, self.borrowed = dict(materials), frozenset(borrowed)
        self._by_code: dict[str, set[int]] = defaultdict(set)
        self._by_name: dict[str, set[int]] = defaultdict(set)
        self._by_spelling: dict[str, set[int]] = defaultdict(set)
        for material_id, material in materials.items():
            self.add(material_id, material)

    def add(self, material_id: int, material: Material) -> None:
        self.materials[material_id] = material
        if material_id not in self.borrowed:
            for code in material.codes:
                self._by_code[code_key(code)].add(material_id)
        for name in material.spellings:
            self._by_spelling[spelling_key(name)].add(material_id)
        for name in (material.name, _with_code(material), *material.spellings):
            self._by_name[spelling_key(name)].add(material_id)

    def find(self, code: str, name: str) -> int | None:
        key, named = code_key(code), self._by_name.get(spelling_key(name), set())
        if coded := self._by_code.get(key):
            return _only(coded) or _only(coded & named)
        # One name under two codes is often one product in two pack sizes, which is a question.
        fitting = {x for x in named if not key or self._takes_code(x, key)}
        fitting = fitting - self.borrowed or fitting
        # A spelling is someone's answer, which settles a name that several products have.
        return _only(fitting) or _only(fitting & self._by_spelling.get(spelling_key(name), set()))

    def disputes(self, code: str, name: str) -> bool:
        """Whether the code is one product's, and the name that of another with its own code."""
        coded, named = self._by_code.get(code_key(code)), self.find("", name)
        if not coded or named is None or named in coded or named in self.borrowed:
            return False
        return bool(self.materials[named].codes)

    def claimants(self, code: str, name: str) -> set[int]:
        """Those that have this code, or with no code this spelling."""
        found = (
            self._by_code.get(code_key(code)) if code else self._by_spelling.get(spelling_key(name))
        )
        return set(found or ())

    def has_name(self, name: str) -> bool:
        return spelling_key(name) in self._by_name

    def label(self, material_id: int) -> str:
        """A name that finds this material again."""
        material = self.materials[material_id]
        return (
            material.name if self.find("", material.name) == material_id else _with_code(material)
        )

    def _takes_code(self, material_id: int, key: str) -> bool:
        codes = self.materials[material_id].codes
        return not codes or key in map(code_key, codes)


def _with_code(material: Material) -> str:
    return f"{material.name} ({material.codes[0]})" if material.codes else material.name


def _only(ids: Iterable[int]) -> int | None:
    found = list(ids)
    return found[0] if len(found) == 1 else None
