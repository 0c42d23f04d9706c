// The live canvas. Python draws; this file shows the result, follows the pointer and plays loops.
// _canvas.py describes the messages and _svg.py the picture.

const SVG = "http://www.w3.org/2000/svg";
const MOST_IN_FLIGHT = 2;
const PATIENCE_MS = 4000;
const POSITIONS = ["d", "x", "y"];
const POSITION = / ([dxy])="([^"]*)"/;
const ARROWS = { ArrowRight: [1, 0], ArrowLeft: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

function make(tag, attributes, parent, namespace) {
  const node = namespace ? document.createElementNS(namespace, tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  parent.append(node);
  return node;
}

const clamp = ([x, y], [left, top, right, bottom]) => [
  Math.min(Math.max(x, left), right),
  Math.min(Math.max(y, top), bottom),
];

/** The place nearest to `point` that a handle's constraint allows. */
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
    const part = Math.min(Math.max(((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1), 0), 1);
    const near = [ax + part * dx, ay + part * dy];
    const miss = Math.hypot(near[0] - x, near[1] - y);
    if (miss < least) [least, best] = [miss, near];
  }
  return best;
}

/** Fold `next` into the waiting action `last` where one can stand for both. */
function merge(last, next) {
  if (!last || last.kind !== next.kind || `${last.target}` !== `${next.target}`) return false;
  if (last.fine !== next.fine) return false;
  const by = next.by && next.by.map((step, k) => step + last.by[k]);
  const factor = next.factor && next.factor * last.factor;
  Object.assign(last, next, { by, factor });
  return true;
}

/** Requests to the kernel: one a frame, two in flight, and the newest position wins. */
class Link {
  constructor(model, onStall) {
    this.model = model;
    this.onStall = onStall;
    this.name = Math.random().toString(36).slice(2);
    this.count = 0;
    this.waiting = [];
    this.inFlight = new Map();
    this.sentThisFrame = false;
  }

  get idle() {
    return !this.inFlight.size && !this.waiting.length;
  }

  ask(action) {
    if (!merge(this.waiting.at(-1), action)) this.waiting.push(action);
    this.flush();
  }

  flush() {
    if (!this.waiting.length || this.sentThisFrame || this.inFlight.size >= MOST_IN_FLIGHT) return;
    const id = `${this.name}-${this.count++}`;
    const request = { id, do: this.waiting };
    if (this.waiting.some((action) => action.kind === "show")) {
      request.have = this.model.get("picture").version;
    }
    this.waiting = [];
    const byReader = request.do.some((action) => action.kind !== "show");
    this.inFlight.set(id, setTimeout(() => byReader && this.onStall(), PATIENCE_MS));
    if (!this.heard) this.alarm ??= setInterval(() => this.sayDeaf(), PATIENCE_MS);
    this.sentThisFrame = true;
    requestAnimationFrame(() => {
      this.sentThisFrame = false;
      this.flush();
    });
    this.model.send(request);
  }

  /** Tell the kernel, a few times, that nothing has come from it: see _canvas.py. */
  sayDeaf() {
    this.deafCount = (this.deafCount ?? 0) + 1;
    if (this.deafCount > 15) clearInterval(this.alarm);
    this.model.send({ deaf: true });
  }

  answered(id) {
    this.heard = true;
    clearInterval(this.alarm);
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
    this.inFlight.forEach((timer) => clearTimeout(timer));
    clearInterval(this.alarm);
    this.waiting = [];
  }
}

/** Plays the paths that carry `data-motion`, while they are on screen. */
class Player {
  constructor(svg) {
    this.svg = svg;
    this.paths = [];
    this.loops = new WeakMap();
    this.seconds = 0;
    this.playing = !matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.watcher = new IntersectionObserver((entries) => {
      this.visible = entries.at(-1).isIntersecting;
      this.run();
    });
    this.watcher.observe(svg);
  }

  collect() {
    this.paths = [...this.svg.querySelectorAll("[data-motion]")];
    if (this.seconds) this.pose();
    this.run();
  }

  run(before) {
    cancelAnimationFrame(this.frame);
    if (!this.playing || !this.visible || !this.paths.length) return;
    const start = before ?? this.clock ?? performance.now();
    this.frame = requestAnimationFrame((now) => {
      this.seconds += Math.min(Math.max(now - start, 0), 100) / 1000;
      this.clock = now;
      this.pose();
      this.run(now);
    });
  }

  pose() {
    for (const path of this.paths) {
      if (!this.loops.has(path)) this.loops.set(path, JSON.parse(path.dataset.motion));
      const { period, harmonic, tenths, end } = this.loops.get(path);
      const turn = (this.seconds / period) % 1;
      let terms;
      if (harmonic) {
        const angle = 2 * Math.PI * turn;
        terms = [[tenths[0], 1], [tenths[1], Math.cos(angle)], [tenths[2], Math.sin(angle)]];
      } else {
        const place = turn * (tenths.length - 1);
        const k = Math.floor(place);
        terms = [[tenths[k], 1 - (place - k)], [tenths[k + 1] ?? tenths[k], place - k]];
      }
      const at = (_, n) => Math.round(terms.reduce((sum, [v, w]) => sum + v[n] * w, 0)) / 10;
      path.setAttribute("d", `M${tenths[0].map(at).join(" ")}${end}`);
    }
  }

  close() {
    cancelAnimationFrame(this.frame);
    this.watcher.disconnect();
  }
}

/** Move the elements that `node` has, if the new markup differs from the old only in positions. */
function reposition(node, before, after) {
  const [old, now] = [before, after].map((markup) => markup.split(POSITION));
  // A split leaves the fixed text at 0, 3, 6, ..., each followed by an attribute's name and value.
  if (old.length !== now.length || old.some((part, k) => k % 3 < 2 && part !== now[k])) return false;
  const attributes = [...node.querySelectorAll("*")].flatMap((element) =>
    [...element.attributes].filter(({ name }) => POSITIONS.includes(name)),
  );
  attributes.forEach((attribute, n) => {
    if (old[3 * n + 2] !== now[3 * n + 2]) attribute.value = now[3 * n + 2];
  });
  return true;
}

/** Keep `parent`'s children equal to a list of markup strings, touching only those that differ. */
function syncMarkup(parent, shown, wanted, tag, namespace) {
  wanted.forEach((markup, k) => {
    const node = parent.children[k] ?? make(tag, {}, parent, namespace);
    if (shown[k] === markup) return;
    if (!shown[k] || !reposition(node, shown[k], markup)) node.innerHTML = markup;
    shown[k] = markup;
  });
  while (parent.children.length > wanted.length) parent.lastChild.remove();
  shown.length = wanted.length;
}

/** Why the kernel does not answer, as far as the page can tell. */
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
  constructor(model, el) {
    this.model = model;
    this.root = make("div", { class: "rfcourse-explorer" }, el);
    this.svg = make("svg", { class: "rf-picture", role: "group" }, this.root, SVG);
    this.layers = make("g", { "aria-hidden": "true", class: "rf-layers" }, this.svg, SVG);
    this.handleGroup = make("g", {}, this.svg, SVG);
    this.readouts = make("dl", { class: "rf-readouts" }, this.root);
    const footer = make("div", { class: "rf-footer" }, this.root);
    this.note = make("p", { class: "rf-note", "aria-live": "polite" }, footer);
    this.tools = make("div", { class: "rf-tools" }, footer);
    this.status = make("p", { class: "rf-status", role: "status" }, this.root);
    this.shown = { layers: [], readouts: [] };
    this.handles = new Map();
    this.link = new Link(model, () => {
      this.stalled = true;
      this.status.textContent = whySilent(model, this.root);
    });
    this.player = new Player(this.svg);
    this.addTools();
    this.listen();
    this.draw();
    this.resizer = new ResizeObserver(() => this.fit());
    this.resizer.observe(this.root);
    this.resizer.observe(this.svg);
  }

  get picture() {
    return this.model.get("picture");
  }

  addTools() {
    const button = (text, label, onClick) => {
      const node = make("button", { type: "button", title: label, "aria-label": label }, this.tools);
      node.textContent = text;
      node.addEventListener("click", onClick);
      return node;
    };
    const zoom = (factor) => () => {
      const panels = this.picture.panels.filter((panel) => panel.zoomable);
      const panel = panels.find(({ name }) => name === this.lastPanel) ?? panels[0];
      if (panel) this.ask({ kind: "zoom", target: panel.name, factor });
    };
    this.pause = button("", "Pause or play the motion", () => {
      this.player.playing = !this.player.playing;
      this.draw();
    });
    this.zoomTools = [
      button("+", "Zoom in on the panel last touched (or Ctrl and the wheel)", zoom(1.6)),
      button("−", "Zoom out", zoom(1 / 1.6)),
      button("Fit", "Fit: undo zooming and panning", () => this.ask({ kind: "fit" })),
    ];
    button("Reset", "Reset to the opening state", () => this.ask({ kind: "reset" }));
    button("Copy as code", "Copy as code: the call that recreates this state", () => this.copy());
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
    make("code", {}, this.status).textContent = this.copied = code;
  }

  /** Ask for a layout that suits the room, with type at its natural size times the page's scale. */
  fit() {
    const style = getComputedStyle(this.root);
    const scale = parseFloat(style.getPropertyValue("--rfcourse-scale")) || 1;
    if (!this.root.clientWidth) return;
    let width = this.root.clientWidth / scale;
    const tallest = parseFloat(getComputedStyle(this.svg).maxHeight) / scale;
    const [shownWidth, shownHeight] = this.picture.size;
    // Stacking would make a picture taller still, so a height limit stops at _layout.py's ROW_WIDTH.
    if (tallest) width = Math.min(width, Math.max((tallest * shownWidth) / shownHeight, 540));
    const asked = this.width ?? 0;
    // Under a height limit the answer feeds back into the question, so ask once for each room.
    const room = `${this.root.clientWidth} ${scale} ${tallest}`;
    if (room === this.room || Math.abs(width - asked) < 12) return;
    [this.room, this.width] = [room, width];
    this.ask({ kind: "show", width });
  }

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
        for (const [key, { length, items }] of Object.entries(message.lists)) {
          picture[key] = Object.assign(picture[key].slice(0, length), items);
        }
      }
    }
    this.draw();
  }

  draw() {
    const picture = this.picture;
    const [width, height] = picture.size;
    if (this.shown.size !== `${picture.size}`) {
      this.shown.size = `${picture.size}`;
      this.svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
      this.svg.style.setProperty("--rf-width", `${width}px`);
    }
    if (this.shown.title !== picture.title) {
      this.svg.setAttribute("aria-label", (this.shown.title = picture.title));
    }
    syncMarkup(this.layers, this.shown.layers, picture.layers, "g", SVG);
    syncMarkup(this.readouts, this.shown.readouts, picture.readouts, "div");
    if (this.shown.note !== picture.note) this.note.innerHTML = this.shown.note = picture.note;
    if (this.copied && this.copied !== picture.code) this.copied = this.status.textContent = "";
    this.drawHandles();
    this.player.collect();
    const label = this.player.playing ? "Pause" : "Play";
    if (this.pause.textContent !== label) this.pause.textContent = label;
    this.pause.hidden = !this.player.paths.length;
    for (const tool of this.zoomTools) tool.hidden = !picture.panels.some((p) => p.zoomable);
    this.tools.hidden = !picture.code;
    this.root.dataset.version = picture.version;
    this.root.dataset.settled = this.link.idle;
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
      const entry = this.handles.get(key) ?? { node: this.addHandle(handle.id) };
      this.handles.set(key, entry);
      if (entry.handle !== handle) {
        entry.handle = handle;
        entry.node.style.color = handle.color;
        entry.node.classList.toggle("rf-away", handle.away);
        entry.node.setAttribute("aria-label", handle.label);
        entry.node.setAttribute("aria-valuetext", handle.spoken);
        entry.node.setAttribute("aria-valuenow", Math.round((100 * handle.at[0]) / this.picture.size[0]));
      }
      // A handle that is ahead of the kernel stays with the pointer until the kernel catches up.
      if (entry !== this.leading || this.link.idle) this.moveHandle(entry, handle.at);
    }
    if (this.link.idle && !this.grip) this.leading = null;
  }

  moveHandle(entry, at) {
    if (`${entry.at}` !== `${at}`) entry.node.setAttribute("transform", `translate(${at})`);
    entry.at = at;
  }

  addHandle(id) {
    const [panel, name, index] = id;
    const attributes = {
      class: "rf-handle",
      tabindex: 0,
      role: "slider",
      "aria-roledescription": "handle, moved with the arrow keys",
      "data-handle": name,
      "data-panel": panel,
      "data-index": index,
    };
    const node = make("g", attributes, this.handleGroup, SVG);
    for (const [part, r] of [["target", 20], ["halo", 12], ["dot", 6]]) {
      make("circle", { class: `rf-${part}`, r }, node, SVG);
    }
    node.addEventListener("keydown", (event) => {
      if (!ARROWS[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      event.stopPropagation();
      this.lastPanel = panel;
      this.ask({ kind: "step", target: id, by: [...ARROWS[event.key]], fine: event.shiftKey });
    });
    return node;
  }

  ask(action) {
    this.root.dataset.settled = false;
    this.link.ask(action);
  }

  pointOf(event) {
    const point = new DOMPoint(event.clientX, event.clientY);
    const { x, y } = point.matrixTransform(this.svg.getScreenCTM().inverse());
    return [x, y];
  }

  panelAt(point) {
    return this.picture.panels.find(({ box }) => `${clamp(point, box)}` === `${point}`);
  }

  /** Targets may overlap, so the nearest handle wins, and of two in one place the focused one. */
  handleNear([x, y], reach) {
    let best;
    for (const entry of this.handles.values()) {
      const focused = entry.node === document.activeElement;
      const distance = Math.hypot(entry.at[0] - x, entry.at[1] - y) - (focused ? 1 : 0);
      if (distance <= reach) [best, reach] = [entry, distance];
    }
    return best;
  }

  listen() {
    const svg = this.svg;
    // Jupyter's shortcuts are held off only for a key that the focused handle or button uses.
    this.claimKey = ({ target, key, ctrlKey, metaKey, altKey, shiftKey }) => {
      if (!(target instanceof Element) || !this.root.contains(target)) return;
      const uses = target.matches("button") ? !shiftKey && ["Enter", " "].includes(key) : key in ARROWS;
      target.toggleAttribute("data-lm-suppress-shortcuts", uses && !(ctrlKey || metaKey || altKey));
    };
    addEventListener("keydown", this.claimKey, true);
    svg.addEventListener("pointerdown", (event) => this.press(event));
    svg.addEventListener("pointermove", (event) => this.pull(event));
    for (const type of ["pointerup", "pointercancel"]) {
      svg.addEventListener(type, (event) => this.release(event));
    }
    // A finger on a handle drags it; anywhere else it scrolls the page.
    svg.addEventListener("touchstart", (event) => this.grip && event.preventDefault(), { passive: false });
    const wheel = (event) => {
      const at = this.pointOf(event);
      const panel = this.panelAt(at);
      if (!(event.ctrlKey || event.metaKey) || !panel?.zoomable) return;
      event.preventDefault();
      const factor = Math.exp(-Math.min(Math.max(event.deltaY, -40), 40) / 140);
      this.lastPanel = panel.name;
      this.ask({ kind: "zoom", target: panel.name, factor, at });
    };
    svg.addEventListener("wheel", wheel, { passive: false });
  }

  press(event) {
    if (event.button !== 0 || this.grip) return;
    const point = this.pointOf(event);
    const touch = event.pointerType === "touch";
    const entry = this.handleNear(point, touch ? 30 : 21);
    const name = entry?.handle.id[0] ?? this.panelAt(point)?.name;
    const panel = this.picture.panels.find((candidate) => candidate.name === name);
    if (!panel) return;
    this.lastPanel = name;
    if (!entry && !(panel.zoomable && this.picture.zoomed.includes(name))) return;
    event.preventDefault();
    this.svg.setPointerCapture(event.pointerId);
    this.root.classList.add("rf-dragging");
    const offset = entry && [entry.at[0] - point[0], entry.at[1] - point[1]];
    this.grip = { pointer: event.pointerId, entry, panel, offset, last: point };
    this.leading = entry;
    entry?.node.focus({ preventScroll: true, focusVisible: false });
  }

  pull(event) {
    const grip = this.grip;
    if (grip?.pointer !== event.pointerId) return;
    const point = this.pointOf(event);
    const by = [point[0] - grip.last[0], point[1] - grip.last[1]];
    if (!by[0] && !by[1]) return;
    grip.last = point;
    if (!grip.entry) return this.ask({ kind: "pan", target: grip.panel.name, by });
    const to = clamp([point[0] + grip.offset[0], point[1] + grip.offset[1]], grip.panel.box);
    this.moveHandle(grip.entry, constrain(grip.entry.handle, to));
    this.ask({ kind: "drag", target: grip.entry.handle.id, to });
  }

  release(event) {
    if (this.grip?.pointer !== event.pointerId) return;
    if (this.grip.entry) this.ask({ kind: "release" });
    this.grip = null;
    this.root.classList.remove("rf-dragging");
  }

  close() {
    removeEventListener("keydown", this.claimKey, true);
    this.resizer.disconnect();
    this.player.close();
    this.link.close();
  }
}

export default {
  render({ model, el }) {
    const view = new View(model, el);
    const receive = (message) => view.receive(message);
    model.on("msg:custom", receive);
    return () => {
      model.off("msg:custom", receive);
      view.close();
    };
  },
};
