"""Redraw the picture of the editor. It needs Playwright and Chromium.

python -m tools.screenshot
"""

import io
import shutil
import threading
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from plansheet.web.actions import Workspace
from plansheet.web.folder import Folder
from plansheet.web.server import listen, make_server

ROOT = Path(__file__).resolve().parent.parent
MODEL = "eight-phase/site.yaml"


def screenshot(address):
    with sync_playwright() as driver:
        path = shutil.which("chromium") or shutil.which("chromium-browser")  # else Playwright's own
        browser = driver.chromium.launch(executable_path=path)
        page = browser.new_page(viewport={"width": 1440, "height": 800}, device_scale_factor=1.5)
        page.set_default_timeout(120_000)
        page.goto(address)
        page.locator(".handle").first.wait_for(state="attached")
        page.get_by_role("tab", name="south").click()
        page.mouse.move(0, 0)
        page.evaluate("document.fonts.ready.then(() => {})")
        return Image.open(io.BytesIO(page.screenshot())).convert("RGB")


if __name__ == "__main__":
    with listen(0) as listener:
        port = listener.getsockname()[1]
        server = make_server(Workspace(Folder(ROOT / "examples"), MODEL), port)
        threading.Thread(target=server.run, args=[[listener]], daemon=True).start()
        picture = screenshot(f"http://127.0.0.1:{port}/")
    # This method keeps the rare colors, such as the yellow center line.
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
        ROOT / "docs" / "images" / "editor.png", optimize=True
    )
