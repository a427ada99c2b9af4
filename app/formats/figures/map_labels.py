"""The words on a map: the names of its leading areas, and what its insets show."""

from collections.abc import Iterable
from itertools import count

from app.domain.inventory.phrases import shortlist
from app.domain.maps.area_map import GRID_WIDTH, AreaMap, Shape
from app.domain.maps.outlines import Box
from app.domain.messages import msg
from app.formats.figures.canvas import Canvas
from app.formats.figures.lettering import LINE_HEIGHT, SMALL_SIZE, text_width, wrap
from app.formats.figures.palette import Colour
from app.language.wording import Wording

_PADDING = 3
_ROW = LINE_HEIGHT + _PADDING


def name_areas(canvas: Canvas, named: Iterable[tuple[Shape, str]], top: float) -> float:
    """Each name points at its area, and none covers another. Returns where the lowest ends."""
    scale = canvas.width / GRID_WIDTH
    points = [(name, *shape.inner_point()) for shape, name in named]
    marks = [(name, x * scale, top + y * scale) for name, x, y in points]
    taken = [Box(x - 2, y - 2, x + 2, y + 2) for _, x, y in marks]
    labels = []
    for name, x, y in marks:
        text = "".join(wrap(name, canvas.width - 4 * _PADDING, size=SMALL_SIZE, most_lines=1))
        width = text_width(text, size=SMALL_SIZE) + 2 * _PADDING
        left = min(max(x - width / 2, 1), canvas.width - width - 1)
        middles = (y + side * rows * _ROW for rows in count(1) for side in (-1, 1))
        places = (
            Box(left, m - LINE_HEIGHT / 2, left + width, m + LINE_HEIGHT / 2) for m in middles
        )
        box = next(b for b in places if b.least_y >= top and all(any(b.gaps_to(t)) for t in taken))
        taken.append(box)
        labels.append((text, box))
        for colour, thickness in ((Colour.PAPER, 3.5), (Colour.INK, 1.25)):
            canvas.line((x, y), (x, box.centre[1]), colour, stroke_width=thickness)
        canvas.rect(x - 2.5, y - 2.5, 5, 5, fill=Colour.PAPER, stroke=Colour.INK)
    for text, box in labels:
        canvas.rect(*box[:2], box.width, box.height, rx=3, fill=Colour.PAPER, stroke=Colour.INK)
        canvas.text(*box.centre, text, anchor="middle", size=SMALL_SIZE)
    return max((box.most_y for box in taken), default=top)


def frame_insets(canvas: Canvas, area_map: AreaMap, wording: Wording, top: float = 0) -> float:
    """Names that do not fit under their inset go under the map. Returns where those end."""
    scale = canvas.width / GRID_WIDTH
    bottom, numbers = top + area_map.height * scale, count(1)
    for frame in area_map.frames[1:]:
        box = Box(*(edge * scale for edge in frame.box))
        canvas.rect(
            box.least_x, top + box.least_y, box.width, box.height, fill="none", stroke=Colour.RULE
        )
        names = shortlist(frame.names)
        lines = wrap(wording.text(names), box.width, size=SMALL_SIZE)
        if len(lines) > 2:
            inset = msg("Inset {number}", number=next(numbers))
            lines = [wording.text(inset)]
            told = msg("{label}: {amount}", label=inset, amount=names)
            bottom = canvas.note(bottom, wording.text(told))
        canvas.lines(box.centre[0], top + box.most_y, lines, anchor="middle", size=SMALL_SIZE)
    return bottom
