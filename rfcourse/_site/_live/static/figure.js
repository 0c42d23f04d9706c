// One live figure: Jupyter's canvas, with the page's Python behind it in place of a kernel.

import canvas from "./canvas.js";
import { add, showControls } from "./controls.js";
import { python } from "./python.js";

const MEGABYTE = 1e6;
const UNFINISHED = ["drag", "show", "zoom", "pan", "fit"];

/**
 * Show a `picture` with canvas.js, which passes its requests to `send`.
 * @param {HTMLElement} parent @param {Picture} picture
 * @param {(request: FigureRequest) => void} send
 */
export function showCanvas(parent, picture, send) {
  /** @type {Set<(reply: Reply) => void>} */
  const listeners = new Set();
  /** @type {CanvasModel} */
  const model = {
    get: () => picture,
    send: (request) => "do" in request && send(/** @type {FigureRequest} */ (request)),
    on: (_, listener) => listeners.add(listener),
    off: (_, listener) => listeners.delete(listener),
  };
  const el = add(parent, "div");
  const close = canvas.render({ model, el });
  return {
    root: /** @type {HTMLElement} */ (el.firstElementChild),
    close,
    /** @param {Reply} reply */
    receive(reply) {
      for (const listener of listeners) listener(reply);
    },
  };
}

/** @param {string} name @param {string} base64 */
function download(name, base64) {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Fills `parent` with the figure that `adopt` in _page/_figures.py returned. */
export class Figure {
  /** @type {{ action: FigureAction & { name?: string }, file?: Blob }[]} The first is under way. */
  queue = [];
  /** @type {((changes: object) => void) | undefined} */
  onChange;
  /** @type {Promise<void>} */
  drained = Promise.resolve();

  /** @param {HTMLElement} parent @param {Adopted} adopted */
  constructor(parent, { id, picture, controls }) {
    this.id = id;
    this.controls = controls;
    this.canvas = showCanvas(parent, picture, (request) => this.ask(request));
    this.status = /** @type {HTMLElement} */ (parent.querySelector(".rf-status"));
    this.updateControls = showControls(parent, controls, (name, use, file) =>
      this.act({ kind: "control", name, ...use }, file),
    );
  }

  /** Put words under the figure, until it next changes. @param {(string | Node)[]} words */
  say(...words) {
    this.status.replaceChildren(...words);
    this.hasSpoken = true;
  }

  /** @param {FigureRequest} request @param {ArrayBuffer} [content] */
  async ask(request, content) {
    /** @type {FigureReply} */
    let reply;
    try {
      reply = await python.call("figures.ask", { id: this.id, request }, content);
    } catch (error) {
      this.canvas.receive({ answers: request.id });
      return this.say(/** @type {Error} */ (error).message);
    }
    if (this.hasSpoken && request.do.some(({ kind }) => kind !== "show")) {
      this.status.textContent = "";
      this.hasSpoken = false;
    }
    this.canvas.receive(reply);
    if (this.queue.length > 1) this.canvas.root.dataset.settled = "false";
    for (const [name, changed] of Object.entries(reply.controls ?? {})) {
      this.controls[name] = { ...this.controls[name], ...changed };
    }
    if (reply.controls) this.syncControls();
    for (const [name, base64] of Object.entries(reply.files ?? {})) download(name, base64);
    if (this.onChange && request.do.some(({ kind }) => !UNFINISHED.includes(kind))) {
      python.call("figures.changes", { id: this.id }).then(this.onChange, console.warn);
    }
  }

  /** A control that is ahead of Python is left where the reader has put it. */
  syncControls() {
    const ahead = this.queue.slice(1).map(({ action }) => action.name);
    this.updateControls(Object.keys(this.controls).filter((name) => !ahead.includes(name)));
  }

  /**
   * Send one action at a time. Of a slider's, the newest wins.
   * @param {FigureAction & { name?: string }} action @param {Blob} [file]
   */
  act(action, file) {
    const slides = ["number", "count", "scale"].includes(this.controls[action.name ?? ""]?.kind);
    if (slides && this.queue.length > 1 && this.queue.at(-1)?.action.name === action.name) {
      this.queue.pop();
    }
    this.canvas.root.dataset.settled = "false";
    if (this.queue.push({ action, file }) === 1) this.drained = this.drain();
  }

  async drain() {
    while (this.queue.length) {
      const { action, file } = this.queue[0];
      const request = { id: "page", do: [action] };
      await (file ? this.sendFile(request, file, action) : this.ask(request));
      this.syncControls(); // A value that was refused goes back.
      this.queue.shift();
    }
  }

  /** @param {FigureRequest} request @param {Blob} file @param {{ name?: string } & Use} use */
  async sendFile(request, file, { name = "", file: names, parts = [] }) {
    const { megabytes = 0 } = this.controls[name];
    const limit = `over the limit of ${megabytes} MB`;
    let why =
      parts.length > 1
        ? `together, the files are ${limit}. Choose fewer at once.`
        : `the file is ${limit}. Save less in it, and choose it again.`;
    if (file.size <= megabytes * MEGABYTE) {
      this.say("Opening…");
      const content = await file.arrayBuffer().catch(() => undefined);
      if (content) return this.ask(request, content);
      why = "the file could not be read. Choose it again.";
    }
    this.canvas.receive({});
    this.say(`${names}: ${why}`);
  }
}

/**
 * Add a live figure to `parent`. `onChange` hears what differs from the opening state, each time
 * that the reader has finished a change.
 * @param {Element} parent @param {Adopted} adopted
 * @param {{ onChange?: (changes: object) => void }} options
 */
export function showFigure(parent, adopted, { onChange } = {}) {
  const frame = add(parent, "div", { className: "rfcourse-figure" });
  const figure = new Figure(frame, adopted);
  figure.onChange = onChange;
  return {
    close() {
      figure.onChange = undefined;
      figure.canvas.close();
      frame.remove();
      python.call("figures.close", { id: adopted.id }).catch(() => {});
    },
  };
}
