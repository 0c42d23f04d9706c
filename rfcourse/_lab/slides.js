// Runs the open lesson and shows it in jupyterlab-deck. The deck shows one slide's cells; this
// script breaks a long slide into screens, fits each to the window, and turns them by key.

// [type size, explorer height] in pixels of a 720-pixel screen, roomiest first.
// biome-ignore format: a table
const SIZES = [
  [28, 620], [28, 540], [26, 490], [24, 460], [24, 420], [24, 380], [22, 350], [22, 300],
];
const BREAK_AT = SIZES[5];
const SMALLEST_CODE = 14;
const MARGIN = 36;
/** @type {Record<string, number>} */
const TURN_KEYS = { ArrowRight: 1, ArrowDown: 1, " ": 1, ArrowLeft: -1, ArrowUp: -1 };
/** @type {Record<string, number>} */
const CLICKER_KEYS = { PageDown: 1, PageUp: -1 };
const REDRAWING = '.rfcourse-onscreen .rfcourse-explorer[data-settled="false"]';
const SCROLLS_SIDEWAYS =
  ".jp-RenderedMarkdown, .jp-OutputArea-output, mjx-container[display], .cm-scroller";
const USES_EVERY_KEY = "textarea, [contenteditable=true], .jp-Dialog, .lm-Menu, .lm-CommandPalette";
const SLIDERS = "[role=slider], [data-handle], input[type=range], input[type=radio]";
const PRESSABLE = "button, summary, select, input[type=checkbox]";

const nextFrame = () => new Promise(requestAnimationFrame);
const presenting = () => document.body.dataset.jpDeckMode === "presenting";
/** @param {Cell} cell */
const slideType = (cell) => cell.model.getMetadata("slideshow")?.slide_type ?? "";
/** @param {Cell[]} cells */
const height = (cells) => cells.reduce((sum, cell) => sum + cell.node.offsetHeight, 0);
const room = () => innerHeight * (1 - MARGIN / 720);
/** @param {Element} box */
const overflows = (box) => box.scrollWidth > box.clientWidth + 2;
/** @param {Cell} cell */
const tooWide = (cell) => [...cell.node.querySelectorAll(SCROLLS_SIDEWAYS)].some(overflows);

/** @type {<T>(find: () => T | null | undefined) => Promise<T>} */
async function until(find) {
  for (;;) {
    const found = find();
    if (found) return found;
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}

const app = await until(() => window.jupyterapp);
await app.restored;

/** The notebook in front, unless that is a launcher, an editor or the like. */
function notebookPanel() {
  const current = app.shell.currentWidget;
  const isNotebook = current?.sessionContext && current.content?.widgets;
  return isNotebook ? /** @type {NotebookPanel} */ (current) : undefined;
}
const notebook = () => notebookPanel()?.content;
const allCells = () => notebook()?.widgets ?? [];

/** @param {Cell} cell */
function activate(cell) {
  const shownNotebook = notebook();
  if (shownNotebook) shownNotebook.activeCellIndex = shownNotebook.widgets.indexOf(cell);
}

/** The notebook's cells that have something to show, one list for each slide or subslide. */
function slides() {
  /** @type {Cell[][]} */
  const found = [[]];
  for (const cell of allCells()) {
    if (["skip", "notes"].includes(slideType(cell))) continue;
    if (["slide", "subslide"].includes(slideType(cell))) found.push([]);
    if (!cell.inputHidden || cell.model.outputs?.length) found.at(-1)?.push(cell);
  }
  return found.filter((cells) => cells.length);
}

/** @type {Cell[][]} The current slide, as lists of cells that fit the window. */
let screens = [];
/** @type {Cell[]} */
let screen = [];
let shown = 0; // how many cells of the screen have been revealed
let moving = false;
let pointerDown = false;
let size = SIZES[0];
let fittedHeight = 0; // the screen's height when it was last fitted

/** @param {number[]} size */
async function setSize([type, figure]) {
  const unit = Math.min(innerHeight / 720, innerWidth / 1100);
  document.body.style.setProperty("--rfcourse-type", `${type * unit}px`);
  document.body.style.setProperty("--rfcourse-code", `${0.8 * type * unit}px`);
  document.body.style.setProperty("--rfcourse-zoom", (1.3 * unit).toFixed(2));
  document.body.style.setProperty("--rfcourse-figure", `${(figure * innerHeight) / 720}px`);
  // An explorer asks the kernel for a layout that suits its new room. A busy kernel gets 5 s.
  const deadline = performance.now() + 5000;
  // One that is moving states its height, and takes a frame longer to follow.
  if (document.querySelector(".rfcourse-onscreen .rf-moving")) await nextFrame();
  do {
    await nextFrame();
    await nextFrame();
  } while (document.querySelector(REDRAWING) && performance.now() < deadline);
  // A long line of code makes the code smaller, and leaves the rest as it is.
  const editors = [...document.querySelectorAll(".rfcourse-onscreen .cm-scroller")].filter(
    overflows,
  );
  if (!editors.length) return;
  const part = Math.min(...editors.map((box) => (0.99 * box.clientWidth) / box.scrollWidth));
  const code = Math.max(0.8 * type * part, SMALLEST_CODE);
  document.body.style.setProperty("--rfcourse-code", `${code * unit}px`);
  await nextFrame();
}

/** @param {Cell[]} cells @param {number} revealed */
function display(cells, revealed) {
  for (const cell of allCells()) {
    cell.toggleClass("rfcourse-onscreen", cells.includes(cell));
    cell.toggleClass("rfcourse-later", cells.indexOf(cell) >= revealed);
    cell.toggleClass("rfcourse-no-source", cell.inputHidden);
  }
}

/** @param {Cell[]} slide */
async function breakIntoScreens(slide) {
  activate(slide[0]);
  display(slide, 0);
  await setSize(BREAK_AT);
  screens = [[]];
  for (const cell of slide) {
    const last = screens[screens.length - 1];
    if (last.length && height([...last, cell]) > room()) screens.push([cell]);
    else last.push(cell);
  }
}

/** Take the roomiest of these sizes at which the screen fits, or else the last. */
async function fit(sizes = SIZES) {
  for (size of sizes) {
    await setSize(size);
    fittedHeight = height(screen);
    if (fittedHeight <= room() && !screen.some(tooWide)) return;
  }
}

/**
 * Show the screen that holds this cell, revealed as far as the fragment after it.
 * @param {Cell | undefined} cell
 * @returns {Promise<boolean>}
 */
async function show(cell, { refit = false } = {}) {
  if (!cell) return false;
  const all = slides();
  const slide = all.find((cells) => cells.includes(cell));
  if (!slide) return false;
  moving = true;
  if (refit || !screen.includes(cell)) {
    const broken = refit || !screens.flat().includes(cell);
    if (broken) await breakIntoScreens(slide);
    screen = screens.find((cells) => cells.includes(cell)) ?? [];
    display(screen, 0);
    await fit();
    if (!broken && screen.length > 1 && fittedHeight > room()) return show(cell, { refit: true });
    activate(cell);
    watcher.disconnect();
    for (const each of screen) watcher.observe(each.node);
  }
  shown = screen.indexOf(cell) + 1;
  while (shown < screen.length && slideType(screen[shown]) !== "fragment") shown++;
  display(screen, shown);
  notebook()?.outerNode.scrollTo({ top: 0 });
  counter.textContent = `${all.indexOf(slide) + 1} / ${all.length}`;
  return true;
}

/** @type {Promise<unknown>} */
let queue = Promise.resolve();

/** @param {() => unknown} action */
function enqueue(action) {
  queue = queue
    .then(action)
    .catch(console.error)
    .finally(() => {
      moving = false;
    });
  return queue;
}

/** @param {number} direction */
function turn(direction) {
  return enqueue(() => {
    let at = shown - 1;
    while (direction < 0 && at > 0 && slideType(screen[at]) !== "fragment") at--;
    /** @type {HTMLElement | null} */ (document.activeElement)?.blur();
    // A cell that is running again has no output yet, and so is on no slide.
    const [cells, onSlides] = [allCells(), slides().flat()];
    const from = cells.indexOf(screen[at]);
    const beyond = onSlides.filter((cell) => direction * (cells.indexOf(cell) - from) > 0);
    return show(beyond.at(direction > 0 ? 0 : -1));
  });
}

/** Make room for a reply or a figure that came after the screen was fitted, but not mid-drag. */
function makeRoom() {
  enqueue(async () => {
    if (pointerDown || !presenting() || !allCells().includes(screen[0])) return;
    // Half the margin may be used up, so that a note's extra line does not resize its figure.
    const tall = height(screen) > Math.max((room() + innerHeight) / 2, fittedHeight);
    if (!tall && !screen.some(tooWide)) return;
    await fit(SIZES.slice(SIZES.indexOf(size)));
    if (fittedHeight <= room() || screen.length === 1) return;
    const active = screen.slice(0, shown).find((cell) => cell === notebook()?.activeCell);
    await show(active ?? screen[0], { refit: true });
  });
}
const watcher = new ResizeObserver(makeRoom);

/** Follow the active cell when something else moved it: Shift+Enter, a link, another lesson. */
function follow() {
  if (moving || !presenting() || !notebook()) return;
  enqueue(() => {
    const current = notebook();
    if (!current) return false;
    const { widgets, activeCell, activeCellIndex } = current;
    if (screen.slice(0, shown).includes(activeCell)) return false;
    const cells = slides().flat();
    const cell = cells.find((each) => widgets.indexOf(each) >= activeCellIndex) ?? cells.at(-1);
    return show(cell, { refit: true });
  });
}

let tabbed = false; // whether the focus came by Tab, and not by a click
let entered = false; // whether Enter has sent what was typed

/**
 * Whether the focused element has a use for one of the keys that turn.
 * @param {Element} element
 * @param {string} key
 */
function usesKey(element, key) {
  if (element.closest(USES_EVERY_KEY)) return true;
  if (element.matches(SLIDERS)) return key !== " ";
  const upright = key === "ArrowUp" || key === "ArrowDown";
  if (element.matches(PRESSABLE)) {
    return key === " " ? tabbed : upright && element.matches("select");
  }
  if (!element.matches("input")) return false;
  return upright ? element.matches("[type=number]") : !entered;
}

/** @param {KeyboardEvent} event */
function keepFromDeck(event) {
  if (presenting() && TURN_KEYS[event.key]) event.stopPropagation();
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const { key } = event;
  if (key === "Tab") tabbed = true;
  if (!TURN_KEYS[key] && key !== "Shift") entered = key === "Enter";
  if (!presenting() || event.ctrlKey || event.altKey || event.metaKey) return;
  const direction = CLICKER_KEYS[key] ?? TURN_KEYS[key];
  if (!direction) return;
  const [element] = event.composedPath();
  if (TURN_KEYS[key] && element instanceof Element && usesKey(element, key)) {
    // The deck has shortcuts of its own for these keys, which know nothing of screens.
    const cell = /** @type {HTMLElement | null} */ (element.closest(".jp-Cell"));
    cell?.addEventListener("keydown", keepFromDeck, { once: true });
    return;
  }
  event.preventDefault();
  event.stopImmediatePropagation();
  turn(key === " " && event.shiftKey ? -1 : direction);
}

/** @param {PointerEvent} event */
function onPointer(event) {
  // A menu's list swallows the end of the click that opens it.
  const onMenu = event.target instanceof Element && event.target.closest("select");
  pointerDown = event.type === "pointerdown" && event.button === 0 && !onMenu;
  if (event.type === "pointerdown") tabbed = entered = false;
  else setTimeout(makeRoom);
}

/** @param {string} text @param {string} label @param {() => unknown} action */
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

const panel = await until(notebookPanel);
await panel.context.ready;
await panel.sessionContext.ready;
await app.commands.execute("notebook:run-all-cells");
panel.content.deselectAll();
await app.commands.execute("deck:start");

const first = () => enqueue(() => show(slides()[0]?.[0], { refit: true }));
const refit = () => presenting() && enqueue(() => show(screen[shown - 1], { refit: true }));
await first();
addEventListener("keydown", onKey, true);
addEventListener("pointerdown", onPointer, true);
addEventListener("pointerup", onPointer, true);
addEventListener("pointercancel", onPointer, true);
addEventListener("resize", refit);
new MutationObserver(follow).observe(document.body, { attributeFilter: ["data-jp-deck-mode"] });
panel.content.activeCellChanged.connect(follow);
app.shell.currentChanged.connect(async () => {
  await app.shell.currentWidget?.context?.ready;
  notebook()?.activeCellChanged.connect(follow);
  follow();
});
window.rfcourseSlides = { ready: true, first, next: () => turn(1), idle: () => queue };
