"""Shapes and text as SVG markup.

The content security policy forbids inline styles, so every look is a presentation attribute.
Nothing has an id, so that any number of figures can share a page.
"""

import math
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache, lru_cache
from html import escape
from typing import Literal, TypeAlias

from app.domain.maps.outlines import Box
from app.formats.figures.lettering import FONT_FAMILY, FONT_SIZE, LINE_HEIGHT, wrap
from app.formats.figures.palette import Colour

Anchor: TypeAlias = Literal["start", "middle", "end"]
Attribute: TypeAlias = str | float | None
Position: TypeAlias = tuple[float, float]

_NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


class Canvas:
    def __init__(self, width: int) -> None:
        self.width = width
        self._elements: list[str] = []

    def shape(self, tag: str, **attributes: Attribute) -> None:
        self._elements.append(f"<{tag}{_attributes(attributes)}/>")

    def rect(self, x: float, y: float, width: float, height: float, **look: Attribute) -> None:
        self.shape("rect", x=x, y=y, width=width, height=height, **look)

    def line(self, start: Position, end: Position, colour: Colour, **look: Attribute) -> None:
        self.shape("path", d=trace((start, end)), stroke=colour, **look)

    def text(
        self,
        x: float,
        middle: float,
        text: str,
        *,
        anchor: Anchor = "start",
        colour: Colour = Colour.INK,
        size: int = FONT_SIZE,
        bold: bool = False,
    ) -> None:
        """One line, centred on the height `middle`."""
        place = f'x="{round(x, 2):g}" y="{round(middle + 0.35 * size, 2):g}"'
        look = _text_look(anchor, colour, size, bold)
        self._elements.append(f"<text {place}{look}>{_escaped(text)}</text>")

    def lines(
        self,
        x: float,
        top: float,
        lines: Iterable[str],
        *,
        anchor: Anchor = "start",
        colour: Colour = Colour.INK,
        size: int = FONT_SIZE,
        bold: bool = False,
    ) -> float:
        """Write downwards from `top`, and return where the last line ends."""
        for line in lines:
            middle = top + LINE_HEIGHT / 2
            self.text(x, middle, line, anchor=anchor, colour=colour, size=size, bold=bold)
            top += LINE_HEIGHT
        return top

    def note(self, top: float, text: str, *, colour: Colour = Colour.MUTED) -> float:
        """A paragraph across the whole width. Returns where it ends."""
        return self.lines(1, top, wrap(text, self.width - 2), colour=colour)

    @contextmanager
    def window(self, view: Box, **look: Attribute) -> Iterator[None]:
        """What is drawn inside is cut to `view`, and scaled to the canvas's width."""
        frame: dict[str, Attribute] = {
            "viewBox": " ".join(f"{x:.0f}" for x in (*view[:2], view.width, view.height)),
            "width": self.width,
            "height": self.width * view.height / view.width,
            "stroke_linejoin": "round",
            "aria_hidden": "true",
        }
        self._elements.append(f"<svg{_attributes(frame | look)}>")
        yield
        self._elements.append("</svg>")

    @contextmanager
    def link(self, address: str | None, tip: str) -> Iterator[None]:
        """For a pointer. The keyboard has the same links in a table, in a useful order."""
        tag = "a" if address else "g"
        target = f' href="{_escaped(address)}" tabindex="-1"' if address else ""
        self._elements.append(f"<{tag}{target}><title>{_escaped(tip)}</title>")
        yield
        self._elements.append(f"</{tag}>")

    def svg(self, *, title: str, height: float, role: Literal["img", "group"] = "img") -> str:
        attributes: dict[str, Attribute] = {
            "xmlns": "http://www.w3.org/2000/svg",
            "viewBox": f"0 0 {self.width} {math.ceil(height)}",
            "role": role,
            "aria_label": title,
            "font_family": FONT_FAMILY,
            "font_size": FONT_SIZE,
        }
        return f"<svg{_attributes(attributes)}>{''.join(self._elements)}</svg>"


def trace(positions: Iterable[Position]) -> str:
    """Path data for straight lines through the positions."""
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in positions)


def _attributes(attributes: dict[str, Attribute]) -> str:
    return "".join(map(_attribute, attributes, attributes.values()))


# Most are the same few colours, looks and places.
@lru_cache(1024)
def _attribute(name: str, value: Attribute) -> str:
    if value is None:
        return ""
    text = _escaped(value) if isinstance(value, str) else f"{round(value, 2) + 0:g}"
    return f' {name.replace("_", "-")}="{text}"'


@cache
def _text_look(anchor: Anchor, colour: Colour, size: int, bold: bool) -> str:
    return _attributes(
        {
            "text_anchor": None if anchor == "start" else anchor,
            "fill": colour,
            "font_size": None if size == FONT_SIZE else size,
            "font_weight": 600 if bold else None,
        }
    )


def _escaped(text: str) -> str:
    return escape(_NOT_IN_XML.sub(" ", text))
