// Timers that run inside the page, so that the test driver's own delays stay out of the figures.
window.bench = {
  // Calls back whenever the picture under `root` has changed and is ready to paint.
  watch(root, kind, changed) {
    if (kind === "canvas") {
      const original = CanvasRenderingContext2D.prototype.drawImage;
      CanvasRenderingContext2D.prototype.drawImage = function (...rest) {
        original.apply(this, rest);
        if (this.canvas.isConnected) changed();
      };
      return () => (CanvasRenderingContext2D.prototype.drawImage = original);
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
  },

  sleep: (ms) => new Promise((resolve) => setTimeout(resolve, ms)),

  // Milliseconds from each of `count` arrow keys on `input` to the changed picture.
  async keys(input, root, kind, count) {
    let done;
    const stop = this.watch(root, kind, () => done?.());
    const times = [];
    for (let n = 0; n < count; n++) {
      await this.sleep(120);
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

  // Until `finish`, note when the pointer moves and when the picture changes.
  record(root, kind) {
    const moves = [];
    const frames = [];
    const note = () => moves.push(performance.now());
    addEventListener("pointermove", note, true);
    const stop = this.watch(root, kind, () => frames.push(performance.now()));
    this.finish = async () => {
      removeEventListener("pointermove", note, true);
      await this.sleep(2000);
      stop();
      const [first, last] = [moves[0], moves.at(-1)];
      const during = frames.filter((time) => time <= last).length;
      return { rate: (1000 * during) / (last - first), lag: Math.max(frames.at(-1) - last, 0) };
    };
  },
};
