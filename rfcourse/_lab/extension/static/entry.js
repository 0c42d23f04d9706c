// The course's extension for JupyterLab and Notebook 7. It needs no build step, because it imports
// nothing: the last lines give Jupyter the two functions that it asks of a prebuilt extension.
(() => {
  const WIDGET = "application/vnd.jupyter.widget-view+json";
  const HOW_TO_WAKE = "To wake it, choose Run ▸ Run All Cells.";
  const STYLE = `
    .rfcourse-still img { max-width: 100%; }
    .rfcourse-wake { margin: 2px 4px; font: italic var(--jp-ui-font-size1) var(--jp-ui-font-family);
      color: var(--jp-content-font-color2); }`;

  // Stills. A saved output names a widget that only its own kernel had, so another day's Jupyter
  // shows an error in its place. Ours carry a picture or a text as well, which is shown instead.

  /**
   * For an output of the course: the type of its still, and what to say while that shows.
   * @param {OutputData} data
   */
  function recognize(data) {
    if (`${data["text/markdown"]}`.startsWith("**Predict.** ")) {
      return { type: "text/markdown", words: `This question is asleep. ${HOW_TO_WAKE}` };
    }
    // The course's own figures are known by their text, which every release has saved.
    const [, name] = /^explore\.(\w+)\(/.exec(data["text/plain"] ?? "") ?? [];
    const isExplorer = name || "application/vnd.rfcourse.explorer+json" in data;
    if (!isExplorer || !data["image/png"]) return null;
    const words = name === "diagram" ? "" : `This figure is asleep. ${HOW_TO_WAKE}`;
    return { type: "image/png", words };
  }

  /** @param {string} words */
  function caption(words) {
    const node = document.createElement("p");
    return Object.assign(node, { className: "rfcourse-wake", textContent: words, hidden: !words });
  }

  /**
   * Keep a widget's renderer showing the still whenever it has no widget.
   * @param {Renderer} renderer
   * @param {{ asleep: () => boolean, paint: () => Renderer, words: string }} still
   */
  function standIn(renderer, { asleep, paint, words }) {
    const { node } = renderer;
    const [still, label] = [document.createElement("div"), caption(words)];
    still.className = "rfcourse-still";
    /** @type {Renderer | undefined} */
    let painter;
    function update() {
      const view = renderer.widgets?.[0];
      if (view) {
        // A restart leaves the last picture, which may hold a drag that is worth copying.
        still.remove();
        if (!view.hasClass("jupyter-widgets-disconnected")) label.remove();
        else if (!label.parentNode) node.append(label);
      } else if (asleep() && !still.parentNode) {
        if (!painter) {
          painter = paint();
          still.append(painter.node);
        }
        node.replaceChildren(still, label);
        renderer.show();
      }
    }
    const watcher = new MutationObserver(update);
    watcher.observe(node, { childList: true });
    renderer.disposed.connect(() => {
      watcher.disconnect();
      painter?.dispose();
    });
    update();
    return update;
  }

  /** @param {NotebookPanel} panel */
  function watchNotebook(panel) {
    const registry = panel.content.rendermime;
    const create = registry.createRenderer.bind(registry);
    /** @type {Set<string | undefined>} The widgets that this page has seen its kernel open. */
    const awake = new Set();
    /** @type {Map<Renderer, () => void>} */
    const updates = new Map();
    function updateAll() {
      for (const update of updates.values()) update();
    }

    panel.sessionContext.iopubMessage.connect((_, { header, content }) => {
      if (header.msg_type === "comm_open") awake.add(content.comm_id);
      if (header.msg_type === "comm_close") awake.delete(content.comm_id);
    });
    panel.sessionContext.statusChanged.connect((_, status) => {
      if (/restarting|dead/.test(status)) setTimeout(updateAll);
    });

    registry.createRenderer = (type) => {
      const renderer = create(type);
      const render = renderer.renderModel.bind(renderer);
      renderer.renderModel = (model) => {
        const [ours, drawn] = [recognize(model.data), render(model)];
        if (!ours || updates.has(renderer)) return drawn;
        if (type !== WIDGET) return drawn.then(() => renderer.node.append(caption(ours.words)));
        const id = model.data[WIDGET]?.model_id;
        const paint = () => {
          const painter = create(ours.type);
          // Only a renderer that knows it is on the page typesets its mathematics.
          painter.renderModel(model).then(() => painter.latexTypesetter?.typeset(painter.node));
          return painter;
        };
        updates.set(renderer, standIn(renderer, { ...ours, paint, asleep: () => !awake.has(id) }));
        renderer.disposed.connect(() => updates.delete(renderer));
        return drawn;
      };
      return renderer;
    };
  }

  // Keys. Jupyter takes ↑, ↓, Enter and most letters for itself even while a control has the
  // focus. It leaves alone an element with this attribute, so ours get it key by key, just
  // before Jupyter looks. canvas.js does the same for the handles.

  const OUR_CONTROLS = ".rfcourse-controls, .rfcourse-ask";
  /** @type {[control: string, keys: RegExp][]} */
  const KEYS_USED = [
    ["select", /^(Arrow.*|Home|End|Page.*|Enter|.)$/],
    [".noUi-handle", /^(Arrow.*|Home|End|Page.*)$/],
    ["button, input[type=checkbox]", /^(Enter| )$/],
  ];

  /** @param {KeyboardEvent} event */
  function claimKey({ target, key, ctrlKey, metaKey, shiftKey }) {
    if (!(target instanceof Element) || !target.closest(OUR_CONTROLS)) return;
    const [, keys] = KEYS_USED.find(([control]) => target.matches(control)) ?? [];
    const shortcut = ctrlKey || metaKey || (shiftKey && key === "Enter");
    if (keys) target.toggleAttribute("data-lm-suppress-shortcuts", !shortcut && keys.test(key));
  }

  // Drags. The kernel says "busy" and "idle" around each request of a figure. Jupyter would swap
  // the tab's icon and redraw two indicators each time, which costs more than the picture does.
  // So it is kept from seeing that "busy". A figure says for itself when Python is slow.

  /** @param {NotebookPanel} panel */
  function quietDrags({ sessionContext }) {
    /** @type {Set<string | undefined>} */
    const requests = new Set();
    /** @param {unknown} _ @param {{ msg: KernelMessage }} passing */
    function inspect(_, { msg: { header, parent_header, content } }) {
      if (header.msg_type === "comm_msg" && content.data?.content?.rfcourse) {
        requests.add(header.msg_id);
      } else if (content.execution_state === "busy" && requests.delete(parent_header.msg_id)) {
        header.msg_type = "rfcourse_busy";
      }
    }
    sessionContext.session?.kernel?.anyMessage.connect(inspect);
    sessionContext.kernelChanged.connect((_, { newValue }) =>
      newValue?.anyMessage.connect(inspect),
    );
  }

  const plugin = {
    id: "rfcourse:notebook",
    description: "Stills for the course's sleeping figures, keys for their controls, quiet drags.",
    autoStart: true,
    /** @param {JupyterApp} app */
    activate(app) {
      document.head.append(Object.assign(document.createElement("style"), { textContent: STYLE }));
      addEventListener("keydown", claimKey, true);
      app.docRegistry.addWidgetExtension("Notebook", { createNew: watchNotebook });
      app.docRegistry.addWidgetExtension("Notebook", { createNew: quietDrags });
    },
  };

  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB.rfcourse = {
    init() {},
    get: async () => () => ({ __esModule: true, default: plugin }),
  };
})();
