// Timers that run inside the page, so that the test driver's own delays stay out of the figures.

/** @typedef {"canvas" | "image" | "markup"} Kind */

/**
 * Calls back whenever the picture under `root` has changed and is ready to paint.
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
  const observer = new MutationObserver(async () => {
    if (kind === "image") {
      const image = root.querySelector("img");
      if (!image || image.src === source) return;
      source = image.src;
      await image.decode().catch(() => {});
    }
    root.getBoundingClientRect();
    changed();
  });
  observer.observe(root, { subtree: true, childList: true, attributes: true, characterData: true });
  return () => observer.disconnect();
}

/** @param {number} ms */
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

window.bench = {
  /**
   * Milliseconds from each of `count` arrow keys on `input` to the changed picture.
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
      times.push(performance.now() - start);
    }
    stop();
    return times;
  },

  /**
   * Until `finish`, note when the pointer moves and when the picture changes.
   * @param {Element} root @param {Kind} kind
   */
  record(root, kind) {
    /** @type {number[]} */
    const moves = [];
    /** @type {number[]} */
    const frames = [];
    const note = () => moves.push(performance.now());
    addEventListener("pointermove", note, true);
    const stop = watchPicture(root, kind, () => frames.push(performance.now()));
    const finish = async () => {
      removeEventListener("pointermove", note, true);
      await sleep(2000);
      stop();
      const [first, last] = [moves[0], moves[moves.length - 1]];
      const during = frames.filter((time) => time <= last).length;
      return {
        rate: (1000 * during) / (last - first),
        lag: Math.max(frames[frames.length - 1] - last, 0),
      };
    };
    Object.assign(this, { finish });
  },
};
