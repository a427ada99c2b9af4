"""`make pictures`."""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import sync_playwright

from scripts.pictures.camera import CROPS, WINDOW, Camera
from scripts.pictures.scenes import follow_tutorial, visit_roles

DOCS = Path(__file__).parents[2] / "docs"
_BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")


def main() -> None:
    parser = argparse.ArgumentParser(description="Retake every picture of the manual.")
    parser.add_argument(
        "--demo", type=Path, help="An untouched demo's folder to copy, instead of building one."
    )
    built = parser.parse_args().demo
    if built and not built.is_dir():
        parser.error(f"{built} is not a folder")
    chromium = next(filter(None, map(shutil.which, _BROWSERS)), None)
    if not chromium:
        sys.exit("The pictures are taken in Chromium. Install it, and try again.")

    with _demo(built) as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=chromium, args=["--disable-background-networking", "--disable-gpu"]
        )
        page = browser.new_page(base_url=address, viewport=WINDOW, locale="en-GB")
        page.set_default_timeout(90_000)
        camera = Camera(page)
        visit_roles(camera)
        seen = follow_tutorial(camera)

    for name in CROPS:
        (DOCS / "pictures" / f"{name}.png").write_bytes(camera.pictures[name])
    print(f"{len(CROPS)} pictures are in docs/pictures. Look at each before you commit it.")
    if unseen := [words for words in _bold_in_tutorial() if words not in seen]:
        sys.exit(f"The tutorial quotes what the demo no longer shows: {'; '.join(unseen)}")


def _bold_in_tutorial() -> list[str]:
    text = " ".join((DOCS / "tutorial.md").read_text("utf-8").split())
    return re.findall(r"\*\*(.+?)\*\*", text)


@contextmanager
def _demo(built: Path | None) -> Iterator[str]:
    """Serves a demo of its own, and gives the address."""
    with tempfile.TemporaryDirectory() as folder:
        if built:
            shutil.copytree(built, Path(folder, "demo"))
        with subprocess.Popen(
            [sys.executable, "-m", "app.cli", "demo", "--port", "0"],
            env=os.environ | {"SOLVENT_LEDGER_DATA_DIR": folder},
            stdout=subprocess.PIPE,
            text=True,
        ) as server:
            try:
                assert server.stdout
                address = re.search(r"http://[\d.]+:\d+", server.stdout.readline())
                if not address:
                    sys.exit("The demo did not start.")
                yield address[0]
            finally:
                server.terminate()


if __name__ == "__main__":
    main()
