// Runs the open lesson and shows it in jupyterlab-deck. The deck shows one slide's cells; this
// script breaks a long slide into screens, fits each to the window, and turns them by key.

// [type size, explorer height] in pixels of a 720-pixel screen, roomiest first.
const SIZES = [
  [28, 620], [28, 540], [26, 490], [24, 460], [24, 420], [24, 380], [22, 350], [22, 300],
];
const BREAK_AT = SIZES[5];
const LEAST_CODE = 14;
const MARGIN = 36;
const TURNS = { ArrowRight: 1, ArrowDown: 1, " ": 1, ArrowLeft: -1, ArrowUp: -1 };
const CLICKER = { PageDown: 1, PageUp: -1 };
const REDRAWING = '.rfcourse-onscreen .rfcourse-explorer[data-settled="false"]';
const SIDEWAYS = ".jp-RenderedMarkdown, .jp-OutputArea-output, mjx-container[display], .cm-scroller";
const OWN_KEYS = "textarea, [contenteditable=true], .jp-Dialog, .lm-Menu, .lm-CommandPalette";
const SLIDERS = "[role=slider], [data-handle], input[type=range], input[type=radio]";
const PRESSED = "button, summary, select, input[type=checkbox]";

const frame = () => new Promise(requestAnimationFrame);
const presenting = () => document.body.dataset.jpDeckMode === "presenting";
const kind = (cell) => cell.model.getMetadata("slideshow")?.slide_type;
const height = (cells) => cells.reduce((sum, cell) => sum + cell.node.offsetHeight, 0);
const room = () => innerHeight * (1 - MARGIN / 720);
const cut = (box) => box.scrollWidth > box.clientWidth + 2;
const tooWide = (cell) => [...cell.node.querySelectorAll(SIDEWAYS)].some(cut);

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
let held = false; // whether a pointer is down
let size = SIZES[0];
let fitted = 0; // the screen's height when it was last fitted

async function setSize([type, figure]) {
  const unit = Math.min(innerHeight / 720, innerWidth / 1100);
  document.body.style.setProperty("--rfcourse-type", `${type * unit}px`);
  document.body.style.setProperty("--rfcourse-code", `${0.8 * type * unit}px`);
  document.body.style.setProperty("--rfcourse-zoom", (1.3 * unit).toFixed(2));
  document.body.style.setProperty("--rfcourse-figure", `${(figure * innerHeight) / 720}px`);
  // An explorer asks the kernel for a layout that suits its new room. A busy kernel gets 5 s.
  const deadline = performance.now() + 5000;
  do {
    await frame();
    await frame();
  } while (document.querySelector(REDRAWING) && performance.now() < deadline);
  // A long line of code makes the code smaller, and leaves the rest as it is.
  const editors = [...document.querySelectorAll(".rfcourse-onscreen .cm-scroller")].filter(cut);
  if (!editors.length) return;
  const part = Math.min(...editors.map((box) => (0.99 * box.clientWidth) / box.scrollWidth));
  const code = Math.max(0.8 * type * part, LEAST_CODE);
  document.body.style.setProperty("--rfcourse-code", `${code * unit}px`);
  await frame();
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

/** Take the roomiest of these sizes at which the screen fits, or else the last. */
async function fit(sizes = SIZES) {
  for (size of sizes) {
    await setSize(size);
    fitted = height(screen);
    if (fitted <= room() && !screen.some(tooWide)) return;
  }
}

/** Show the screen that holds this cell, revealed as far as the fragment after it. */
async function show(cell, { refit = false } = {}) {
  const all = slides();
  const slide = all.find((cells) => cells.includes(cell));
  if (!slide) return false;
  moving = true;
  if (refit || !screen.includes(cell)) {
    const broken = refit || !screens.flat().includes(cell);
    if (broken) await breakIntoScreens(slide);
    screen = screens.find((cells) => cells.includes(cell));
    display(screen, 0);
    await fit();
    if (!broken && screen.length > 1 && fitted > room()) return show(cell, { refit: true });
    notebook().activeCellIndex = notebook().widgets.indexOf(cell);
    watcher.disconnect();
    for (const each of screen) watcher.observe(each.node);
  }
  shown = screen.indexOf(cell) + 1;
  while (shown < screen.length && kind(screen[shown]) !== "fragment") shown++;
  display(screen, shown);
  notebook().outerNode.scrollTop = 0;
  counter.textContent = `${all.indexOf(slide) + 1} / ${all.length}`;
  return true;
}

let queue = Promise.resolve();
function inTurn(action) {
  queue = queue.then(action).catch(console.error);
  return (queue = queue.finally(() => (moving = false)));
}

function turn(direction) {
  return inTurn(() => {
    let at = shown - 1;
    while (direction < 0 && at > 0 && kind(screen[at]) !== "fragment") at--;
    document.activeElement?.blur();
    // A cell that is running again has no output yet, and so is on no slide.
    const place = (cell) => notebook().widgets.indexOf(cell);
    const from = place(screen[at]);
    const beyond = slides().flat().filter((cell) => direction * (place(cell) - from) > 0);
    return show(beyond.at(direction > 0 ? 0 : -1));
  });
}

/** Make room for a reply or a figure that came after the screen was fitted, but not mid-drag. */
function makeRoom() {
  inTurn(async () => {
    if (held || !presenting() || !notebook()?.widgets?.includes(screen[0])) return;
    // Half the margin may be used up, so that a note's extra line does not resize its figure.
    const tall = height(screen) > Math.max((room() + innerHeight) / 2, fitted);
    if (!tall && !screen.some(tooWide)) return;
    await fit(SIZES.slice(SIZES.indexOf(size)));
    if (fitted <= room() || screen.length === 1) return;
    const { activeCell } = notebook();
    await show(screen.slice(0, shown).includes(activeCell) ? activeCell : screen[0], { refit: true });
  });
}
const watcher = new ResizeObserver(makeRoom);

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

let tabbed = false; // whether the focus came by Tab, and not by a click
let entered = false; // whether Enter has sent what was typed

/** Whether the focused element has a use for one of the keys that turn. */
function uses(element, key) {
  if (element.closest(OWN_KEYS)) return true;
  if (element.matches(SLIDERS)) return key !== " ";
  const upright = key === "ArrowUp" || key === "ArrowDown";
  if (element.matches(PRESSED)) return key === " " ? tabbed : upright && element.matches("select");
  if (!element.matches("input")) return false;
  return upright ? element.type === "number" : !entered;
}

function keepFromDeck(event) {
  event.currentTarget.removeEventListener("keydown", keepFromDeck);
  if (presenting() && TURNS[event.key]) event.stopPropagation();
}

function onKey(event) {
  const { key } = event;
  if (key === "Tab") tabbed = true;
  if (!TURNS[key] && key !== "Shift") entered = key === "Enter";
  if (!presenting() || event.ctrlKey || event.altKey || event.metaKey) return;
  const direction = CLICKER[key] ?? TURNS[key];
  if (!direction) return;
  const [element] = event.composedPath();
  if (TURNS[key] && uses(element, key)) {
    // The deck has shortcuts of its own for these keys, which know nothing of screens.
    element.closest(".jp-Cell")?.addEventListener("keydown", keepFromDeck);
    return;
  }
  event.preventDefault();
  event.stopImmediatePropagation();
  turn(key === " " && event.shiftKey ? -1 : direction);
}

function onPointer(event) {
  // A menu's list swallows the end of the click that opens it.
  held = event.type === "pointerdown" && event.button === 0 && !event.target.closest("select");
  if (event.type === "pointerdown") tabbed = entered = false;
  else setTimeout(makeRoom);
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
for (const type of ["pointerdown", "pointerup", "pointercancel"]) {
  addEventListener(type, onPointer, true);
}
addEventListener("resize", refit);
new MutationObserver(follow).observe(document.body, { attributeFilter: ["data-jp-deck-mode"] });
panel.content.activeCellChanged.connect(follow);
app.shell.currentChanged.connect(async () => {
  await app.shell.currentWidget?.context?.ready;
  notebook()?.activeCellChanged?.connect(follow);
  follow();
});
window.rfcourseSlides = { ready: true, first, next: () => turn(1), idle: () => queue };
