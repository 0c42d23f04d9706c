// A figure's sliders, menus and buttons. Python describes them, and judges what is done to them.

const PLAY_STEPS = 160;
const PLAY_INTERVAL_MS = 60;

/** @typedef {(use: Use, file?: Blob) => void} Send */
/** @typedef {(control: Control) => void} Update */
/** @typedef {(row: HTMLElement, control: Control, send: Send) => Update} Maker */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Element} parent @param {Tag} tag
 * @param {object} properties
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

/** @type {(row: HTMLElement, control: Control) => HTMLLabelElement} */
function addLabel(row, { label }) {
  const node = add(row, "label");
  add(node, "span", { textContent: label });
  return node;
}

/** @type {(input: HTMLInputElement, send: Send) => Update} */
function typedIn(input, send) {
  let typing = false;
  Object.assign(input, { type: "text", spellcheck: false, autocapitalize: "off" });
  input.oninput = () => {
    typing = true;
  };
  input.onblur = () => {
    typing = false;
  };
  input.onchange = () => {
    typing = false;
    send({ text: input.value });
  };
  return ({ text = "" }) => {
    if (!typing && input.value !== text) input.value = text;
  };
}

/** @type {Maker} */
function slider(row, control, send) {
  const input = add(addLabel(row, control), "input", { type: "range" });
  input.oninput = () => send({ value: input.valueAsNumber });
  const box = control.kind === "number" && add(row, "input");
  if (box) box.setAttribute("aria-label", `${control.label}: type a value`);
  const updateBox = box && typedIn(box, send);
  const shown = !box && add(row, "span", { className: "rf-value", ariaHidden: "true" });
  return (now) => {
    const words = now.options?.[now.value] ?? now.text ?? "";
    const most = `${now.most ?? (now.options?.length ?? 1) - 1}`;
    if (input.max !== most) input.max = most;
    if (input.valueAsNumber !== now.value) input.valueAsNumber = now.value;
    if (input.getAttribute("aria-valuetext") !== words) input.setAttribute("aria-valuetext", words);
    if (updateBox) updateBox(now);
    if (shown && shown.textContent !== words) shown.textContent = words;
  };
}

/** @type {Maker} */
function number(row, control, send) {
  if (!control.play) return slider(row, control, send);
  const button = add(row, "button", { type: "button", className: "rf-play" });
  let timer = 0;
  let step = 0;
  const stop = () => {
    clearInterval(timer);
    timer = 0;
    Object.assign(button, { textContent: "Play", title: `Play ${control.label}` });
  };
  const advance = () => {
    if (!row.isConnected) return stop();
    send({ part: ++step / PLAY_STEPS });
    if (step === PLAY_STEPS) stop();
  };
  button.onclick = () => {
    if (timer) return stop();
    step %= PLAY_STEPS;
    timer = setInterval(advance, PLAY_INTERVAL_MS);
    Object.assign(button, { textContent: "Stop", title: `Stop playing ${control.label}` });
  };
  stop();
  const update = slider(row, control, (use) => {
    stop();
    send(use);
  });
  return (now) => {
    if (!timer) step = Math.round((PLAY_STEPS * now.value) / (now.most || 1));
    update(now);
  };
}

/** @type {Maker} */
function menu(row, control, send) {
  const isActions = control.kind === "actions";
  const select = add(isActions ? row : addLabel(row, control), "select");
  select.setAttribute("aria-label", control.label);
  const headings = isActions ? [control.label] : [];
  select.onchange = () => {
    const value = select.selectedIndex - headings.length;
    if (value >= 0) send({ value });
  };
  /** @type {string[] | undefined} */
  let listed;
  return ({ options = [], value }) => {
    if (options !== listed) {
      listed = options;
      select.replaceChildren(...[...headings, ...options].map((words) => new Option(words)));
    }
    const place = value + headings.length;
    if (select.selectedIndex !== place) select.selectedIndex = place;
  };
}

/** @type {Maker} */
function toggle(row, control, send) {
  const label = addLabel(row, control);
  const input = add(label, "input", { type: "checkbox" });
  label.prepend(input);
  input.onchange = () => send({ value: +input.checked });
  return ({ value }) => {
    input.checked = !!value;
  };
}

/** @type {Maker} */
function button(row, { label }, send) {
  add(row, "button", { type: "button", textContent: label, onclick: () => send({}) });
  return () => {};
}

/** Several files go joined as one. @type {(files: File[], send: Send) => void} */
function sendFiles(files, send) {
  if (!files.length) return;
  const file = files.map(({ name }) => name).join(", ");
  send({ file, parts: files.map(({ name, size }) => [name, size]) }, new Blob(files));
}

/** @type {Maker} */
function upload(row, control, send) {
  const input = add(row, "input", { type: "file", hidden: true, multiple: !!control.several });
  input.onchange = () => {
    const files = [...(input.files ?? [])];
    input.value = ""; // or the same file, chosen again, would be no change
    sendFiles(files, send);
  };
  if (control.several) row.title = "Choose one file or several, or drop them on the figure";
  return button(row, control, () => input.click());
}

/** @type {Record<Control["kind"], Maker>} */
const MAKERS = {
  hidden: () => () => {},
  number,
  count: slider,
  scale: slider,
  menu,
  actions: menu,
  switch: toggle,
  text: (row, control, send) => typedIn(add(addLabel(row, control), "input"), send),
  button,
  upload,
};

/**
 * Show `controls` in `parent`. Return what brings the named ones up to date when they have changed.
 * @param {Element} parent
 * @param {Record<string, Control>} controls
 * @param {(name: string, use: Use, file?: Blob) => void} send
 */
export function showControls(parent, controls, send) {
  const box = add(parent, "div", { className: "rf-controls" });
  /** @type {Map<string, { row: HTMLElement, kind?: string, update?: Update }>} */
  const rows = new Map();
  /** @param {string[]} names */
  function update(names) {
    for (const name of names) {
      const control = controls[name];
      const entry = rows.get(name) ?? { row: add(box, "div") };
      rows.set(name, entry);
      if (entry.kind !== control.kind) {
        const row = add(box, "div", { className: `rf-${control.kind}`, title: control.help ?? "" });
        row.dataset.control = name;
        entry.row.replaceWith(row);
        const made = MAKERS[control.kind](row, control, (use, file) => send(name, use, file));
        Object.assign(entry, { row, kind: control.kind, update: made });
      }
      entry.update?.(control);
    }
  }
  /** The last button on show that takes several files gets those dropped. @param {Event} event */
  function onDrag(event) {
    const { dataTransfer } = /** @type {DragEvent} */ (event);
    const name = Object.keys(controls)
      .filter((name) => controls[name].kind === "upload" && controls[name].several)
      .at(-1);
    if (!name || !dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    if (event.type !== "drop") return;
    sendFiles([...dataTransfer.files], (use, file) => send(name, use, file));
  }
  for (const type of ["dragenter", "dragover", "drop"]) parent.addEventListener(type, onDrag);
  update(Object.keys(controls));
  return update;
}
