// Turns a page's stills into live figures as they near the screen.
//
// A still lies over an unseen outline of its figure: the same canvas and controls, with nothing
// drawn. So the page has the live figure's height from the start, at any width.

import { add, showControls } from "./controls.js";
import { Figure, showCanvas } from "./figure.js";
import { addLinkButton, copyLink, follow, linkedKey } from "./links.js";
import { python } from "./python.js";

/** @param {Still} still */
function boxOf({ key, selector, place }) {
  const headings = [...document.querySelectorAll("article h2")];
  const holder = selector
    ? document.querySelector(selector)
    : headings.find(({ textContent }) => textContent?.startsWith(`${key}()`))?.parentElement;
  return holder?.querySelectorAll(".still")[place];
}

/** @param {HTMLElement} parent @param {Outline} outline */
function showOutline(parent, { picture, controls, moves, sizes }) {
  /** @param {number} room @returns {Picture["size"]} */
  const sizeFor = (room) => {
    const [, width, height] = sizes.filter(([least]) => least <= room).at(-1) ?? sizes[0];
    return [width, height];
  };
  picture.size = sizeFor(parent.clientWidth);
  const canvas = showCanvas(parent, picture, (request) => {
    const size = sizeFor(canvas.root.clientWidth);
    queueMicrotask(() => {
      canvas.receive({ answers: request.id, set: { size, version: picture.version + 1 } });
    });
  });
  canvas.root.className = moves ? "rfcourse-asleep rf-moves" : "rfcourse-asleep";
  addLinkButton(canvas.root);
  showControls(parent, controls, () => {});
  return canvas;
}

class Sleeper {
  near = false;
  /** @type {Figure | undefined} */
  figure;

  /** @param {Element} box @param {Still} still @param {Outline} outline */
  constructor(box, still, outline) {
    this.still = still;
    const image = /** @type {Element} */ (box.querySelector("picture, img"));
    const name = box.querySelector("p + p :is(a, code)");
    box.replaceChildren();
    this.frame = add(box, "div", { className: "rfcourse-figure" });
    add(this.frame, "div", { className: "rf-cover" }).append(image);
    this.outline = showOutline(add(this.frame, "div", { className: "rf-outline" }), outline);
    this.caption = add(box, "p", { className: "rf-caption" });
    this.name = name ?? "";
    this.tell();
  }

  /** Put news in the caption, or with none, the figure's name. @param {(string | Node)[]} news */
  tell(...news) {
    this.caption.replaceChildren(...(news.length ? news : [this.name]));
    this.caption.classList.toggle("rf-news", news.length > 0);
  }

  /** How far it is from the middle of the screen. */
  get distance() {
    const { top, bottom } = this.frame.getBoundingClientRect();
    return Math.max(top - innerHeight / 2, innerHeight / 2 - bottom, 0);
  }

  /** @param {PythonProgress} progress */
  showProgress({ part, words }) {
    if (part === 1 && !this.near) return this.tell();
    const bar = add(this.caption, "progress", { value: part, ariaLabel: "Waking the figure" });
    this.tell(bar, part < 1 ? `${words}…` : "Waking…");
  }

  /** @param {string} why */
  showFailure(why) {
    this.tell(`This stays a still. ${why}`);
  }

  async wake() {
    this.showProgress({ part: 1, words: "" });
    const { recipe, key } = this.still;
    const adopted = await python.call("figures.open", { recipe, width: this.frame.clientWidth });
    const alt = this.frame.querySelector("img")?.alt ?? "";
    this.outline.close();
    this.frame.replaceChildren();
    Object.assign(this.frame, { role: "group", ariaLabel: alt.split(". ")[0] });
    const figure = new Figure(this.frame, adopted);
    this.figure = figure;
    addLinkButton(figure.canvas.root).onclick = () => copyLink(figure, key);
    this.tell();
    if (linkedKey() === key) follow(figure);
  }
}

/** @param {Still[]} stills */
export function wakeStills(stills) {
  /** @type {Map<Element, Sleeper>} */
  const all = new Map();
  for (const still of stills) {
    const box = boxOf(still);
    if (box && still.outline) {
      const sleeper = new Sleeper(box, still, still.outline);
      all.set(sleeper.frame, sleeper);
    } else if (box) {
      const caption = box.querySelector("p + p") ?? add(box, "p");
      caption.textContent = `This stays a still. ${still.error} In Jupyter you can drag it.`;
    }
  }
  const asleep = new Set(all.values());
  let busy = false;

  /** One at a time and the nearest first, so that a drag waits for one figure at most. */
  async function wakeNear() {
    const nearest = () =>
      [...asleep].filter(({ near }) => near).sort((a, b) => a.distance - b.distance)[0];
    if (busy || !nearest()) return;
    busy = true;
    try {
      await python.start();
    } catch (error) {
      for (const sleeper of asleep) sleeper.showFailure(/** @type {Error} */ (error).message);
      await new Promise((resolve) => addEventListener("online", resolve, { once: true }));
      busy = false;
      return wakeNear();
    }
    for (let next = nearest(); next; next = nearest()) {
      const sleeper = next;
      asleep.delete(sleeper);
      await sleeper.wake().catch((error) => sleeper.showFailure(error.message));
    }
    busy = false;
  }

  python.onProgress((progress) => {
    for (const sleeper of asleep) sleeper.showProgress(progress);
  });
  const watcher = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) {
        /** @type {Sleeper} */ (all.get(target)).near = isIntersecting;
      }
      wakeNear();
    },
    { rootMargin: "100% 0px" },
  );
  for (const frame of all.keys()) watcher.observe(frame);

  async function goToLinked() {
    if (linkedKey() === null) return;
    const linked = [...all.values()].find(({ still }) => still.key === linkedKey());
    if (linked?.figure) follow(linked.figure);
    // Formulas change height as they are typeset.
    await Reflect.get(window, "MathJax")?.startup?.promise;
    if (linked) return linked.frame.scrollIntoView({ block: "center", behavior: "instant" });
    const textContent = "The link names a figure that this page does not have.";
    const article = /** @type {Element} */ (document.querySelector("article"));
    article.prepend(add(article, "p", { className: "rf-caption", role: "alert", textContent }));
  }
  addEventListener("hashchange", goToLinked);
  addEventListener("load", goToLinked);
}
