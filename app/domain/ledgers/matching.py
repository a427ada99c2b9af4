"""Match the items of a year's files to the site's list, and gather what must be asked."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from app.domain.ledgers.catalogue import ProductList, are_related, code_key, product_key
from app.domain.ledgers.ledger import DoubtfulWord, Item, LineDoubt, LineRole
from app.domain.ledgers.materials import Material, Pack
from app.domain.ledgers.questions import LedgerQuestion, LedgerTopic
from app.domain.ledgers.units import PackSize, may_hold, measured_size, pack_key, size_named

_NO_UNIT = "?"
"""The name of the pack that stands for lines with no unit."""


@dataclass(frozen=True, slots=True)
class Found:
    place: tuple[int, int]
    """The item's file, and its place there."""
    item: Item
    role: LineRole


@dataclass(slots=True)
class Matched:
    by_material: dict[int, list[Found]] = field(default_factory=lambda: defaultdict(list))
    """Of those that hold solvent."""
    questions: dict[tuple[LedgerTopic, str], LedgerQuestion] = field(default_factory=dict)
    solvent_free_lines: int = 0

    def ask(self, question: LedgerQuestion, found: Sequence[Found]) -> None:
        asked = self.questions.setdefault((question.topic, question.subject), question)
        asked.items += [each.item for each in found]
        asked.places += [each.place for each in found]


def match_items(
    files: Mapping[int, Sequence[Item]],
    catalogue: ProductList,
    answers: Mapping[str, LineRole],
    year: int,
) -> Matched:
    matched = Matched()
    files = {file_id: _without_loose_codes(items, catalogue) for file_id, items in files.items()}
    # A stock count often gives only the code, which the ledger has tied to a name.
    by_code = {
        code_key(item.code): material_id
        for items in files.values()
        for item in items
        if item.code and (material_id := catalogue.find(item.code, item.name))
    }
    for file_id, items in files.items():
        for position, item in enumerate(items):
            material_id = catalogue.find(item.code, item.name) or by_code.get(code_key(item.code))
            role = item.role_by(answers, file_id, year)
            found = Found((file_id, position), item, role or item.role)
            if material_id and not catalogue.materials[material_id].holds_solvent:
                matched.solvent_free_lines += item.line_count
            elif material_id is None and DoubtfulWord(LineDoubt.NO_QUANTITY) in item.words:
                continue  # Freight and services.
            elif role is None:
                for word in item.words:
                    if (key := word.key(file_id, year)) not in answers:
                        matched.ask(
                            LedgerQuestion(topic=LedgerTopic.WORD, subject=key, word=word), [found]
                        )
            elif material_id:
                matched.by_material[material_id].append(found)
            elif role is not LineRole.LEFT_OUT and item.quantity:
                subject = product_key(item.code, item.name)
                matched.ask(LedgerQuestion(topic=LedgerTopic.UNKNOWN, subject=subject), [found])
    for question in matched.questions.values():
        contents = [item.solvent_pct for item in question.items]
        if question.topic is LedgerTopic.UNKNOWN and None not in contents and any(contents):
            question.lacks = ("flow",)
    return matched


def _without_loose_codes(items: Sequence[Item], catalogue: ProductList) -> list[Item]:
    """A code on unrelated things, such as “miscellaneous” or a line's number, identifies none."""
    first: dict[str, str] = {}
    loose = {
        item.code
        for item in items
        if item.code and item.name
        if not are_related(first.setdefault(item.code, item.name), item.name)
    }

    def is_borne_out(item: Item) -> bool:
        material = catalogue.materials.get(catalogue.find(item.code, item.name) or 0)
        names = (material.name, *material.spellings) if material else ()
        return any(are_related(name, item.name) for name in names)

    def trusted(item: Item) -> Item:
        if item.code in loose:
            return replace(item, code="") if item.name and not is_borne_out(item) else item
        if item.code and catalogue.disputes(item.code, item.name) and not is_borne_out(item):
            # Either may be the slip. Under both it is unknown, and so is asked about once.
            return replace(item, code="", name=f"{item.name} ({item.code})")
        return item

    return list(map(trusted, items))


def size_of(item: Item, material: Material) -> PackSize | None:
    """How much one of the item's unit is. A name is too loose to give a size, but may deny one."""
    if size := item.size or measured_size(item.unit):
        return size
    listed, named = _listed_size(item, material), size_named(item.name, item.unit)
    if named is None or (listed and named.may_be(listed)):
        return listed
    answered = _listed_size(_told_apart(item, named), material)
    return answered or next((x.size for x in material.packs if listed and x.size == named), None)


def _told_apart(item: Item, named: PackSize) -> Item:
    return replace(item, unit=f"{item.unit} ({named.amount.normalize():f} {named.measure})")


def _listed_size(item: Item, material: Material) -> PackSize | None:
    unit, code = pack_key(item.unit), code_key(item.code)
    named = [pack for pack in material.packs if pack.unit and pack_key(pack.unit) == unit]
    if not item.unit:
        named = [pack for pack in material.packs if pack.unit == _NO_UNIT]
    sizes = {pack.size for pack in named if code_key(pack.code) == code} or {
        pack.size for pack in named if not code or (not pack.code and _is_first(code, material))
    }
    return sizes.pop() if len(sizes) == 1 else None


def with_pack(material: Material, item: Item, size: PackSize) -> Material:
    named = size_named(item.name, item.unit)
    if named and (_listed_size(item, material) or not named.may_be(size)):
        item = _told_apart(item, named)
    code = "" if _is_first(code_key(item.code), material) else item.code
    pack = Pack(size=size, unit=item.unit or _NO_UNIT, code=code)
    others = (
        each
        for each in material.packs
        if each != Pack(size=size)
        and (pack_key(each.unit), each.code) != (pack_key(pack.unit), code)
    )
    return replace(material, packs=(*others, pack))


def with_obvious_pack(material: Material, items: Sequence[Item]) -> Material:
    """One size on the list and one container in the files are the same pack, if it can be."""
    unsized = {
        (pack_key(item.unit), code_key(item.code)): item
        for item in items
        if size_of(item, material) is None
    }
    if len(unsized) != 1 or len(material.packs) != 1 or material.packs[0].unit:
        return material
    [item], [pack] = unsized.values(), material.packs
    fits = may_hold(item.unit, pack.size) and _is_first(code_key(item.code), material)
    # Only a person's answer overrules the size in a name.
    return with_pack(material, replace(item, name=""), pack.size) if fits else material


def _is_first(code: str, material: Material) -> bool:
    return not code or not material.codes or code == code_key(material.codes[0])
