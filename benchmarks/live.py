"""The live site in Chromium: the wait and the bytes to its first figure, and the drags after it."""

import os
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from rfcourse.cli import main
from tools.harness import launch_browser
from tools.live_site import Host, Tab

from .dragging import DRAG_ROUNDS, HERE, MAIN, drag, explorer, medians

PAGES = {
    "A first visit, to lesson 04": "notebooks/04_smith_chart.html",
    "Then lesson 16": "notebooks/16_six_port.html",
}
VISITS = 3
# Scrolls to the first explorer that is more than a diagram, and notes when it is live.
WATCH = """new MutationObserver((_, watcher) => {
  if (!window.first) {
    window.first = document.querySelector(".rfcourse-figure:has(.rf-tools:not([hidden]))");
    first?.scrollIntoView({ block: "center", behavior: "instant" });
  }
  if (!first?.querySelector(".rfcourse-explorer")) return;
  window.liveAt = performance.now();
  watcher.disconnect();
}).observe(document, { childList: true, subtree: true });"""
READABLE = "performance.getEntriesByName('first-contentful-paint')[0].startTime"
FRAMES = """async () => {
  const next = () => new Promise(requestAnimationFrame);
  let [frames, began] = [1, await next()];
  while ((await next()) - began < 1000) frames++;
  return frames;
}"""


def visit(browser, host):
    """For each page in a new browser: seconds to its text and to its first figure, and MB sent."""
    tab = Tab(browser, host)
    tab.page.add_init_script(WATCH)
    for name in PAGES.values():
        host.sent.clear()
        live = tab.open(name).page.wait_for_function("window.liveAt", polling=200).json_value()
        yield tab.page.evaluate(READABLE) / 1e3, live / 1e3, sum(n for _, n in host.sent) / 1e6
    tab.close()


def starts(browser, host):
    yield "| Page | Text shown (s) | First live figure (s) | Sent (MB) |\n|---|--:|--:|--:|"
    visits = [list(visit(browser, host)) for _ in range(VISITS)]
    for label, results in zip(PAGES, zip(*visits, strict=True), strict=True):
        yield f"| {label} | {' | '.join(f'{value:.1f}' for value in medians(results))} |"


def drags(browser, host):
    yield (
        "| Continuous drag | Pictures a second | Frames of the idle page | Share of those "
        "| Last picture's delay (ms) |\n|---|--:|--:|--:|--:|"
    )
    tab = Tab(browser, host).open("gallery.html")
    page = tab.page
    page.add_script_tag(path=HERE / "timing.js")
    for name in MAIN:
        case = explorer(name)
        section = page.locator(f'section:has(> h2:has-text("explore.{name}()"))')
        section.locator(".rfcourse-figure").evaluate(
            "node => node.scrollIntoView({block: 'center', behavior: 'instant'})"
        )
        source, picture = (
            section.locator(part).first.element_handle() for part in (case.input, case.picture)
        )
        page.wait_for_timeout(3000)  # Its neighbors wake too.
        frames = page.evaluate(FRAMES)
        rate, lag = medians([drag(source, picture, case) for _ in range(DRAG_ROUNDS)])
        yield f"| `{name}` | {rate:.0f} | {frames} | {rate / frames:.0%} | {lag:.0f} |"
    tab.close()


def run():
    """Return the tables, as Markdown."""
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        site = Path(os.environ.get("RFCOURSE_LIVE_SITE", scratch))
        if not any(site.iterdir()) and main(["site", str(site), "--live"]):
            raise RuntimeError("The site could not be built.")
        browser = launch_browser(playwright)
        with Host(site) as host:
            return "\n\n".join("\n".join(table(browser, host)) for table in (starts, drags))
