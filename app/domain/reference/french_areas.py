"""France's departments and regions, and the ways in which its lists refer to them."""

import re
from functools import cache

from app.domain.reference.loader import read_toml
from app.domain.reference.names import fold

# France numbers its regions like its departments: 84 is both Vaucluse and a region.
REGION_PREFIX = "R"
_CODE = re.compile(r"(?:FR-?|D)?0*([1-9][0-9]{0,2}|2[AB])")
_COMMUNE = re.compile(r"([0-9]{1,2}|2[AB])([0-9]{3})")
# Postcodes do not follow the borders within each of these.
_SHARING_POSTCODES = ({"2A", "2B"}, {"971", "977", "978"})


def area_name_key(name: str) -> str:
    """`Côte-d'Or` and `COTE D OR` are one name, and so are `La Réunion` and `REUNION`."""
    words = re.findall(r"[^\W_]+", fold(name))
    if words[:1] == ["departement"]:
        words = words[1:]
    while len(words) > 1 and words[0] in ("de", "du", "des", "d", "l", "la", "le", "les"):
        words = words[1:]
    return "".join({"st": "saint"}.get(word, word) for word in words)


@cache
def region_names() -> dict[str, str]:
    return {code: each["name"] for code, each in read_toml("french_areas.toml")["regions"].items()}


@cache
def department_names() -> dict[str, str]:
    stored = read_toml("french_areas.toml")
    regions = (region["departments"] for region in stored["regions"].values())
    return {
        code: name for each in (*regions, stored["collectivities"]) for code, name in each.items()
    }


@cache
def _departments_by_name() -> dict[str, str]:
    return {area_name_key(name): code for code, name in department_names().items()}


def department_named(name: str | None) -> str | None:
    return _departments_by_name().get(area_name_key(name)) if name else None


def department_coded(text: str | None) -> str | None:
    """`1`, `001` and `FR-01` give `01`."""
    match = _CODE.fullmatch((text or "").strip().upper())
    return code if match and (code := match[1].zfill(2)) in department_names() else None


def department_of_commune(insee_code: str | None) -> str | None:
    match = _COMMUNE.fullmatch((insee_code or "").upper())
    if match is None:
        return None
    return department_coded(match[0][:3] if match[1] in ("97", "98") else match[1])


def department_of_postcode(postcode: str | None, name: str | None = None) -> str | None:
    """The name of a department decides between those that share postcodes."""
    if not postcode or not re.fullmatch(r"[0-9]{4,5}", postcode):
        return None
    postcode = postcode.zfill(5)
    if postcode.startswith("20"):
        code = "2A" if postcode < "20200" else "2B"
    else:
        code = postcode[:3] if postcode.startswith(("97", "98")) else postcode[:2]
    named = department_named(name)
    return named if any({code, named} <= each for each in _SHARING_POSTCODES) else code
