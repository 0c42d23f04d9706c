// The fields of an answer, as homework/_form.py describes them.

import { add } from "./controls.js";
import { setHtml } from "./shown.js";

let count = 0;

/** A label or a legend, with what is wanted. @param {HTMLElement} caption @param {AnswerField} field */
function name(caption, { label, wanted }) {
  add(caption, "b", { textContent: label });
  if (wanted) setHtml(add(caption, "span", { className: "ex-wanted" }), wanted, { inline: true });
}

/** @param {HTMLElement} parent @param {AnswerField} field */
function addField(parent, field) {
  const isSet = field.type === "choice" || field.type === "group";
  const box = add(parent, isSet ? "fieldset" : "div", { className: `ex-field ex-${field.type}` });
  if (field.type === "none") return name(box, field);
  if (!isSet) {
    const id = `ex-field-${++count}`;
    name(add(box, "label", { htmlFor: id }), field);
    const plain = { autocomplete: "off", autocapitalize: "off", spellcheck: false };
    const own = { id, name: field.name };
    if (field.type === "text") add(box, "textarea", { ...own, rows: 4 });
    else add(box, "input", { ...own, ...plain, type: "text" }).setAttribute("autocorrect", "off");
    return;
  }
  name(add(box, "legend"), field);
  for (const [value, description] of field.options ?? []) {
    const label = add(box, "label");
    add(label, "input", { type: "radio", name: field.name, value });
    const words = add(label, "span", { textContent: description ? `${value}: ` : value });
    setHtml(add(words, "span"), description, { inline: true });
  }
  if (field.fields) {
    const grid = add(box, "div", { className: "ex-grid" });
    grid.style.setProperty("--columns", `${field.columns}`);
    for (const inner of field.fields) addField(grid, inner);
  }
}

/** @param {HTMLElement} parent */
function inputs(parent) {
  return /** @type {HTMLInputElement[]} */ ([...parent.querySelectorAll("input, textarea")]);
}

/** @param {HTMLElement} parent @param {Record<string, string>} texts by the fields' names */
export function fillFields(parent, texts) {
  for (const input of inputs(parent)) {
    const text = Object.hasOwn(texts, input.name) ? texts[input.name] : "";
    if (input.type === "radio") input.checked = input.value === text;
    else if (input.value !== text) input.value = text;
  }
}

/**
 * Put `fields` in `parent`. If it has them already nothing changes, so typing goes on undisturbed.
 * @param {HTMLElement} parent @param {AnswerField[]} fields
 */
export function showFields(parent, fields) {
  const described = JSON.stringify(fields);
  if (parent.dataset.fields === described) return;
  parent.dataset.fields = described;
  keepingFocus(parent, () => {
    parent.replaceChildren();
    for (const field of fields) addField(parent, field);
  });
}

/** Replace the fields in `parent`, and focus the one of the same name. @param {HTMLElement} parent @param {() => void} replace */
export function keepingFocus(parent, replace) {
  const focused = inputs(parent).find((input) => input === document.activeElement);
  replace();
  inputs(parent)
    .find((input) => input.name === focused?.name)
    ?.focus();
}
