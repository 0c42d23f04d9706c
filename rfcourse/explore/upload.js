// The button of _upload.py, which describes the messages.

const PATIENCE_MS = 20000;

export default {
  /** @param {{ model: UploadModel, el: HTMLElement }} widget */
  render({ model, el }) {
    const label = model.get("description");
    const input = Object.assign(document.createElement("input"), { type: "file", hidden: true });
    const button = Object.assign(document.createElement("button"), {
      className: "jupyter-widgets jupyter-button",
      textContent: label,
      onclick: () => input.click(),
    });
    button.style.width = "auto";
    el.append(button, input);

    /** @param {File} file */
    async function send(file) {
      const { name, size } = file;
      const piece = model.get("piece");
      if (size > model.get("limit")) return model.send({ name, size });
      try {
        for (let start = 0; start < size || !start; start += piece) {
          const bytes = await file.slice(start, start + piece).arrayBuffer();
          model.send({ name, size, start }, undefined, [bytes]);
        }
      } catch {
        model.send({ name, size });
      }
    }

    const restoreLabel = () => {
      button.textContent = label;
    };
    let sending = Promise.resolve();
    let timer = 0;
    input.onchange = () => {
      const file = input.files?.[0];
      input.value = ""; // or the same file, chosen again, would be no change
      if (!file) return;
      button.textContent = "Opening…";
      sending = sending.then(() => send(file));
      // The reply may never come, as when the kernel has restarted.
      clearTimeout(timer);
      timer = setTimeout(restoreLabel, PATIENCE_MS);
    };
    model.on("msg:custom", restoreLabel);
    return () => model.off("msg:custom", restoreLabel);
  },
};
