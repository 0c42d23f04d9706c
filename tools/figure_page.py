"""One live explorer in a notebook page, and what a reader can do to it."""

from playwright.sync_api import Locator, expect

#: For Playwright's `expect`, on a machine that may be busy.
PATIENCE_MS = 60_000


class FigurePage:
    """`root` is the explorer's element. Each action waits until the kernel has answered it."""

    def __init__(self, root: Locator) -> None:
        self.root = root
        self.page = root.page
        self.settle()

    def settle(self) -> None:
        """Wait until no request is waiting or in flight."""
        expect(self.root).to_have_attribute("data-settled", "true", timeout=PATIENCE_MS)

    def handle(self, name: str, panel: str | None = None, index: int = 0) -> Locator:
        """A handle, in the first panel that has it unless one is named."""
        where = f'[data-panel="{panel}"]' if panel else ""
        return self.root.locator(f'[data-handle="{name}"][data-index="{index}"]{where}').first

    def center(self, handle: Locator) -> tuple[float, float]:
        """Where a handle is on the page."""
        box = handle.bounding_box()
        assert box
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def drawing(self) -> str:
        """The markup of all that Python drew, less the pose of anything in motion."""
        return self.root.locator(".rf-layers").evaluate(
            """layers => {
              const copy = layers.cloneNode(true);
              copy.querySelectorAll("[data-motion]").forEach(path => path.removeAttribute("d"));
              return copy.innerHTML;
            }"""
        )

    def drag(self, handle: Locator, dx: float, dy: float) -> None:
        """Drag a handle by (dx, dy) pixels with the mouse."""
        handle.scroll_into_view_if_needed()
        handle.focus()
        x, y = self.center(handle)
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + dx, y + dy, steps=3)
        self.page.mouse.up()
        self.settle()

    def press(self, handle: Locator, key: str) -> None:
        """Press a key on a handle."""
        handle.focus()
        self.page.keyboard.press(key)
        self.settle()

    def click(self, button: str) -> None:
        """Click one of the buttons under the figure."""
        self.root.get_by_role("button", name=button).click()
        self.settle()
