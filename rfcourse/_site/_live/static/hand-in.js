// The end of an exercise page: what is done, and the notebook to hand in.

import { add } from "./controls.js";
import { PRACTICE, problemFor, tellOfFiles } from "./exercise.js";
import { python } from "./python.js";

/** @param {HTMLElement} parent @param {ExercisesData} data */
export function tellOfNotebook(parent, { file, bundle }) {
  const words = add(parent, "p");
  const link = { href: encodeURIComponent(file), download: "" };
  add(words, "a", { ...link, textContent: "The blank notebook" });
  words.append(" runs in Jupyter, once ");
  add(words, "a", { href: "../docs/install.html", textContent: "rfcourse is installed" });
  words.append(".");
  tellOfFiles(words, bundle);
}

export class HandIn {
  /** @type {{ student: string, work: string } | undefined} What was downloaded last. */
  sent;

  /** @param {HTMLElement} parent @param {ExercisePage} page @param {import("./problem-slot.js").Slot[]} slots */
  constructor(parent, page, slots) {
    this.page = page;
    this.slots = slots;
    this.count = add(add(parent, "p"), "strong");
    const list = add(parent, "ul", { className: "ex-progress" });
    this.states = slots.map(({ view, question }) => {
      const item = add(list, "li");
      add(item, "a", { href: `#${question.id}`, textContent: view.title });
      return add(item, "span");
    });
    const row = add(parent, "div", { className: "ex-buttons", id: "ex-download" });
    const main = { type: "button", className: "ex-main", textContent: "Download" };
    this.button = add(row, "button", { ...main, onclick: () => this.download(false) });
    this.warning = add(parent, "p", { className: "ex-notice" });
    this.warning.setAttribute("role", "status");
    const anyway = { type: "button", textContent: "Download anyway", hidden: true };
    this.anyway = add(parent, "button", { ...anyway, onclick: () => this.download(true) });
    const small = add(parent, "div", { className: "ex-small" });
    add(small, "p").append(
      "Download gives this set's notebook with your id and your checked answers in it. " +
        "Hand that file in as it is, or go on with it in Jupyter.",
    );
    tellOfNotebook(small, page.data);
  }

  update() {
    for (const [k, { exercise, view, standing, isUnchecked }] of this.slots.entries()) {
      const { fields } = exercise?.view ?? view;
      const words = [fields.length ? (standing?.words ?? "…") : "to do in the notebook"];
      if (isUnchecked) words.push("with a change that is not checked");
      this.states[k].textContent = `: ${words.join(", ")}`;
    }
    const done = this.slots.filter((slot) => slot.standing?.done).length;
    this.count.textContent = `${done} of ${this.slots.length} done.`;
    if (!this.anyway.hidden) this.warn();
    else if (this.sent && this.sent.student !== this.page.student) this.warning.textContent = "";
    else if (this.sent && this.sent.work !== this.work()) {
      this.warning.textContent = "Your work has changed since you downloaded it.";
    }
  }

  /** The records, as text that differs if they do. */
  work() {
    const { arguments: start } = this.page.sheet;
    const records = this.slots.map((slot) => problemFor(start, slot.marked).work.record);
    return JSON.stringify(records);
  }

  /** Say what a download would lack, and return whether there is anything. */
  warn() {
    const unchecked = this.slots.filter((slot) => slot.isUnchecked).map(({ view }) => view.title);
    const warnings = [];
    if (this.page.student === PRACTICE) {
      warnings.push("You have entered no id, and the practice numbers earn no marks.");
    }
    if (unchecked.length) {
      warnings.push(`Only checked answers are marked. Not checked: ${unchecked.join("; ")}.`);
    }
    const unread = this.slots.filter((slot) => slot.standing?.unread).map(({ view }) => view.title);
    if (unread.length) warnings.push(`An answer could not be read in: ${unread.join("; ")}.`);
    const warning = warnings.join(" ");
    if (this.warning.textContent !== warning) this.warning.textContent = warning;
    this.anyway.hidden = !warning;
    return !!warning;
  }

  /** @param {boolean} anyway */
  async download(anyway) {
    this.sent = undefined;
    if (!python.ready) this.warning.textContent = "This will be done as soon as Python has loaded.";
    await Promise.all(this.slots.map((slot) => slot.settle()));
    if (!anyway && this.warn()) return;
    const { student, sheet, data } = this.page;
    const problems = this.slots.map((slot) => problemFor(sheet.arguments, slot.marked));
    const work = this.work();
    if (anyway) this.button.focus();
    this.anyway.hidden = true;
    try {
      const text = await python.call("exercises.notebook", {
        layout: sheet.layout,
        student,
        problems,
      });
      const signature = student.replace(/[^\p{L}\p{N}_.@-]/gu, "_");
      const name = `${data.file.replace(/\.ipynb$/, "")}-${signature}.ipynb`;
      const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
      Object.assign(document.createElement("a"), { href, download: name }).click();
      this.warning.textContent = `Downloaded ${name}.`;
      this.sent = { student, work };
    } catch (error) {
      this.warning.textContent = `Nothing was downloaded. ${/** @type {Error} */ (error).message}`;
    }
  }
}
