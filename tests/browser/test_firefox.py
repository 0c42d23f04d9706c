"""A set is done over two days in Firefox, which Playwright cannot drive and Selenium can."""

import shutil

import pytest
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.wait import WebDriverWait

from rfcourse.homework import start
from rfcourse.homework._verify import report
from tools.harness import Server
from tools.notebooks import ROOT
from tools.other_browsers import firefox
from tools.reader import Hand

PANEL = "window.jupyterapp?.shell.currentWidget"


class Day:
    """The notebook, opened on a server that has just started."""

    def __init__(self, driver, server):
        self.driver = driver
        server.wait()
        driver.get(f"{server.url}/lab/tree/set.ipynb?token={server.token}")
        self.until(f"{PANEL}?.sessionContext?.session?.kernel?.status === 'idle'")
        self.until("!document.querySelector('#jupyterlab-splash')")

    def until(self, script, *arguments):
        wait = WebDriverWait(self.driver, 180, poll_frequency=0.2)
        return wait.until(lambda d: d.execute_script(f"return {script}", *arguments), script)

    def find(self, cell, selector, words=""):
        """An element that holds `words`, in the cell whose source holds `cell`."""
        found = self.until(
            f"""[...{PANEL}.content.widgets.find(c => c.model.sharedModel.getSource()
              .includes(arguments[0])).node.querySelectorAll(arguments[1])]
              .find(node => node.textContent.includes(arguments[2]))""",
            *(cell, selector, words),
        )
        self.driver.execute_script("arguments[0].scrollIntoView({block: 'center'})", found)
        return found

    def keys(self, held, key):
        ActionChains(self.driver).key_down(held).send_keys(key).key_up(held).perform()

    def retype(self, cell, line, text):
        self.find(cell, ".cm-line", line).click()
        ActionChains(self.driver).send_keys(Keys.HOME).perform()
        self.keys(Keys.SHIFT, Keys.END)
        ActionChains(self.driver).send_keys(Keys.DELETE, text).perform()

    def run_all(self):
        for kind, words in (("MenuBar", "Run"), ("Menu", "Run All Cells")):
            path = f"//*[@class='lm-{kind}-itemLabel'][text()='{words}']"
            WebDriverWait(self.driver, 60).until(
                lambda d, x=path: d.find_element("xpath", x)
            ).click()
        self.find("sheet.progress()", ".jp-OutputArea", "saved")

    def save(self):
        self.keys(Keys.CONTROL, "s")
        self.until(f"!{PANEL}.model.dirty")


@pytest.fixture
def driver():
    with firefox() as driver:
        yield driver


@pytest.fixture
def server(tmp_path):
    server = Server(tmp_path, stock=True)
    yield server
    server.stop()


def test_a_drag_is_checked_saved_and_found_again_the_next_day(driver, server):
    file = shutil.copy(ROOT / "exercises" / "04_smith_chart.ipynb", server.root / "set.ipynb")
    figure, answer = ".explorer()", "p.check(load)"
    day = Day(driver, server)
    day.retype("STUDENT =", "STUDENT =", "STUDENT = 1024")
    day.run_all()
    root = day.find(figure, '[data-settled="true"]')
    handle = day.find(figure, "[data-handle] .rf-dot")
    p = start("smith-chart", student=1024)["place-an-admittance"]
    hand = Hand(p.explorer(), day.until("arguments[0].clientWidth", root))
    y = p.given.y_load * p.given.z0
    way = hand.pixel("chart", (1 - y) / (1 + y)) - hand.pixel("chart", 0)
    ActionChains(driver).drag_and_drop_by_offset(handle, round(way.real), round(way.imag)).perform()
    day.find(figure, '[data-settled="true"]')
    day.save()  # The focus is still on the handle.
    day.retype(answer, "load = ...", "load = e")
    day.keys(Keys.SHIFT, Keys.ENTER)
    day.find(answer, ".jp-OutputArea", "Correct")
    day.save()

    driver.get("about:blank")
    server.stop()
    server.start()
    day = Day(driver, server)
    day.find(figure, ".rfcourse-wake", "This figure is asleep")
    assert day.find(figure, "img").is_displayed()
    day.run_all()
    day.find(figure, '[data-settled="true"]')
    day.find("sheet.progress()", ".jp-OutputArea", "place-an-admittance: correct")
    day.find(answer, ".jp-OutputArea", "Correct")
    day.save()
    assert "place-an-admittance: correct" in report(file)[0]
