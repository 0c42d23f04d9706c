// Timers that run inside the page, so that the test driver's own delays stay out of the figures.

/** @typedef {"canvas" | "image" | "markup"} Kind */

/** The id that Chromium gives to the mouse. */
const MOUSE = 1;

/**
 * Whether a mutation altered what is drawn. A loop that the page plays by itself does not count.
 * @param {MutationRecord} record
 */
function alters({ target, type, attributeName, oldValue }) {
  if (type === "characterData") return target.nodeValue !== oldValue;
  if (!attributeName || !(target instanceof Element)) return true;
  if (attributeName === "d" && target.hasAttribute("data-motion")) return false;
  return target.getAttribute(attributeName) !== oldValue;
}

/**
 * Calls back whenever the picture under `root` has changed, and an image is decoded.
 * @param {Element} root @param {Kind} kind @param {() => void} changed
 * @returns {() => void} what stops it
 */
function watchPicture(root, kind, changed) {
  if (kind === "canvas") {
    const { prototype } = CanvasRenderingContext2D;
    const original = prototype.drawImage;
    /** @param {unknown[]} rest */
    prototype.drawImage = function (...rest) {
      Reflect.apply(original, this, rest);
      if (this.canvas.isConnected) changed();
    };
    return () => {
      prototype.drawImage = original;
    };
  }
  let source = root.querySelector("img")?.src;
  const observer = new MutationObserver(async (records) => {
    if (!records.some(alters)) return;
    if (kind === "image") {
      const image = root.querySelector("img");
      if (!image || image.src === source) return;
      source = image.src;
      await image.decode().catch(() => {});
    }
    changed();
  });
  observer.observe(root, {
    subtree: true,
    childList: true,
    attributeOldValue: true,
    characterDataOldValue: true,
  });
  return () => observer.disconnect();
}

/** @param {number} ms */
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** @type {() => Promise<number>} */
const nextFrame = () => new Promise(requestAnimationFrame);

window.bench = {
  /**
   * Milliseconds from each of `count` arrow keys on `input` to the changed picture, laid out.
   * @param {Element} input @param {Element} root @param {Kind} kind @param {number} count
   */
  async keys(input, root, kind, count) {
    /** @type {((value?: unknown) => void) | undefined} */
    let done;
    const stop = watchPicture(root, kind, () => done?.());
    const times = [];
    for (let n = 0; n < count; n++) {
      await sleep(120);
      const key = n % 4 < 2 ? "ArrowRight" : "ArrowLeft";
      const start = performance.now();
      await new Promise((resolve, reject) => {
        done = resolve;
        setTimeout(() => reject(new Error("the picture did not change")), 20000);
        input.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true, cancelable: true }));
      });
      root.getBoundingClientRect();
      times.push(performance.now() - start);
    }
    stop();
    return times;
  },

  /**
   * With the mouse down on `input`, sweep by `reach` and back each second, with a move every frame.
   * A frame counts as a picture if what is under `root` has changed since the frame before.
   * @param {Element} input @param {Element} root @param {Kind} kind
   * @param {Point} start @param {Point} reach @param {number} seconds
   */
  async drag(input, root, kind, [x, y], [dx, dy], seconds) {
    let [pictures, changed, changedAt] = [0, false, 0];
    const stop = watchPicture(root, kind, () => {
      [changed, changedAt] = [true, performance.now()];
    });
    const began = await nextFrame();
    let now = began;
    while (now - began < 1000 * seconds) {
      const part = 1 - Math.abs((((now - began) / 500) % 2) - 1);
      const move = { clientX: x + part * dx, clientY: y + part * dy, buttons: 1, bubbles: true };
      // Only the slider of `interact` listens for the mouse's older events.
      const type = kind === "image" ? "mousemove" : "pointermove";
      input.dispatchEvent(new PointerEvent(type, { ...move, pointerId: MOUSE }));
      now = await nextFrame();
      if (changed) pictures++;
      changed = false;
    }
    await sleep(kind === "image" ? 1500 : 400);
    stop();
    return { rate: (1000 * pictures) / (now - began), lag: Math.max(changedAt - now, 0) };
  },
};
