"""Working the page in a browser."""

import re

PATIENCE = 120_000  # milliseconds; a test goes on as soon as what it waits for is so


class Editor:
    """The page, as a user works it. Each step waits for the sheet to catch up."""

    def __init__(self, page, served):
        self.page, self.served = page, served

    def settle(self):
        self.page.evaluate(
            """async (patience) => {
                const end = Date.now() + patience;
                while (document.getElementById("app").ariaBusy !== "false") {
                    if (Date.now() > end) throw new Error("The editor is still busy.");
                    await new Promise((resolve) => setTimeout(resolve, 20));
                }
            }""",
            PATIENCE,
        )

    def open(self, text=None):
        if text:
            (self.served.root / "site.yaml").write_text(text, encoding="utf-8")
        self.page.goto(self.served.address + ("/?file=site.yaml" if text else "/"))
        self.see(".handle" if text else ".start")

    def see(self, selector, text=None):
        self.page.locator(selector, has_text=text).first.wait_for(state="attached")
        self.settle()

    def press(self, name, role="button", within="body"):
        self.page.locator(within).get_by_role(role, name=re.compile(f"^{re.escape(name)}")).first.click()
        self.settle()

    def tab(self, name):
        self.press(name, "tab")

    def field(self, label):
        return self.page.get_by_label(label, exact=True)

    def type(self, label, text):
        self.field(label).fill(text)
        self.settle()

    def keys(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
        self.settle()

    def text(self):
        self.tab("Text")
        return self.page.locator("#yaml").input_value()

    def csd(self):
        return float(self.page.locator("[data-figure=csd] .value").first.inner_text().removesuffix("ft"))

    def handle(self, key):
        return self.page.locator(f'.handle[data-key="{key}"]').first

    def drag(self, key, share, right, down):
        """From a place part of the way along a handle. Returns the feet in one pixel."""
        x, y, feet = self.handle(key).evaluate(
            """(path, share) => {
                const screen = path.getScreenCTM();
                const { x, y } = path.getPointAtLength(path.getTotalLength() * share).matrixTransform(screen);
                return [Math.round(x), Math.round(y), path.ownerSVGElement.dataset.scale / 72 / screen.a];
            }""",
            share,
        )
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + right, y + down, steps=3)
        self.page.mouse.up()
        self.settle()
        return feet

    def download(self, name):
        self.press("Download", within=".top")
        with self.page.expect_download() as download:
            self.press(name, within="dialog")
        return download.value.path()

    def choose_file(self, button, name, data):
        with self.page.expect_file_chooser() as chooser:
            self.press(button)
        chooser.value.set_files({"name": name, "mimeType": "application/octet-stream", "buffer": data})
