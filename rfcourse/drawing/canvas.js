// The live canvas. Python draws; this file shows the result, follows the pointer and plays loops.
// _feed.py describes the messages, and tools/types/widgets.d.ts has their types.
// It is one file because anywidget loads it from a string, where a relative import finds nothing.

const SVG = "http://www.w3.org/2000/svg";
const MOST_IN_FLIGHT = 2;
const PATIENCE_MS = 4000;
const MOST_SILENCE_REPORTS = 16;
/** How often the sliders and boxes catch up with a dragged handle. */
const CONTROLS_MS = 250;
/** A figure is moving from its second change within this time, until it rests for as long. */
const MOVING_MS = 1000;
/** An attribute's value with its `=` and quotes, or a text with the `>` before it. */
const VALUE = /(="[^"]*"|>[^<]+)/;
/** @type {Record<string, Point>} */
const ARROWS = { ArrowRight: [1, 0], ArrowLeft: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** @typedef {Record<string, string | number>} Attributes */
/** @typedef {{ node: SVGGElement, handle: Handle, at: Point }} ShownHandle */
/**
 * @typedef {object} Drag A pointer that is down.
 * @property {number} pointer
 * @property {Panel} panel
 * @property {Point} last
 * @property {ShownHandle | undefined} entry The handle that it holds. With none, it pans.
 * @property {Point} offset From the pointer to that handle.
 */

/** @type {<E extends Element>(parent: Element, node: E, attributes: Attributes) => E} */
function add(parent, node, attributes) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, `${value}`);
  parent.append(node);
  return node;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Element} parent @param {Tag} tag @param {Attributes} attributes
 */
const addHtml = (parent, tag, attributes = {}) =>
  add(parent, document.createElement(tag), attributes);

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Element} parent @param {Tag} tag @param {Attributes} attributes
 */
const addSvg = (parent, tag, attributes = {}) =>
  add(parent, document.createElementNS(SVG, tag), attributes);

/** @type {(point: Point, box: Box) => Point} */
const clamp = ([x, y], [left, top, right, bottom]) => [
  Math.min(Math.max(x, left), right),
  Math.min(Math.max(y, top), bottom),
];

/**
 * The place nearest to `point` that a handle's constraint allows.
 * @type {(handle: Handle, point: Point) => Point}
 */
function constrain(handle, point) {
  const [x, y] = point;
  if (handle.area) return clamp(point, handle.area);
  if (handle.disc) {
    const [cx, cy, radius] = handle.disc;
    const excess = Math.max(Math.hypot(x - cx, y - cy) / radius, 1);
    return [cx + (x - cx) / excess, cy + (y - cy) / excess];
  }
  if (!handle.track) return point;
  let best = handle.at;
  let least = Infinity;
  for (let k = 0; k + 3 < handle.track.length; k += 2) {
    const [ax, ay, bx, by] = handle.track.slice(k, k + 4);
    const [dx, dy] = [bx - ax, by - ay];
    const part = Math.min(
      Math.max(((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1), 0),
      1,
    );
    /** @type {Point} */
    const near = [ax + part * dx, ay + part * dy];
    const distance = Math.hypot(near[0] - x, near[1] - y);
    if (distance < least) [least, best] = [distance, near];
  }
  return best;
}

/**
 * Fold `next` into the waiting action `last` where one can stand for both.
 * @param {Action | undefined} last
 * @param {Action} next
 */
function merge(last, next) {
  if (!last || last.kind !== next.kind || `${last.target}` !== `${next.target}`) return false;
  if (last.fine !== next.fine) return false;
  const by = last.by && next.by && [last.by[0] + next.by[0], last.by[1] + next.by[1]];
  const factor = last.factor && next.factor && last.factor * next.factor;
  Object.assign(last, next, { by, factor });
  return true;
}

/** Requests to the kernel: one a frame, two in flight, and the newest position wins. */
class KernelLink {
  name = Math.random().toString(36).slice(2);
  requestCount = 0;
  /** @type {Action[]} */
  waiting = [];
  /** @type {Map<string, number>} Each open request's timer, by its id. */
  inFlight = new Map();
  sentThisFrame = false;
  everAnswered = false;
  silenceReports = 0;
  /** @type {number | undefined} */
  silenceTimer;

  /** @param {CanvasModel} model @param {() => void} onStall */
  constructor(model, onStall) {
    this.model = model;
    this.onStall = onStall;
  }

  get idle() {
    return !this.inFlight.size && !this.waiting.length;
  }

  /** @param {Action} action */
  ask(action) {
    // A catch-up stays last, so that the drags on either side of it are still one.
    const catchUp = this.waiting.at(-1)?.kind === "catch_up" ? this.waiting.pop() : undefined;
    if (!merge(this.waiting.at(-1), action)) this.waiting.push(action);
    if (catchUp && action.passing) this.waiting.push(catchUp);
    this.flush();
  }

  flush() {
    if (!this.waiting.length || this.sentThisFrame || this.inFlight.size >= MOST_IN_FLIGHT) return;
    const id = `${this.name}-${this.requestCount++}`;
    // The course's extension knows a figure's requests by `rfcourse`.
    /** @type {{ id: string, do: Action[], rfcourse: true, have?: number }} */
    const request = { id, do: this.waiting, rfcourse: true };
    if (this.waiting.some((action) => action.kind === "show")) {
      request.have = this.model.get("picture").version;
    }
    this.waiting = [];
    const byReader = request.do.some((action) => action.kind !== "show");
    const timer = setTimeout(() => byReader && this.onStall(), PATIENCE_MS);
    this.inFlight.set(id, timer);
    if (!this.everAnswered)
      this.silenceTimer ??= setInterval(() => this.reportSilence(), PATIENCE_MS);
    this.sentThisFrame = true;
    requestAnimationFrame(() => {
      this.sentThisFrame = false;
      this.flush();
    });
    this.model.send(request);
  }

  /** Tell the kernel, a few times, that nothing has come from it: see _canvas.py. */
  reportSilence() {
    this.silenceReports++;
    if (this.silenceReports >= MOST_SILENCE_REPORTS) clearInterval(this.silenceTimer);
    this.model.send({ no_reply_yet: true });
  }

  /** @param {string} id */
  answered(id) {
    this.everAnswered = true;
    clearInterval(this.silenceTimer);
    // Replies come in order, so an earlier request that is still open was lost.
    if (!this.inFlight.has(id)) return;
    for (const [open, timer] of this.inFlight) {
      clearTimeout(timer);
      this.inFlight.delete(open);
      if (open === id) break;
    }
    this.flush();
  }

  close() {
    for (const timer of this.inFlight.values()) clearTimeout(timer);
    clearInterval(this.silenceTimer);
    this.waiting = [];
  }
}

/** Plays the paths that carry `data-motion`, while they are on screen. */
class Player {
  /** @type {Element[]} */
  paths = [];
  /** @type {WeakMap<Element, Motion>} */
  motions = new WeakMap();
  seconds = 0;
  playing = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  visible = false;
  frameRequest = 0;
  /** @type {number | undefined} */
  lastFrameTime;

  /** @param {SVGSVGElement} svg */
  constructor(svg) {
    this.watcher = new IntersectionObserver((entries) => {
      this.visible = entries[entries.length - 1].isIntersecting;
      this.run();
    });
    this.watcher.observe(svg);
  }

  /** @param {Element[]} paths */
  play(paths) {
    this.paths = paths;
    if (this.seconds) this.movePaths();
    this.run();
  }

  run() {
    cancelAnimationFrame(this.frameRequest);
    if (!this.playing || !this.visible || !this.paths.length) return;
    const start = this.lastFrameTime ?? performance.now();
    this.frameRequest = requestAnimationFrame((now) => {
      this.seconds += Math.min(Math.max(now - start, 0), 100) / 1000;
      this.lastFrameTime = now;
      this.movePaths();
      this.run();
    });
  }

  movePaths() {
    for (const path of this.paths) {
      /** @type {Motion} */
      const motion = this.motions.get(path) ?? JSON.parse(`${path.getAttribute("data-motion")}`);
      this.motions.set(path, motion);
      const { period, harmonic, tenths, end } = motion;
      const turn = (this.seconds / period) % 1;
      /** @type {[coordinates: number[], weight: number][]} */
      let terms;
      if (harmonic) {
        const angle = 2 * Math.PI * turn;
        terms = [
          [tenths[0], 1],
          [tenths[1], Math.cos(angle)],
          [tenths[2], Math.sin(angle)],
        ];
      } else {
        const place = turn * (tenths.length - 1);
        const k = Math.floor(place);
        terms = [
          [tenths[k], 1 - (place - k)],
          [tenths[k + 1] ?? tenths[k], place - k],
        ];
      }
      const mixed = tenths[0].map((_, n) => terms.reduce((sum, [v, w]) => sum + v[n] * w, 0));
      path.setAttribute("d", `M${mixed.map((value) => Math.round(value) / 10).join(" ")}${end}`);
    }
  }

  close() {
    cancelAnimationFrame(this.frameRequest);
    this.watcher.disconnect();
  }
}

/** @param {Element} node @param {string} name @param {string | number | boolean} value */
function setIfChanged(node, name, value) {
  if (node.getAttribute(name) !== `${value}`) node.setAttribute(name, `${value}`);
}

/**
 * The attributes and texts under `node` that `VALUE` finds in its markup, in the same order.
 * @param {Node} node
 * @returns {Node[]}
 */
function valueNodes(node) {
  return [...node.childNodes].flatMap((child) => {
    if (!(child instanceof Element)) return [child];
    const attributes = [...child.attributes].filter(({ name }) => name !== "data-motion");
    return [...attributes, ...valueNodes(child)];
  });
}

/** An element that shows markup. Its nodes stay, if only their attributes and texts change. */
class Markup {
  shown = "";
  /** @type {string[]} Fixed parts and values by turns. */
  parts = [];
  /** @type {Node[] | undefined} */
  values;

  /** @param {Element} node */
  constructor(node) {
    this.node = node;
  }

  /** @param {string} markup @returns {boolean} whether it differed */
  show(markup) {
    if (markup === this.shown) return false;
    const parts = `>${markup}`.split(VALUE);
    if (!this.patch(parts)) [this.node.innerHTML, this.values] = [markup, undefined];
    [this.shown, this.parts] = [markup, parts];
    return true;
  }

  /** @param {string[]} parts */
  patch(parts) {
    if (parts.length !== this.parts.length) return false;
    const changed = [...parts.keys()].filter((k) => parts[k] !== this.parts[k]);
    /** @param {number} k */
    const isPlainValue = (k) =>
      k % 2 && parts[k][0] === this.parts[k][0] && !parts[k].includes("&");
    if (!changed.every(isPlainValue)) return false;
    this.values ??= valueNodes(this.node);
    if (2 * this.values.length + 1 !== parts.length) return false;
    for (const k of changed) {
      const value = parts[k][0] === ">" ? parts[k].slice(1) : parts[k].slice(2, -1);
      this.values[(k - 1) / 2].nodeValue = value;
    }
    return true;
  }
}

/** An element with one child for each of a list of markup strings. */
class MarkupList {
  /** @type {Markup[]} */
  items = [];

  /** @param {Element} node */
  constructor(node) {
    this.node = node;
  }

  /** @param {string[]} wanted @returns {boolean} whether any differed */
  show(wanted) {
    const { node, items } = this;
    let changed = items.length !== wanted.length;
    for (const gone of items.splice(wanted.length)) gone.node.remove();
    wanted.forEach((markup, k) => {
      items[k] ??= new Markup(
        node instanceof SVGElement ? addSvg(node, "g") : addHtml(node, "div"),
      );
      if (items[k].show(markup)) changed = true;
    });
    return changed;
  }
}

/**
 * Sets a figure apart from the page while it keeps changing: see `rf-moving` in canvas.css.
 * Its size is then stated, so that a changed readout lays out the figure and nothing around it.
 */
class Isolation {
  on = false;
  lastChange = -Infinity;
  /** @type {number | undefined} */
  timer;
  frameRequest = 0;

  /** @param {HTMLElement} root */
  constructor(root) {
    this.root = root;
    // The stated size follows a line that wraps. To resize it within this callback is an error.
    this.watcher = new ResizeObserver(() => {
      if (this.on) this.frameRequest = requestAnimationFrame(() => this.on && this.begin());
    });
    for (const part of root.children) this.watcher.observe(part);
  }

  noteChange() {
    const now = performance.now();
    if (!this.on && now - this.lastChange < MOVING_MS) this.begin();
    this.lastChange = now;
    clearTimeout(this.timer);
    if (this.on) this.timer = setTimeout(() => this.end(), MOVING_MS);
  }

  begin() {
    const { style, classList } = this.root;
    style.contain = style.height = "";
    const { width, height } = getComputedStyle(this.root);
    Object.assign(style, { contain: "size layout", height, containIntrinsicWidth: width });
    classList.add("rf-moving");
    this.on = true;
  }

  end() {
    Object.assign(this.root.style, { contain: "", height: "", containIntrinsicWidth: "" });
    this.root.classList.remove("rf-moving");
    this.on = false;
  }

  close() {
    clearTimeout(this.timer);
    cancelAnimationFrame(this.frameRequest);
    this.watcher.disconnect();
  }
}

/**
 * Why the kernel does not answer, as far as the page can tell.
 * @param {CanvasModel} model
 * @param {Element} root
 */
function whySilent(model, root) {
  const kernel = model.widget_manager?.kernel;
  if (kernel === null || root.closest(".jupyter-widgets-disconnected")) {
    return "The Python behind this figure has stopped. Choose Run ▸ Run All Cells to wake it.";
  }
  if (kernel && kernel.connectionStatus !== "connected") {
    return "The page has lost its connection to Jupyter. Is the server still running?";
  }
  return "Python is busy. The figure will catch up when it is free.";
}

class View {
  /** @type {Map<string, ShownHandle>} */
  handles = new Map();
  /** @type {Drag | undefined} */
  drag;
  /** @type {ShownHandle | undefined} The handle that the pointer has taken ahead of the kernel. */
  leading;
  /** @type {string | undefined} */
  lastPanel;
  /** @type {ShownHandle | undefined} The zoom buttons keep this one in its place. */
  lastHeld;
  stalled = false;
  copiedCode = "";
  askedWidth = 0;
  askedRoom = "";
  /** @type {number | undefined} */
  controlsTimer;

  /** @param {CanvasModel} model @param {HTMLElement} el */
  constructor(model, el) {
    this.model = model;
    this.root = addHtml(el, "div", { class: "rfcourse-explorer" });
    this.svg = addSvg(this.root, "svg", { class: "rf-picture", role: "group" });
    const layers = addSvg(this.svg, "g", { "aria-hidden": "true", class: "rf-layers" });
    this.backdrop = new MarkupList(addSvg(layers, "g"));
    this.foreground = new MarkupList(addSvg(layers, "g", { class: "rf-foreground" }));
    this.handleGroup = addSvg(this.svg, "g");
    this.readouts = new MarkupList(addHtml(this.root, "dl", { class: "rf-readouts" }));
    const footer = addHtml(this.root, "div", { class: "rf-footer" });
    this.note = new Markup(addHtml(footer, "p", { class: "rf-note", "aria-live": "polite" }));
    this.tools = addHtml(footer, "div", { class: "rf-tools" });
    this.status = addHtml(this.root, "p", { class: "rf-status", role: "status" });
    this.link = new KernelLink(model, () => {
      this.stalled = true;
      this.status.textContent = whySilent(model, this.root);
    });
    this.player = new Player(this.svg);
    this.isolation = new Isolation(this.root);
    this.buttons = this.addButtons();
    this.listen();
    this.draw();
    this.resizer = new ResizeObserver(() => this.fit());
    this.resizer.observe(this.root);
    this.resizer.observe(this.svg);
  }

  get picture() {
    return this.model.get("picture");
  }

  addButtons() {
    /** @param {string} text @param {string} label @param {() => void} onClick */
    const button = (text, label, onClick) => {
      const node = addHtml(this.tools, "button", {
        type: "button",
        title: label,
        "aria-label": label,
      });
      node.textContent = text;
      node.addEventListener("click", onClick);
      return node;
    };
    /** @param {number} factor */
    const zoom = (factor) => () => {
      const panels = this.picture.panels.filter((panel) => panel.zoomable);
      const panel = panels.find(({ name }) => name === this.lastPanel) ?? panels[0];
      if (!panel) return;
      const held = this.lastHeld?.handle.id[0] === panel.name ? this.lastHeld : undefined;
      this.ask({ kind: "zoom", target: panel.name, factor, at: held?.at });
    };
    const pause = button("", "Pause or play the motion", () => {
      this.player.playing = !this.player.playing;
      this.player.run();
      this.draw();
    });
    const zooming = [
      button("+", "Zoom in on the panel last touched (or Ctrl and the wheel)", zoom(1.6)),
      button("−", "Zoom out", zoom(1 / 1.6)),
      button("Fit", "Fit: undo zooming and panning", () => this.ask({ kind: "fit" })),
    ];
    button("Reset", "Reset to the opening state", () => this.ask({ kind: "reset" }));
    button("Copy as code", "Copy as code: the call that recreates this state", () => this.copy());
    return { pause, zooming };
  }

  async copy() {
    const code = this.picture.code;
    let words = "Copied: ";
    try {
      await navigator.clipboard.writeText(code);
    } catch {
      words = "Copy this: ";
    }
    this.status.textContent = words;
    addHtml(this.status, "code").textContent = code;
    this.copiedCode = code;
  }

  /** Ask for a layout that suits the room, with type at its natural size times the page's scale. */
  fit() {
    const style = getComputedStyle(this.root);
    const scale = parseFloat(style.getPropertyValue("--rfcourse-scale")) || 1;
    if (!this.root.clientWidth) return;
    let width = this.root.clientWidth / scale;
    const tallest = parseFloat(getComputedStyle(this.svg).maxHeight) / scale;
    const [shownWidth, shownHeight] = this.picture.size;
    // Stacking would make a picture taller still, so stop at ROW_WIDTH (_layout.py).
    if (tallest) width = Math.min(width, Math.max((tallest * shownWidth) / shownHeight, 540));
    // Under a height limit the answer feeds back into the question, so ask once for each room.
    const room = `${this.root.clientWidth} ${scale} ${tallest}`;
    if (room === this.askedRoom || Math.abs(width - this.askedWidth) < 12) return;
    [this.askedRoom, this.askedWidth] = [room, width];
    this.ask({ kind: "show", width });
  }

  /** @param {Reply} message */
  receive(message) {
    if (message.answers) this.link.answered(message.answers);
    if (this.stalled) [this.stalled, this.status.textContent] = [false, ""];
    const picture = this.picture;
    // Views share the picture, so another may have applied this patch already.
    if (message.set && message.set.version > picture.version) {
      if (message.base !== undefined && message.base !== picture.version) {
        this.ask({ kind: "show" });
      } else {
        Object.assign(picture, message.set);
        for (const [key, { length, items }] of Object.entries(message.lists ?? {})) {
          const list = picture[/** @type {PictureList} */ (key)]?.slice(0, length) ?? [];
          Object.assign(picture, { [key]: Object.assign(list, items) });
        }
      }
    }
    // A new layout is no motion, and whoever asked for it must find its height at once.
    const changed = { ...message.set, ...message.lists };
    if ("size" in changed) this.isolation.end();
    else if ("layers" in changed || "readouts" in changed) this.isolation.noteChange();
    this.draw();
  }

  draw() {
    const picture = this.picture;
    const [width, height] = picture.size;
    setIfChanged(this.svg, "viewBox", `0 0 ${width} ${height}`);
    setIfChanged(this.svg, "aria-label", picture.title);
    this.svg.style.setProperty("--rf-width", `${width}px`);
    this.drawLayers();
    this.readouts.show(picture.readouts);
    this.note.show(picture.note);
    if (this.copiedCode && this.copiedCode !== picture.code) {
      this.copiedCode = this.status.textContent = "";
    }
    this.drawHandles();
    const { pause, zooming } = this.buttons;
    const label = this.player.playing ? "Pause" : "Play";
    if (pause.textContent !== label) pause.textContent = label;
    pause.toggleAttribute("hidden", !this.player.paths.length);
    const zoomable = picture.panels.some((panel) => panel.zoomable);
    for (const tool of zooming) tool.toggleAttribute("hidden", !zoomable);
    this.tools.toggleAttribute("hidden", !picture.code);
    setIfChanged(this.root, "data-version", picture.version);
    setIfChanged(this.root, "data-settled", this.link.idle);
  }

  drawLayers() {
    const { layers, backdrop = [] } = this.picture;
    const changed = [
      this.backdrop.show(layers.filter((_, k) => backdrop.includes(k))),
      this.foreground.show(layers.filter((_, k) => !backdrop.includes(k))),
    ];
    if (!changed.includes(true)) return;
    const looping = [...this.backdrop.items, ...this.foreground.items].filter(({ shown }) =>
      shown.includes("data-motion"),
    );
    this.player.play(looping.flatMap(({ node }) => [...node.querySelectorAll("[data-motion]")]));
  }

  drawHandles() {
    const wanted = new Map(this.picture.handles.map((handle) => [`${handle.id}`, handle]));
    for (const [key, { node }] of this.handles) {
      if (!wanted.has(key)) {
        node.remove();
        this.handles.delete(key);
      }
    }
    for (const [key, handle] of wanted) {
      const entry = this.handles.get(key) ?? this.addHandle(handle);
      this.handles.set(key, entry);
      if (entry.handle !== handle) {
        entry.handle = handle;
        this.styleHandle(entry);
      }
      // A handle that is ahead of the kernel stays with the pointer until the kernel catches up.
      if (entry !== this.leading || this.link.idle) this.moveHandle(entry, handle.at);
    }
    if (this.link.idle && !this.drag) this.leading = undefined;
  }

  /** @param {ShownHandle} entry */
  styleHandle({ node, handle }) {
    const percentAcross = Math.round((100 * handle.at[0]) / this.picture.size[0]);
    node.style.color = handle.color;
    node.classList.toggle("rf-away", handle.away);
    setIfChanged(node, "aria-label", handle.label);
    setIfChanged(node, "aria-valuetext", handle.spoken);
    setIfChanged(node, "aria-valuenow", percentAcross);
  }

  /** @param {ShownHandle} entry @param {Point} at */
  moveHandle(entry, at) {
    if (`${entry.at}` !== `${at}`) entry.node.setAttribute("transform", `translate(${at})`);
    entry.at = at;
  }

  /** @param {Handle} handle */
  addHandle(handle) {
    const { id, at } = handle;
    const [panel, name, index] = id;
    const attributes = {
      class: "rf-handle",
      tabindex: 0,
      role: "slider",
      "aria-roledescription": "handle, moved with the arrow keys",
      "data-handle": name,
      "data-panel": panel,
      "data-index": index,
      transform: `translate(${at})`,
    };
    const node = addSvg(this.handleGroup, "g", attributes);
    for (const [part, r] of Object.entries({ target: 20, halo: 12, dot: 6 })) {
      addSvg(node, "circle", { class: `rf-${part}`, r });
    }
    node.addEventListener("keydown", (event) => {
      if (!ARROWS[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      event.stopPropagation();
      this.lastPanel = panel;
      this.ask({ kind: "step", target: id, by: [...ARROWS[event.key]], fine: event.shiftKey });
    });
    const entry = { node, handle, at };
    node.addEventListener("focus", () => {
      this.lastHeld = entry;
    });
    this.styleHandle(entry);
    return entry;
  }

  /** @param {Action} action */
  ask(action) {
    setIfChanged(this.root, "data-settled", false);
    this.link.ask(action);
  }

  /** @param {MouseEvent} event @returns {Point} */
  pointOf(event) {
    const point = new DOMPoint(event.clientX, event.clientY);
    const { x, y } = point.matrixTransform(this.svg.getScreenCTM()?.inverse());
    return [x, y];
  }

  /** @param {Point} point */
  panelAt(point) {
    return this.picture.panels.find(({ box }) => `${clamp(point, box)}` === `${point}`);
  }

  /**
   * Targets may overlap, so the nearest handle wins, and of two in one place the focused one.
   * @param {Point} point
   * @param {number} reach
   */
  handleNear([x, y], reach) {
    let best;
    for (const entry of this.handles.values()) {
      const focused = entry.node === document.activeElement;
      const distance = Math.hypot(entry.at[0] - x, entry.at[1] - y) - (focused ? 1 : 0);
      if (distance <= reach) [best, reach] = [entry, distance];
    }
    return best;
  }

  /**
   * Jupyter's shortcuts are held off only for a key that the focused handle or button uses.
   * @param {KeyboardEvent} event
   */
  claimKey = ({ target, key, ctrlKey, metaKey, altKey, shiftKey }) => {
    if (!(target instanceof Element) || !this.root.contains(target)) return;
    const presses = !shiftKey && ["Enter", " "].includes(key);
    const uses = target.matches("button") ? presses : key in ARROWS;
    target.toggleAttribute("data-lm-suppress-shortcuts", uses && !(ctrlKey || metaKey || altKey));
  };

  listen() {
    const svg = this.svg;
    addEventListener("keydown", this.claimKey, true);
    svg.addEventListener("pointerdown", (event) => this.press(event));
    svg.addEventListener("pointermove", (event) => this.movePointer(event));
    svg.addEventListener("pointerup", (event) => this.release(event));
    svg.addEventListener("pointercancel", (event) => this.release(event));
    // A finger on a handle drags it; anywhere else it scrolls the page.
    svg.addEventListener("touchstart", (event) => this.drag && event.preventDefault(), {
      passive: false,
    });
    /** @param {WheelEvent} event */
    const wheel = (event) => {
      if (!(event.ctrlKey || event.metaKey)) return;
      const at = this.pointOf(event);
      const panel = this.panelAt(at);
      if (!panel?.zoomable) return;
      event.preventDefault();
      const factor = Math.exp(-Math.min(Math.max(event.deltaY, -40), 40) / 140);
      this.lastPanel = panel.name;
      this.ask({ kind: "zoom", target: panel.name, factor, at });
    };
    svg.addEventListener("wheel", wheel, { passive: false });
  }

  /** @param {PointerEvent} event */
  press(event) {
    if (event.button !== 0 || this.drag) return;
    const point = this.pointOf(event);
    const touch = event.pointerType === "touch";
    const entry = this.handleNear(point, touch ? 30 : 21);
    const name = entry?.handle.id[0] ?? this.panelAt(point)?.name;
    const panel = this.picture.panels.find((candidate) => candidate.name === name);
    if (!panel) return;
    this.lastPanel = panel.name;
    if (!entry && !(panel.zoomable && this.picture.zoomed.includes(panel.name))) return;
    event.preventDefault();
    this.svg.setPointerCapture(event.pointerId);
    this.root.classList.add("rf-dragging");
    /** @type {Point} */
    const offset = entry ? [entry.at[0] - point[0], entry.at[1] - point[1]] : [0, 0];
    this.drag = { pointer: event.pointerId, entry, panel, offset, last: point };
    this.leading = entry;
    entry?.node.focus({ preventScroll: true, focusVisible: false });
  }

  /** @param {PointerEvent} event */
  movePointer(event) {
    const drag = this.drag;
    if (drag?.pointer !== event.pointerId) return;
    const point = this.pointOf(event);
    /** @type {Point} */
    const by = [point[0] - drag.last[0], point[1] - drag.last[1]];
    if (!by[0] && !by[1]) return;
    drag.last = point;
    if (!drag.entry) return this.ask({ kind: "pan", target: drag.panel.name, by });
    const to = clamp([point[0] + drag.offset[0], point[1] + drag.offset[1]], drag.panel.box);
    this.moveHandle(drag.entry, constrain(drag.entry.handle, to));
    this.ask({ kind: "drag", target: drag.entry.handle.id, to, passing: true });
    this.controlsTimer ??= setTimeout(() => {
      this.controlsTimer = undefined;
      if (this.drag) this.ask({ kind: "catch_up" });
    }, CONTROLS_MS);
  }

  /** @param {PointerEvent} event */
  release(event) {
    if (this.drag?.pointer !== event.pointerId) return;
    if (this.drag.entry) this.ask({ kind: "release" });
    this.drag = undefined;
    this.root.classList.remove("rf-dragging");
  }

  close() {
    removeEventListener("keydown", this.claimKey, true);
    this.resizer.disconnect();
    clearTimeout(this.controlsTimer);
    this.isolation.close();
    this.player.close();
    this.link.close();
  }
}

export default {
  /** @param {{ model: CanvasModel, el: HTMLElement }} widget */
  render({ model, el }) {
    const view = new View(model, el);
    const receive = view.receive.bind(view);
    model.on("msg:custom", receive);
    return () => {
      model.off("msg:custom", receive);
      view.close();
    };
  },
};
