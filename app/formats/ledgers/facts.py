"""What a data sheet says, as people write it: ranges, packs and compositions. And back."""

import re
from dataclasses import replace
from decimal import Decimal

from app.domain.errors import InputError
from app.domain.ledgers.materials import Component, Pack, Span
from app.domain.ledgers.units import PackSize, measured_size
from app.domain.messages import Number, msg
from app.formats.numbers import DASHES, excerpt, possible_readings
from app.formats.tables.cells import StoredNumber

MOST_G_L = 2_500
_MOST_DENSITY_KG_L = 5
_LARGEST_PACK = 10**6
_MOST_PARTS = 50
_LONGEST_PART = 300
_FIGURE = r"[0-9][0-9.,]*(?:[eE][+-]?[0-9]{1,2})?|[.,][0-9]+"
_ABOUT = re.compile(r"(?i)^(?:[~≈]|(?:approx|about|env|environ|ca|circa)\b\.?) ?")
_AT_MOST = re.compile(r"(?i)^(?:max\.?|up to) ?")
_DENSITY_UNIT = re.compile(r"(?i) ?(?:(?P<small>kg/m[3³]|g/l)|kg/l|kg/dm[3³]|g/cm[3³]|g/ml)$")
_SEVERAL = re.compile(r"(?i)(?<![0-9.,])([1-9][0-9]{0,2}) ?[x×*] ?(?=[0-9])")
_SPAN = (
    rf"(?:(?:[>≥]=? ?)?(?P<low>{_FIGURE}) ?%? ?(?:[{DASHES}]|to|à|bis|\.\.\.?|…) ?)?"
    rf"(?P<under>[<≤]=? ?)?(?P<high>{_FIGURE})"
)
_STATEMENT = re.compile(r"\bH[0-9]{3}[A-Za-z]{0,2}\b")
_COMPONENT = re.compile(rf"(?P<name>.+?)[ :=(]+{_SPAN} ?%\)?")
_SIZE = re.compile(r"(?<![0-9.,])([0-9][0-9.,]*(?: [0-9]{3})?) ?([^\W\d_]+3?)")
_PACK_CODE = re.compile(r"\[([^\]]+)\]")


def read_pct(text: str) -> Span:
    if isinstance(text, StoredNumber):
        text = written(text.amount.scaleb(2) if text.shown_as_percent else text.amount)
    return _read_span(text.removesuffix("%"), 100)


def read_g_l(text: str) -> Span:
    return _read_span(re.sub(r"(?i) ?g/l$", "", _plain(text)), MOST_G_L)


def read_density(text: str) -> Decimal:
    """Of a range, the middle: neither end is the safe one for every product."""
    bare = _plain(text)
    unit = _DENSITY_UNIT.search(bare)
    scale = 1000 if unit and unit["small"] else 1
    span = _read_span(_DENSITY_UNIT.sub("", bare), _MOST_DENSITY_KG_L * scale)
    if not span.low and span.high:
        raise InputError(msg("Give the density itself, and not a limit."))
    density = (span.low + span.high) / 2 / scale
    if density < Decimal("0.1"):
        raise InputError(msg("This is too light for a density in kg/L. Check the figure."))
    return density


def read_density_kg_m3(text: str) -> Decimal:
    bare = _plain(text)
    return read_density(bare if _DENSITY_UNIT.search(bare) else f"{bare} kg/m3")


def size_in(text: str) -> tuple[PackSize, str] | None:
    """The one size that a text such as “drum 200 L” gives, and the rest of the text."""
    found = [(match, size) for match in _SIZE.finditer(text) if (size := measured_size(match[2]))]
    if len(found) != 1:
        return None
    [(match, one)] = found
    rest = f"{text[: match.start()]} {text[match.end() :]}".strip(" =:()-")
    amount = _read_figure(match[1], _LARGEST_PACK) * one.amount
    # “4 × 5 L” is not 5 L.
    if not amount or re.search(r"(?i)[0-9] ?[x×*]|[x×*] ?[0-9]", rest):
        return None
    return PackSize(amount, one.measure), re.sub(r"(?i) (?:of|de|à|a|zu|mit|van)$", "", rest)


def whole_size_in(text: str) -> tuple[PackSize, str] | None:
    """As `size_in`, where “4 × 5 L” is known to mean the whole box."""
    several, sized = _SEVERAL.search(text), size_in(_SEVERAL.sub("", text, count=1))
    if not several or not sized:
        return sized
    return PackSize(sized[0].amount * int(several[1]), sized[0].measure), sized[1]


def read_packs(text: str) -> tuple[Pack, ...]:
    packs = []
    for part in _parts(text):
        bare, code = _PACK_CODE.sub("", part), _PACK_CODE.search(part)
        sized = whole_size_in(bare)
        if sized is None:
            problem = msg(
                "“{text}” is not a pack size. Write it as 200 L, or as DR = 200 L.",
                text=excerpt(part),
            )
            raise InputError(problem)
        packs.append(Pack(size=sized[0], unit=sized[1], code=code[1] if code else ""))
        # A ledger may count the boxes or what is in them, so both sizes are kept, and it is asked.
        if not sized[1] and _SEVERAL.search(bare) and (one := size_in(_SEVERAL.sub("", bare))):
            packs.append(replace(packs[-1], size=one[0]))
    return tuple(packs)


def read_composition(text: str) -> tuple[Component, ...]:
    components = []
    for part in _parts(text):
        match = _COMPONENT.fullmatch(_STATEMENT.sub("", part).strip(" ,"))
        if match is None:
            problem = msg(
                "“{text}” needs a name and a share. Write it as xylene 25-50 %.", text=excerpt(part)
            )
            raise InputError(problem)
        statements = " ".join(_STATEMENT.findall(part))
        components.append(
            Component(name=match["name"], pct=_span(match, 100), statements=statements)
        )
    return tuple(components)


def written(value: Decimal | None) -> str:
    """Three decimals get a fourth, so that nobody can take them for thousands."""
    if value is None:
        return ""
    text = f"{value.normalize():f}"
    return f"{text}0" if len(text.partition(".")[2]) == 3 else text


def written_span(span: Span | None) -> str:
    if span is None:
        return ""
    return written(span.low) + ("" if span.low == span.high else f"-{written(span.high)}")


def written_packs(packs: tuple[Pack, ...]) -> str:
    return "; ".join(
        (f"{pack.unit} = " if pack.unit else "")
        + f"{written(pack.size.amount)} {pack.size.measure}"
        + (f" [{pack.code}]" if pack.code else "")
        for pack in packs
    )


def written_composition(components: tuple[Component, ...]) -> str:
    return "; ".join(f"{x.name} {written_span(x.pct)} % {x.statements}".strip() for x in components)


def _plain(text: str) -> str:
    return written(text.amount) if isinstance(text, StoredNumber) else " ".join(text.split())


def _parts(text: str) -> list[str]:
    parts = [" ".join(part.split()) for part in re.split(r"[;\n]", text) if part.strip()]
    if len(parts) > _MOST_PARTS or any(len(part) > _LONGEST_PART for part in parts):
        problem = msg("Give at most {most} short entries, with ; between them.", most=_MOST_PARTS)
        raise InputError(problem)
    return parts


def _read_span(text: str, largest: int) -> Span:
    match = re.fullmatch(_SPAN, _AT_MOST.sub("<", _ABOUT.sub("", _plain(text)[:_LONGEST_PART])))
    if match is None:
        problem = msg(
            "“{text}” is not a figure or a range. Write it as 42, or as 35-45.", text=excerpt(text)
        )
        raise InputError(problem)
    return _span(match, largest)


def _span(match: re.Match[str], largest: int) -> Span:
    high = _read_figure(match["high"], largest)
    low = _read_figure(match["low"], largest) if match["low"] else None
    if low is None:
        low = Decimal(0) if match["under"] else high
    if low > high:
        raise InputError(msg("This range ends below its start. Check both figures."))
    return Span(low, high)


def _read_figure(text: str, largest: int) -> Decimal:
    """`1,250` has one meaning where it cannot be 1250."""
    values = {value for value in possible_readings(text).values() if 0 <= value <= largest}
    if not values:
        problem = msg(
            "This must be from 0 to {maximum}. Check the figure and its unit.",
            maximum=Number(largest, 0),
        )
        raise InputError(problem)
    if len(values) > 1:
        problem = msg(
            "“{text}” can be read in two ways. Write {whole} or {decimal}.",
            text=excerpt(text),
            whole=written(max(values)),
            decimal=written(min(values)),
        )
        raise InputError(problem)
    return values.pop()
