"""The live site in Firefox and in WebKit, which Selenium drives."""

import pytest
from selenium.webdriver.common.actions.action_builder import ActionBuilder
from selenium.webdriver.support.wait import WebDriverWait

from tools.other_browsers import firefox, webkit


@pytest.mark.parametrize("browser", [firefox, webkit])
def test_a_lesson_wakes_and_is_dragged(browser, host):
    with browser() as driver:

        def until(script):
            wait = WebDriverWait(driver, 240, poll_frequency=0.2)
            return wait.until(lambda d: d.execute_script(f"return {script}"), script)

        driver.get(f"{host.url}notebooks/04_smith_chart.html")
        frame = "document.querySelector('.cell-16 .rfcourse-figure')"
        handle = f"{frame}.querySelector('[data-handle] .rf-dot')"
        settled = f"{frame}.querySelector('.rfcourse-explorer')?.dataset.settled === 'true'"
        until("[...document.querySelectorAll('.math')].every(math => math.querySelector('svg'))")
        until(f"({frame}.scrollIntoView({{block: 'center', behavior: 'instant'}}), {settled})")
        readouts = f"{frame}.querySelector('.rf-readouts').textContent"
        before, box = until(readouts), until(f"{handle}.getBoundingClientRect().toJSON()")
        x, y = round(box["x"] + box["width"] / 2), round(box["y"] + box["height"] / 2)
        actions = ActionBuilder(driver)
        mouse = actions.pointer_action
        mouse.move_to_location(x, y).pointer_down().move_to_location(x + 40, y + 30).pointer_up()
        actions.perform()
        until(f"{settled} && {readouts} !== {before!r}")

        count = f"{frame}.querySelectorAll('.rf-layers path').length"
        paths = until(count)
        until(f"{frame}.querySelector('[data-control=reactances] input')").click()
        until(f"{count} > {paths}")
