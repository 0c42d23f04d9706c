// The least that a widget can do. It paces a drag as canvas.js does: one request a frame, and two
// in flight.

export default {
  /** @param {{ model: WidgetModel<object, object>, el: HTMLElement }} widget */
  render({ model, el }) {
    const [node, word] = [document.createElement("span"), new Text("0")];
    Object.assign(node, { className: "echo", tabIndex: 0 });
    node.dataset.lmSuppressShortcuts = "true";
    node.append(word);
    el.append(node);
    let [waiting, sentThisFrame, inFlight] = [false, false, 0];
    function flush() {
      if (!waiting || sentThisFrame || inFlight >= 2) return;
      [waiting, sentThisFrame] = [false, true];
      inFlight++;
      requestAnimationFrame(() => {
        sentThisFrame = false;
        flush();
      });
      model.send({});
    }
    function ask() {
      waiting = true;
      flush();
    }
    node.addEventListener("keydown", ask);
    node.addEventListener("pointerdown", (event) => {
      event.preventDefault();
      node.setPointerCapture(event.pointerId);
    });
    node.addEventListener("pointermove", (event) => event.buttons && ask());
    model.on("msg:custom", () => {
      inFlight--;
      word.data = `${Number(word.data) + 1}`;
      flush();
    });
  },
};
