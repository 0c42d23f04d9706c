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
    input.multiple = model.get("multiple");
    button.style.width = "auto";
    el.append(button, input);

    /** @param {File[]} files */
    async function send(files) {
      const joined = new Blob(files);
      const about = {
        name: files.map((file) => file.name).join(", "),
        size: joined.size,
        parts: files.map((file) => [file.name, file.size]),
      };
      const piece = model.get("piece");
      if (joined.size > model.get("limit")) return model.send(about);
      try {
        for (let start = 0; start < joined.size || !start; start += piece) {
          const bytes = await joined.slice(start, start + piece).arrayBuffer();
          model.send({ ...about, start }, undefined, [bytes]);
        }
      } catch {
        model.send(about);
      }
    }

    const restoreLabel = () => {
      button.textContent = label;
    };
    let sending = Promise.resolve();
    let timer = 0;
    /** @param {File[]} files */
    function take(files) {
      if (!files.length) return;
      button.textContent = "Opening…";
      sending = sending.then(() => send(files));
      // The reply may never come, as when the kernel has restarted.
      clearTimeout(timer);
      timer = setTimeout(restoreLabel, PATIENCE_MS);
    }
    input.onchange = () => {
      const files = [...(input.files ?? [])];
      input.value = ""; // or the same file, chosen again, would be no change
      take(files);
    };

    /** Of a figure's buttons, the last on show takes what is dropped. @param {DragEvent} event */
    function onDrag(event) {
      const figure = el.closest(".rfcourse-controls")?.parentElement;
      if (!figure?.contains(/** @type {Node} */ (event.target))) return;
      if (!event.dataTransfer?.types.includes("Files")) return;
      const shown = [...figure.querySelectorAll("[data-takes-drops]")].filter(
        (each) => each.getClientRects().length,
      );
      if (shown.at(-1) !== button) return;
      event.preventDefault();
      event.stopPropagation();
      event.dataTransfer.dropEffect = "copy";
      if (event.type === "drop") take([...event.dataTransfer.files]);
    }
    const listening = new AbortController();
    if (input.multiple) {
      button.dataset.takesDrops = "";
      button.title = "Choose one file or several, or drop them on the figure";
      for (const type of /** @type {const} */ (["dragenter", "dragover", "drop"])) {
        window.addEventListener(type, onDrag, { capture: true, signal: listening.signal });
      }
    }
    model.on("msg:custom", restoreLabel);
    return () => {
      listening.abort();
      model.off("msg:custom", restoreLabel);
    };
  },
};
