// The words and pictures that Python gives an exercise to show.

import { add } from "./controls.js";
import { showFigure } from "./figure.js";

/** Formulas come as MathML. On a page with MathJax, they should look like the rest. @param {Element} parent */
async function typeset(parent) {
  const formulas = [...parent.querySelectorAll("span[data-tex]")];
  if (!formulas.length) return;
  if (document.readyState !== "complete") {
    await new Promise((resolve) => addEventListener("load", resolve, { once: true }));
  }
  const jax = Reflect.get(window, "MathJax");
  await jax?.startup?.promise;
  if (!jax?.typeset) return;
  for (const formula of formulas) {
    const tex = `${formula.getAttribute("data-tex")}`;
    const isDisplay = tex.startsWith("$$");
    formula.className = "math";
    formula.textContent = isDisplay ? `\\[${tex.slice(2, -2)}\\]` : `\\(${tex.slice(1, -1)}\\)`;
  }
  jax.typeset(formulas.filter((formula) => formula.isConnected));
}

/**
 * @param {HTMLElement} node
 * @param {string} html from Python, which has escaped any that it did not write itself
 */
export function setHtml(node, html, { inline = false } = {}) {
  node.innerHTML = inline ? html.replace(/<\/?p>/g, "") : html;
  typeset(node);
}

/** A place on the page whose figures are closed when it shows something else. */
export class Place {
  /** @type {{ close(): void }[]} */
  figures = [];

  /** @param {HTMLElement} parent @param {string} className */
  constructor(parent, className) {
    this.root = add(parent, "div", { className });
  }

  /** @param {ShownItem[]} items */
  show(items) {
    for (const figure of this.figures.splice(0)) figure.close();
    this.root.replaceChildren();
    for (const { html, trouble, image, figure, alt = "" } of items) {
      if (html) setHtml(add(this.root, "div"), html);
      if (trouble) add(this.root, "p", { className: "ex-notice", textContent: trouble });
      if (image) add(this.root, "img", { src: image, alt });
      if (figure) {
        const frame = add(this.root, "div", { className: "ex-drawn" });
        frame.setAttribute("role", "group");
        frame.setAttribute("aria-label", alt);
        this.figures.push(showFigure(frame, figure));
      }
    }
  }

  /** @param {Adopted} explorer @param {(changes: object) => void} onChange */
  showExplorer(explorer, onChange) {
    this.show([]);
    this.figures.push(showFigure(this.root, explorer, { onChange }));
  }
}
