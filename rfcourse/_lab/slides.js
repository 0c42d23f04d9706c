// Runs the open lesson and shows it in jupyterlab-deck. The deck shows one slide's cells; this
// script breaks a long slide into screens, fits each to the window, and turns them by key.

// [type size, explorer height] in pixels of a 720-pixel screen, roomiest first.
const SIZES = [
  [28, 620], [28, 540], [26, 490], [24, 460], [24, 420], [24, 380], [22, 350], [22, 300],
];
const BREAK_AT = SIZES[5];
const MARGIN = 36;
const TURNS = { ArrowRight: 1, ArrowDown: 1, " ": 1, ArrowLeft: -1, ArrowUp: -1 };
const CLICKER = { PageDown: 1, PageUp: -1 };
const REDRAWING = '.rfcourse-onscreen .rfcourse-explorer[data-settled="false"]';
const KEEPS_KEYS =
  "input, textarea, select, button, summary, [contenteditable=true], [role=slider], " +
  "[data-handle], .rfcourse-explorer, .jupyter-widgets, .jp-Dialog, .lm-Menu";

const frame = () => new Promise(requestAnimationFrame);
const presenting = () => document.body.dataset.jpDeckMode === "presenting";
const kind = (cell) => cell.model.getMetadata("slideshow")?.slide_type;
const height = (cells) => cells.reduce((sum, cell) => sum + cell.node.offsetHeight, 0);
const room = () => innerHeight * (1 - MARGIN / 720);

async function until(find) {
  while (!find()) await new Promise((resolve) => setTimeout(resolve, 50));
  return find();
}

const app = await until(() => window.jupyterapp);
await app.restored;
const notebook = () => app.shell.currentWidget?.content;

/** The notebook's cells that have something to show, one list for each slide or subslide. */
function slides() {
  const found = [[]];
  for (const cell of notebook()?.widgets ?? []) {
    if (["skip", "notes"].includes(kind(cell))) continue;
    if (["slide", "subslide"].includes(kind(cell))) found.push([]);
    if (!cell.inputHidden || cell.model.outputs?.length) found.at(-1).push(cell);
  }
  return found.filter((cells) => cells.length);
}

let screens = []; // the current slide, as lists of cells that fit the window
let screen = [];
let shown = 0; // how many cells of the screen have been revealed
let moving = false;

async function setSize([type, figure]) {
  const unit = Math.min(innerHeight / 720, innerWidth / 1100);
  document.body.style.setProperty("--rfcourse-type", `${type * unit}px`);
  document.body.style.setProperty("--rfcourse-zoom", (1.3 * unit).toFixed(2));
  document.body.style.setProperty("--rfcourse-figure", `${(figure * innerHeight) / 720}px`);
  // An explorer asks the kernel for a layout that suits its new room. A busy kernel gets 5 s.
  const deadline = performance.now() + 5000;
  do {
    await frame();
    await frame();
  } while (document.querySelector(REDRAWING) && performance.now() < deadline);
}

function display(cells, revealed) {
  for (const cell of notebook().widgets) {
    cell.toggleClass("rfcourse-onscreen", cells.includes(cell));
    cell.toggleClass("rfcourse-later", cells.indexOf(cell) >= revealed);
    cell.toggleClass("rfcourse-no-source", cell.inputHidden);
  }
}

async function breakIntoScreens(slide) {
  notebook().activeCellIndex = notebook().widgets.indexOf(slide[0]);
  display(slide, 0);
  await setSize(BREAK_AT);
  screens = [[]];
  for (const cell of slide) {
    const last = screens.at(-1);
    if (last.length && height([...last, cell]) > room()) screens.push([cell]);
    else last.push(cell);
  }
}

/** Show the screen that holds this cell, revealed as far as the fragment after it. */
async function show(cell, { refit = false } = {}) {
  const all = slides();
  const slide = all.find((cells) => cells.includes(cell));
  if (!slide) return false;
  moving = true;
  const fresh = refit || !screen.includes(cell);
  if (refit || !screens.flat().includes(cell)) await breakIntoScreens(slide);
  screen = screens.find((cells) => cells.includes(cell));
  if (fresh) {
    display(screen, 0);
    for (const size of SIZES) {
      await setSize(size);
      if (height(screen) <= room()) break;
    }
    notebook().activeCellIndex = notebook().widgets.indexOf(cell);
  }
  shown = screen.indexOf(cell) + 1;
  while (shown < screen.length && kind(screen[shown]) !== "fragment") shown++;
  display(screen, shown);
  notebook().outerNode.scrollTop = 0;
  counter.textContent = `${all.indexOf(slide) + 1} / ${all.length}`;
  moving = false;
  return true;
}

let queue = Promise.resolve();
const inTurn = (action) => (queue = queue.then(action).catch(console.error));

function turn(direction) {
  return inTurn(() => {
    const cells = slides().flat();
    let at = shown - 1;
    while (direction < 0 && at > 0 && kind(screen[at]) !== "fragment") at--;
    if (document.activeElement?.closest(KEEPS_KEYS)) document.activeElement.blur();
    return show(cells[cells.indexOf(screen[at]) + direction]);
  });
}

/** Follow the active cell when something else moved it: Shift+Enter, a link, another lesson. */
function follow() {
  if (moving || !presenting() || !notebook()?.widgets) return;
  inTurn(() => {
    const { widgets, activeCell, activeCellIndex } = notebook();
    if (screen.slice(0, shown).includes(activeCell)) return false;
    const cells = slides().flat();
    const cell = cells.find((each) => widgets.indexOf(each) >= activeCellIndex) ?? cells.at(-1);
    return show(cell, { refit: true });
  });
}

function onKey(event) {
  if (!presenting() || event.ctrlKey || event.altKey || event.metaKey) return;
  const busy = event.composedPath()[0].closest?.(KEEPS_KEYS);
  const direction = CLICKER[event.key] ?? (busy ? 0 : TURNS[event.key]);
  if (!direction) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  turn(event.key === " " && event.shiftKey ? -1 : direction);
}

function button(text, label, action) {
  const element = Object.assign(document.createElement("button"), { textContent: text });
  Object.assign(element, { title: label, ariaLabel: label, onclick: action });
  return element;
}

const counter = document.createElement("span");
const remote = Object.assign(document.createElement("nav"), { className: "rfcourse-remote" });
remote.append(
  button("‹", "Back", () => turn(-1)),
  counter,
  button("›", "Forward", () => turn(1)),
  button("×", "Leave the slides", () => app.commands.execute("deck:stop")),
);
document.body.append(remote);

const panel = await until(() => app.shell.currentWidget?.sessionContext && app.shell.currentWidget);
await panel.context.ready;
await panel.sessionContext.ready;
await app.commands.execute("notebook:run-all-cells");
panel.content.deselectAll();
await app.commands.execute("deck:start");

const first = () => inTurn(() => show(slides()[0]?.[0], { refit: true }));
const refit = () => presenting() && inTurn(() => show(screen[shown - 1], { refit: true }));
await first();
addEventListener("keydown", onKey, true);
addEventListener("resize", refit);
new MutationObserver(follow).observe(document.body, { attributeFilter: ["data-jp-deck-mode"] });
panel.content.activeCellChanged.connect(follow);
app.shell.currentChanged.connect(async () => {
  await app.shell.currentWidget?.context?.ready;
  notebook()?.activeCellChanged?.connect(follow);
  follow();
});
window.rfcourseSlides = { ready: true, first, next: () => turn(1) };
