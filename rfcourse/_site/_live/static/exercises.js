// An exercise page: the reader's id, the problems in place of their cells, progress and Download.

import { add } from "./controls.js";
import { Exercise, isUnchecked, problemFor } from "./exercise.js";
import { keepStudent, lastStudent, onChangeElsewhere, readWork, worked } from "./kept-work.js";
import { python } from "./python.js";

const PRACTICE = "practice";
const article = /** @type {HTMLElement} */ (document.querySelector("article"));

/** @param {number | null | undefined} number */
const cell = (number) => article.querySelector(`.cell-${number}`);

/** A new block of the live page, after `anchor` or else last. @param {Element | null} anchor */
function block(anchor, className = "") {
  const node = add(article, "div", { className: `ex-exercise ${className}` });
  let last = anchor;
  while (last?.nextElementSibling?.matches(".ex-exercise") && last.nextElementSibling !== node) {
    last = last.nextElementSibling;
  }
  last?.after(node);
  return node;
}

/** @param {HTMLElement} parent @param {ExercisesData} data */
function tellOfNotebook(parent, { file, bundle }) {
  const words = add(parent, "p");
  add(words, "a", { href: encodeURIComponent(file), download: "", textContent: "The notebook" });
  words.append(" runs in Jupyter, once ");
  add(words, "a", { href: "../docs/install.html", textContent: "rfcourse is installed" });
  words.append(".");
  if (!bundle) return;
  words.append(" It needs ");
  add(words, "a", { href: bundle, download: "", textContent: "this course's files" });
  words.append(": unpack them, and put it in their folder named exercises.");
}

/** One problem's place on the page, which shows one set of numbers after another. */
class Slot {
  /** @type {Exercise | undefined} */
  exercise;
  /** How the marked numbers stand, once known. @type {ProblemStanding | undefined} */
  standing;

  /** @param {Sheet} sheet @param {string} key @param {[number, ProblemView][]} versions */
  constructor(sheet, key, versions) {
    this.sheet = sheet;
    this.key = key;
    this.versions = new Map(versions);
    const { question, explorer, checks } = sheet.layout.problems[key];
    const cells = [question, explorer, ...checks.map((check) => check.cell)];
    const shown = cells.map(cell).filter(Boolean);
    const [, view] = versions[versions.length - 1];
    const asked = block(cell(question) ?? shown[0] ?? null);
    asked.tabIndex = -1;
    this.places = {
      question: asked,
      answer: block(shown.at(-1) ?? asked),
      stills: [question, explorer].map((n) => cell(n)?.querySelector(".still p") ?? null),
    };
    this.places.answer.dataset.problem = asked.dataset.problem = key;
    asked.id = `ex-${key}`;
    if (view.need === "code") {
      for (const check of checks) cell(check.cell)?.classList.remove("ex-routine");
    }
  }

  /** The marked numbers: those of the version that was begun, or else of the newest. */
  get marked() {
    const { seed, student } = this.sheet;
    const begun = worked(seed, this.key).filter((each) => each.student === student);
    const known = begun.map((each) => each.version).filter((n) => this.versions.has(n));
    const version = Math.max(...(known.length ? known : this.versions.keys()));
    return { seed, key: this.key, student, version, attempt: 0 };
  }

  get view() {
    return /** @type {ProblemView} */ (this.versions.get(this.marked.version));
  }

  renew() {
    const { sheet, marked } = this;
    const { attempt } = readWork(marked);
    if (this.exercise?.numbers.student !== marked.student) this.standing = undefined;
    if (this.exercise) sheet.closing = Promise.all([sheet.closing, this.exercise.close()]);
    this.exercise = new Exercise(this.places, { ...marked, attempt }, this.view, {
      arguments: sheet.arguments,
      file: encodeURIComponent(sheet.file),
      stop: (error) => sheet.stop(error),
      changed: () => sheet.showProgress(),
      renew: () => {
        this.renew().open();
        this.places.question.focus();
      },
    });
    const own = worked(marked.seed, this.key).filter((each) => each.student === marked.student);
    if (own.some(({ version }) => !this.versions.has(version))) {
      this.exercise.say("You began a version of this problem that is not set any more.");
    }
    return this.exercise;
  }

  /** Open the problem, and learn how it stands even if other numbers are on view. */
  async open() {
    const { exercise, marked } = this;
    await exercise?.open();
    if (!exercise?.numbers.attempt || !exercise.standing) return;
    const problem = problemFor(this.sheet.arguments, marked);
    const standing = await python.call("exercises.standing", { problem }).catch(() => undefined);
    if (exercise === this.exercise) this.standing = standing;
    this.sheet.showProgress();
  }

  get isUnchecked() {
    return isUnchecked(readWork(this.marked), this.view);
  }
}

class Sheet {
  student = lastStudent() || PRACTICE;
  /** @type {Slot[]} */
  slots = [];
  /** The work of exercises that have left the page. @type {Promise<unknown>} */
  closing = Promise.resolve();
  /** The id that was entered last, as it was typed. */
  typed = this.student === PRACTICE ? "" : this.student;

  /** @param {ExercisesData} data @param {ExerciseSheet} sheet */
  constructor(data, sheet) {
    const { layout } = sheet;
    this.file = data.file;
    this.layout = layout;
    this.seed = sheet.seed;
    this.arguments = sheet.arguments;
    for (const number of layout.personal) cell(number)?.classList.add("ex-personal");
    for (const number of layout.routine) cell(number)?.classList.add("ex-routine");

    const title = article.querySelector("h1");
    const top = block(cell(layout.start) ?? title, "ex-panel");
    const form = add(top, "form", { className: "ex-student" });
    add(form, "label", { htmlFor: "ex-student", textContent: "Your id" });
    const plain = { autocomplete: "off", autocapitalize: "off", spellcheck: false };
    const own = { id: "ex-student", type: "text", placeholder: PRACTICE, value: this.typed };
    this.input = add(form, "input", { ...own, ...plain, onchange: () => this.sign() });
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
    this.loading = add(top, "p", { className: "ex-small ex-loading" });

    this.slots = sheet.problems.map(([key, versions]) => new Slot(this, key, versions));

    const end = block(cell(layout.progress), "ex-panel");
    this.count = add(add(end, "p"), "strong");
    const list = add(end, "ul", { className: "ex-progress" });
    this.states = this.slots.map(({ view, places }) => {
      const item = add(list, "li");
      add(item, "a", { href: `#${places.question.id}`, textContent: view.title });
      return add(item, "span");
    });
    const row = add(end, "div", { className: "ex-buttons", id: "ex-download" });
    const main = { type: "button", className: "ex-main", textContent: "Download" };
    this.button = add(row, "button", { ...main, onclick: () => this.download(false) });
    this.warning = add(end, "p", { className: "ex-notice" });
    this.warning.setAttribute("role", "status");
    const anyway = { type: "button", textContent: "Download anyway", hidden: true };
    this.anyway = add(end, "button", { ...anyway, onclick: () => this.download(true) });
    const small = add(end, "div", { className: "ex-small" });
    add(small, "p").append(
      "Download gives this set's notebook with your id and your checked answers in it. " +
        "Hand that file in as it is, or go on with it in Jupyter.",
    );
    tellOfNotebook(small, data);

    this.why = add(article, "div", { className: "ex-notice ex-stopped", hidden: true });
    this.why.setAttribute("role", "alert");
    top.before(this.why);
    article.classList.add("ex-doing");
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
      if (!slot || seed !== this.seed || student !== this.student) return;
      if (onlyDrafts) return slot.exercise?.sync();
      slot.renew();
      slot.open();
    });
    addEventListener("pageshow", ({ persisted }) => persisted && this.renew());
  }

  async renew() {
    const { student } = this;
    keepStudent(student);
    this.sayWhose();
    for (const slot of this.slots) slot.renew();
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
      for (const { places } of this.slots) places.answer.inert = true;
      try {
        student = await python.call("exercises.student", { typed });
      } catch (error) {
        const { name, message } = /** @type {Error} */ (error);
        if (name === "StartError") this.stop(/** @type {Error} */ (error));
        this.whose.textContent = `${message} These are still the numbers of ${this.student}.`;
        return;
      } finally {
        for (const { places } of this.slots) places.answer.inert = false;
      }
    }
    if (typed !== this.typed) return;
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

  showProgress() {
    for (const [k, slot] of this.slots.entries()) {
      const { exercise } = slot;
      if (exercise?.numbers.student !== this.student) slot.standing = undefined;
      else if (!exercise.numbers.attempt) slot.standing = exercise.standing;
      const isCode = !slot.view.fields.length;
      const words = [isCode ? "to do in the notebook" : (slot.standing?.words ?? "…")];
      if (slot.isUnchecked) words.push("with a change that is not checked");
      this.states[k].textContent = `: ${words.join(", ")}`;
    }
    const done = this.slots.filter((slot) => slot.standing?.done).length;
    this.count.textContent = `${done} of ${this.slots.length} done.`;
    if (!this.anyway.hidden) this.warn();
  }

  /** Say what a download would lack, and return whether there is anything. */
  warn() {
    const unchecked = this.slots.filter((slot) => slot.isUnchecked).map(({ view }) => view.title);
    const warnings = [];
    if (this.student === PRACTICE) {
      warnings.push("You have entered no id, and the practice numbers earn no marks.");
    }
    if (unchecked.length) {
      warnings.push(`Only checked answers are marked. Not checked: ${unchecked.join("; ")}.`);
    }
    const warning = warnings.join(" ");
    if (this.warning.textContent !== warning) this.warning.textContent = warning;
    this.anyway.hidden = !warning;
    return !!warning;
  }

  /** @param {boolean} anyway */
  async download(anyway) {
    if (!python.ready) this.warning.textContent = "This will be done once Python has loaded.";
    for (const slot of this.slots) slot.exercise?.open();
    await Promise.all([this.closing, ...this.slots.map((slot) => slot.exercise?.idle)]);
    if (!anyway && this.warn()) return;
    const { student, layout } = this;
    const problems = this.slots.map((slot) => problemFor(this.arguments, slot.marked));
    if (anyway) this.button.focus();
    this.anyway.hidden = true;
    try {
      const text = await python.call("exercises.notebook", { layout, student, problems });
      const signature = student.replace(/[^\p{L}\p{N}_.@-]/gu, "_");
      const name = `${this.file.replace(/\.ipynb$/, "")}-${signature}.ipynb`;
      const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
      Object.assign(document.createElement("a"), { href, download: name }).click();
      this.warning.textContent = `Downloaded ${name}.`;
    } catch (error) {
      this.warning.textContent = `Nothing was downloaded. ${/** @type {Error} */ (error).message}`;
    }
  }

  /** Go back to the still page. @param {Error} error */
  stop({ message }) {
    article.classList.remove("ex-doing");
    this.why.hidden = false;
    this.why.textContent = `The exercises cannot be done on this page. ${message} `;
    const link = { href: encodeURIComponent(this.file), download: "" };
    add(this.why, "a", { ...link, textContent: "Get their notebook." });
  }
}

/** @param {ExercisesData} data */
export function wakeExercises(data) {
  if (data.sheet) return void new Sheet(data, data.sheet);
  const note = add(article, "div", { className: "ex-need" });
  article.querySelector("h1")?.after(note);
  tellOfNotebook(note, data);
}
