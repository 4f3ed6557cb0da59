"""Photographs the top of a report, for the README. It needs Chromium and the extra `test`.

.venv/bin/python scripts/screenshot_report.py FOLDER/report.html docs/report.png
"""

import io
import shutil
import sys
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

WIDTH = 1200
MARGIN = 12
PLOTS = 4

if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": WIDTH, "height": 800})
        page.goto(Path(sys.argv[1]).resolve().as_uri())
        page.wait_for_selector("#cactus .scatterlayer .trace")
        last = page.locator("section:has(.plot)").all()[:PLOTS][-1].bounding_box()
        height = last["y"] + last["height"] + MARGIN
        clip = {"x": 0, "y": 0, "width": WIDTH, "height": height}
        image = Image.open(io.BytesIO(page.screenshot(full_page=True, clip=clip)))
    image.convert("RGB").quantize(256, Image.Quantize.MEDIANCUT).save(sys.argv[2], optimize=True)
