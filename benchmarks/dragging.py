"""From input to redrawn picture in real JupyterLab: the explorers beside other tools."""

import statistics
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from rfcourse import explore
from tools.harness import Lab

HERE = Path(__file__).parent
#: explorer: its handle, and the range over which the peer's slider moves the same attribute.
MAIN = {
    "mobius": ("center", 0.1 + 0.6j, 1 + 0.6j),
    "smith_construction": ("load", 5 + 50j, 150 + 50j),
    "sliding_short": ("position", 0.001, 0.015),
    "phase_shifter": ("rho", 2.0, 4.0),
    "six_port": ("load", -0.5 + 0.3j, 0.6 + 0.3j),
}
#: How far a drag goes, in pixels. A handle that is pushed past the end of its track draws nothing.
REACH = dict.fromkeys(MAIN, (90, -30)) | {"sliding_short": (240, 0), "phase_shifter": (0, 35)}
SLIDER = ".noUi-handle"
ROUNDS, PRESSES = 4, 10
DRAG_ROUNDS, DRAG_SECONDS = 9, 2.0


class Case(NamedTuple):
    """A cell, the selectors of its input and its picture, and how the picture changes."""

    code: str
    input: str
    picture: str
    kind: str = "markup"
    reach: tuple[int, int] = (70, 0)


def explorer(name):
    handle = f'[data-handle="{MAIN[name][0]}"]'
    return Case(f"explore.{name}()", handle, ".rfcourse-explorer .rf-layers", reach=REACH[name])


def interact(name):
    call = f"peers.interact_still(explore.{name}(), *{MAIN[name]})"
    return Case(call, SLIDER, ".widget-output", "image")


ECHO = Case("peers.Echo()", ".echo", ".echo")
PLAIN = {
    "matplotlib": Case("peers.plain_interact()", SLIDER, ".widget-output", "image"),
    "ipympl": Case("peers.plain_ipympl()", SLIDER, ".jupyter-matplotlib", "canvas"),
    "bqplot": Case("peers.plain_bqplot()", SLIDER, ".last .curve >> nth=-1"),
}


def drag(source, picture, case):
    """Pictures a second while `source` is swept to and fro, and the last one's delay in ms."""
    page, box = source.owner_frame().page, source.bounding_box()
    start = [box["x"] + box["width"] / 2, box["y"] + box["height"] / 2]
    page.mouse.move(*start)
    page.mouse.down()
    arguments = [source, picture, case.kind, start, case.reach, DRAG_SECONDS]
    result = page.evaluate("a => bench.drag(...a)", arguments)
    page.mouse.up()
    return result["rate"], result["lag"]


def medians(rows):
    return [statistics.median(column) for column in zip(*rows, strict=True)]


class Bench:
    """One notebook that holds the cases, so that they share a kernel and a page."""

    def __init__(self, lab, cases):
        setup = f"import sys; sys.path.append({str(HERE)!r})\n"
        setup += "import peers; from rfcourse import explore"
        self.cases = cases
        self.notebook = lab.open([setup, *(case.code for case in cases)], height=1000)
        self.notebook.run_all()
        self.page = self.notebook.page
        self.page.add_script_tag(path=HERE / "timing.js")

    def _elements(self, case):
        output = self.page.locator(".jp-Cell-outputWrapper").nth(self.cases.index(case) + 1)
        source, picture = (output.locator(part).first for part in (case.input, case.picture))
        output.evaluate("node => node.scrollIntoView({block: 'center'})")
        self.page.wait_for_timeout(500)
        return source.element_handle(), picture.element_handle()

    def latencies(self):
        """Each case's median milliseconds from an arrow key to the changed picture.

        The cases take turns, so that a slow spell of the machine falls on all of them.
        """
        times = {case: [] for case in self.cases}
        for case in self.cases * ROUNDS:
            arguments = [*self._elements(case), case.kind, PRESSES + 2]
            times[case] += self.page.evaluate("a => bench.keys(...a)", arguments)[2:]
        return {case: statistics.median(found) for case, found in times.items()}

    def drags(self, cases, rounds=DRAG_ROUNDS):
        """Each case's median pictures a second and last delay. The cases take turns here too."""
        found = {case: [] for case in cases}
        for case in cases * rounds:
            found[case].append(drag(*self._elements(case), case))
        return {case: medians(results) for case, results in found.items()}


def run(names=tuple(MAIN)):
    """Return the tables, as Markdown."""
    keys = [
        "| Explorer | Key to picture (ms) | `interact` (ms) | Times quicker "
        "| Empty round trip (ms) | Times that |\n|---|--:|--:|--:|--:|--:|"
    ]
    tools = [
        "| The Smith chart figure, made with | Key to picture (ms) | Times `smith_construction` |"
        "\n|---|--:|--:|"
    ]
    drags = [
        "| Continuous drag | Server | Pictures a second | One word | Share of that | `interact` "
        "| Times as often | Last picture's delay (ms) |\n|---|---|--:|--:|--:|--:|--:|--:|"
    ]
    with Lab() as lab, Lab(stock=True, browser=lab.browser) as stock:
        for name in names:
            ours, theirs = explorer(name), interact(name)
            others = {
                tool: case
                for tool, case in PLAIN.items()
                if name == "smith_construction" and find_spec(tool)
            }
            for server, label in ((lab, "`rfcourse lab`"), (stock, "stock")):
                bench = Bench(server, [ours, theirs, ECHO, *others.values()])
                if server is lab:
                    times = bench.latencies()
                    mine, peer, empty = times[ours], times[theirs], times[ECHO]
                    keys.append(
                        f"| `{name}` | {mine:.1f} | {peer:.0f} | {peer / mine:.1f} "
                        f"| {empty:.1f} | {mine / empty:.2f} |"
                    )
                    for tool, case in others.items():
                        other = times[case]
                        tools.append(f"| {tool} | {other:.0f} | {other / mine:.1f} |")
                # The close comparison gets the rounds, with no matplotlib between its turns.
                (rate, lag), (most, _) = bench.drags([ours, ECHO]).values()
                peer_rate, _ = bench.drags([theirs], rounds=1)[theirs]
                drags.append(
                    f"| `{name}` | {label} | {rate:.0f} | {most:.0f} | {rate / most:.0%} "
                    f"| {peer_rate:.1f} | {rate / peer_rate:.1f} | {lag:.0f} |"
                )
                server.reset()
    return "\n\n".join("\n".join(rows) for rows in (keys, tools, drags) if len(rows) > 1)


if __name__ == "__main__":
    unknown = set(sys.argv[1:]) - (MAIN.keys() & set(explore.__all__))
    sys.exit(f"Unknown: {unknown}") if unknown else print(run(sys.argv[1:] or tuple(MAIN)))
