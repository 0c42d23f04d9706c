// Where a problem goes among an exercise page's cells, and which of its numbers are on view.

import { keepingFocus } from "./answer-fields.js";
import { add } from "./controls.js";
import { Exercise, isUnchecked, problemFor } from "./exercise.js";
import { readWork, worked } from "./kept-work.js";
import { python } from "./python.js";

export const article = /** @type {HTMLElement} */ (document.querySelector("article"));

/** @param {number | null} number */
export const cell = (number) => article.querySelector(`.cell-${number}`);

/** A new block of the live page, after `anchor` or else last. @param {Element | null} anchor */
export function block(anchor, className = "") {
  const node = add(article, "div", { className: `ex-exercise ${className}` });
  let last = anchor;
  while (last?.nextElementSibling?.matches(".ex-exercise") && last.nextElementSibling !== node) {
    last = last.nextElementSibling;
  }
  last?.after(node);
  return node;
}

export class Slot {
  /** @type {Exercise | undefined} */
  exercise;
  /** How the marked numbers stand, once known. @type {ProblemStanding | undefined} */
  standing;
  /** The work of exercises that have left the page. @type {Promise<unknown>} */
  closing = Promise.resolve();

  /** @param {ExercisePage} page @param {string} key @param {[number, ProblemView][]} versions */
  constructor(page, key, versions) {
    this.page = page;
    this.key = key;
    this.versions = new Map(versions);
    const { question, explorer, checks } = page.sheet.layout.problems[key];
    const shown = [question, explorer, ...checks.map((each) => each.cell)]
      .map(cell)
      .filter(Boolean);
    this.question = block(shown[0] ?? null);
    this.answer = block(shown.at(-1) ?? this.question);
    this.answer.dataset.problem = this.question.dataset.problem = key;
    Object.assign(this.question, { id: `ex-${key}`, tabIndex: -1 });
    this.stills = [question, explorer].map((n) => cell(n)?.querySelector(".still p") ?? null);
    if (this.view.need === "code") {
      for (const check of checks) cell(check.cell)?.classList.remove("ex-routine");
    }
  }

  /** The versions that this reader has work on. */
  get begun() {
    const own = worked(this.page.sheet.seed, this.key).filter(
      (n) => n.student === this.page.student,
    );
    return own.map(({ version }) => version);
  }

  /** The marked numbers: those of the version that was begun, or else of the newest. */
  get marked() {
    const known = this.begun.filter((version) => this.versions.has(version));
    const version = Math.max(...(known.length ? known : this.versions.keys()));
    const { sheet, student } = this.page;
    return { seed: sheet.seed, key: this.key, student, version, attempt: 0 };
  }

  get view() {
    return /** @type {ProblemView} */ (this.versions.get(this.marked.version));
  }

  get isUnchecked() {
    return isUnchecked(readWork(this.marked), this.view);
  }

  /** Show the numbers that the id and the kept work name. */
  renew() {
    keepingFocus(this.answer, () => this.replaceExercise());
  }

  replaceExercise() {
    const { page, marked, question, answer } = this;
    if (this.exercise?.numbers.student !== marked.student) this.standing = undefined;
    this.closing = Promise.all([this.closing, this.exercise?.close()]);
    const isNewest = marked.version === Math.max(...this.versions.keys());
    const stills = isNewest && page.sheet.layout.student.isPractice ? this.stills : [];
    const numbers = { ...marked, attempt: readWork(marked).attempt };
    const exercise = new Exercise({ question, answer, stills }, numbers, this.view, page);
    this.exercise = exercise;
    exercise.onChange = () => {
      if (exercise === this.exercise && !numbers.attempt) this.standing = exercise.standing;
      page.changed();
    };
    exercise.onTurn = () => {
      this.renew();
      this.open();
      question.focus();
    };
    if (this.begun.some((version) => !this.versions.has(version))) {
      exercise.say("You began a version of this problem that is not set any more.");
    }
  }

  /** Open the problem, and learn how it stands even if other numbers are on view. */
  async open() {
    const { exercise, marked, page } = this;
    await exercise?.open();
    if (!exercise?.numbers.attempt || !exercise.standing) return;
    const problem = problemFor(page.sheet.arguments, marked);
    const standing = await python.call("exercises.standing", { problem }).catch(() => undefined);
    if (exercise === this.exercise) this.standing = standing;
    page.changed();
  }

  /** Wait for all that the reader has asked of this problem. */
  settle() {
    this.exercise?.open();
    return Promise.all([this.closing, this.exercise?.idle]);
  }
}
