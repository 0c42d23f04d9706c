// An exercise page: the reader's id, and forms in place of the notebook's cells.

import { add } from "./controls.js";
import { PRACTICE } from "./exercise.js";
import { HandIn, tellOfNotebook } from "./hand-in.js";
import { keepStudent, lastStudent, onChangeElsewhere } from "./kept-work.js";
import { article, block, cell, Slot } from "./problem-slot.js";
import { python } from "./python.js";

/** @implements {ExercisePage} */
class Page {
  student = lastStudent() || PRACTICE;
  /** The id that was entered last, as it was typed. */
  typed = this.student === PRACTICE ? "" : this.student;

  /** @param {ExercisesData} data @param {ExerciseSheet} sheet */
  constructor(data, sheet) {
    this.data = data;
    this.sheet = sheet;
    const { layout } = sheet;
    for (const number of layout.personal) cell(number)?.classList.add("ex-personal");
    for (const number of layout.routine) cell(number)?.classList.add("ex-routine");

    const top = block(cell(layout.start) ?? article.querySelector("h1"), "ex-panel");
    const form = add(top, "form", { className: "ex-student" });
    add(form, "label", { htmlFor: "ex-student", textContent: "Your id" });
    const plain = { autocomplete: "off", autocapitalize: "off", spellcheck: false };
    const own = { id: "ex-student", type: "text", placeholder: PRACTICE, value: this.typed };
    // A click on an answer's field must reach it before the field is replaced.
    const onchange = () => setTimeout(() => this.sign());
    this.input = add(form, "input", { ...own, ...plain, onchange });
    add(form, "button", { textContent: "Get my numbers", className: "ex-main" });
    form.onsubmit = (event) => {
      event.preventDefault();
      this.sign();
    };
    this.whose = add(top, "p", { className: "ex-whose" });
    this.whose.setAttribute("role", "status");
    const how = add(top, "p", { className: "ex-small" });
    how.append("Type numbers as you would write them: 0.25, 3.03 mm, 25-j10, 0.3<45 deg. ");
    how.append("Your work stays in this browser. To hand it in, ");
    add(how, "a", { href: "#ex-download", textContent: "download your notebook" });
    how.append(".");
    this.loading = add(form, "span", { className: "ex-small ex-loading" });

    this.slots = sheet.problems.map(([key, versions]) => new Slot(this, key, versions));
    this.handIn = new HandIn(block(cell(layout.progress), "ex-panel"), this, this.slots);
    this.why = add(article, "div", { className: "ex-notice ex-stopped" });
    this.why.setAttribute("role", "alert");
    top.before(this.why);
    article.classList.add("ex-doing");
    keepStudent(this.student, { here: true });
    this.listen();
    this.renew();
  }

  listen() {
    python.onProgress(({ part, words }) => {
      this.loading.replaceChildren();
      if (part === 1) return;
      add(this.loading, "progress", { value: part }).setAttribute("aria-label", "Python");
      this.loading.append(` ${words}…`);
    });
    onChangeElsewhere(({ seed, key, student }, onlyDrafts) => {
      const slot = this.slots.find((each) => each.key === key);
      if (!slot || seed !== this.sheet.seed || student !== this.student) return;
      if (onlyDrafts) return slot.exercise?.sync();
      slot.renew();
      slot.open();
    });
    addEventListener("pageshow", ({ persisted }) => persisted && this.renew());
  }

  async renew() {
    const { student } = this;
    this.sayWhose();
    for (const slot of this.slots) slot.renew();
    this.changed();
    // One at a time, so that a check need not wait for them all.
    for (const slot of this.slots) if (student === this.student) await slot.open();
  }

  /** Take the id in the field. Only Python knows how to fold any but the plainest. */
  async sign() {
    const typed = this.input.value;
    this.typed = typed;
    let student = typed.trim().toLowerCase() || PRACTICE;
    if (!/^[ -~]{0,100}$/.test(typed)) {
      this.whose.textContent = "Reading your id…";
      for (const { answer } of this.slots) answer.inert = true;
      try {
        student = await python.call("exercises.student", { typed });
      } catch (error) {
        const { message } = /** @type {Error} */ (error);
        this.whose.textContent = `${message} These are still the numbers of ${this.student}.`;
        return;
      } finally {
        for (const { answer } of this.slots) answer.inert = false;
      }
    }
    if (typed !== this.typed) return;
    keepStudent(student);
    if (student === this.student) return this.sayWhose();
    this.student = student;
    this.renew();
  }

  sayWhose() {
    this.whose.textContent =
      this.student === PRACTICE
        ? "These are the practice numbers. Enter your id to get your own."
        : `These are the numbers of ${this.student}.`;
  }

  changed() {
    this.handIn.update();
  }

  /** Go back to the still page. @param {Error} error */
  stop({ message }) {
    if (!article.classList.contains("ex-doing")) return;
    article.classList.remove("ex-doing");
    this.why.textContent = `The exercises cannot be done on this page. ${message} `;
    const link = { href: encodeURIComponent(this.data.file), download: "" };
    add(this.why, "a", { ...link, textContent: "Get their notebook." });
    const hasWork = this.slots.some((slot) => slot.begun.length || slot.exercise?.isWaitedFor);
    if (hasWork) this.why.scrollIntoView({ block: "center" });
  }
}

/** @param {ExercisesData} data */
export function wakeExercises(data) {
  if (data.sheet) return void new Page(data, data.sheet);
  const note = add(article, "div", { className: "ex-need" });
  article.querySelector("h1")?.after(note);
  tellOfNotebook(note, data);
}
