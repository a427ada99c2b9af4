"""What each picture shows of its page."""

from io import BytesIO

from PIL import Image
from playwright.sync_api import FloatRect, Page, ViewportSize

# So tall that the bars which stick to the foot of a window cover nothing.
WINDOW: ViewportSize = {"width": 1100, "height": 4000}
_MARGIN_PX = 8
_HEADING = "main .heading"
_FIRST_CHART = "main figure"

# A picture is the smallest rectangle around the first match of each of its selectors.
CROPS = {
    "balance-form": (_HEADING, ".live-results", ".flow:has(#O1)"),
    "error": ("main .callout:has(button[name=mend])",),
    "limits": ("#limits-in-force",),
    "worksheet": (_HEADING, "#grid tbody >> nth=2"),
    "my-sites": (_HEADING, "main .panel:has-text('History and team')"),
    "returned": ("main .callout", "main .panel:has-text('Explain and sign')"),
    "queue": (_HEADING, ".first-look"),
    "decision": (_HEADING, _FIRST_CHART),
    "inventory": (_HEADING, _FIRST_CHART),
    "working": (".panel:has(h2:text-is('How it is worked out')) figure",),
    "statistics": ("main .table-frame thead", "main .table-frame tbody tr >> nth=4"),
    "set-up": (_HEADING, "main input[type=email]"),
    "public-register": (_HEADING, _FIRST_CHART, "main figure >> nth=1"),
}


class Camera:
    def __init__(self, page: Page) -> None:
        self.page = page
        self.pictures: dict[str, bytes] = {}

    def take(self, name: str) -> None:
        self.page.mouse.move(0, 0)
        shot = self.page.screenshot(clip=self._frame(CROPS[name]), animations="disabled")
        # A page has few colours, so a palette makes the file a third of the size.
        image = Image.open(BytesIO(shot)).convert("RGB").quantize(256, Image.Quantize.MEDIANCUT)
        file = BytesIO()
        image.save(file, "PNG", optimize=True)
        self.pictures[name] = file.getvalue()

    def _frame(self, selectors: tuple[str, ...]) -> FloatRect:
        boxes = [self._box(selector) for selector in selectors]
        left = max(0, min(box["x"] for box in boxes) - _MARGIN_PX)
        top = max(0, min(box["y"] for box in boxes) - _MARGIN_PX)
        right = min(WINDOW["width"], max(box["x"] + box["width"] for box in boxes) + _MARGIN_PX)
        bottom = max(box["y"] + box["height"] for box in boxes) + _MARGIN_PX
        return {"x": left, "y": top, "width": right - left, "height": bottom - top}

    def _box(self, selector: str) -> FloatRect:
        box = self.page.locator(selector).first.bounding_box()
        if not box:
            raise LookupError(f"{selector} is hidden on {self.page.url}")
        return box
