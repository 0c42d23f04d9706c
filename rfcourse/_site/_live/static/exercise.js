// One problem with one set of numbers: its question, its form and the replies.

import { fillFields, showFields } from "./answer-fields.js";
import { add } from "./controls.js";
import { changeWork, dropRecord, readWork, trouble, worked } from "./kept-work.js";
import { python } from "./python.js";
import { Place, setHtml } from "./shown.js";

export const PRACTICE = "practice";
const NEEDS = {
  code: "This problem needs code. Open ",
  data: "This problem needs code to work through its data. You can type the result here. Open ",
  aid: "You can answer this problem here. For the Python that it or its hints mention, open ",
};
const LOST = {
  moved: "This problem's numbers have changed since you answered it. Work it out again.",
  drag: "The figure has changed since you dragged it, so an unchecked drag could not be put back.",
  damaged: "",
};

/** Say what else a notebook needs, if anything. @param {HTMLElement} words @param {string | null} bundle */
export function tellOfFiles(words, bundle) {
  if (!bundle) return;
  words.append(" It needs ");
  add(words, "a", { href: bundle, download: "", textContent: "this course's files" });
  words.append(": unpack them, and put it in their folder named exercises.");
}

/** Python's `PageProblem` takes these. @param {object} start @param {ProblemNumbers} numbers */
export function problemFor(start, numbers) {
  const { seed, ...own } = numbers;
  const isOwn = (/** @type {ProblemNumbers} */ { student, attempt }) =>
    student === own.student && attempt === own.attempt;
  const others = worked(seed, own.key).filter((n) => n.version === own.version && !isOwn(n));
  const past = others.map((other) => readWork(other).record).filter(Boolean);
  return { ...own, arguments: start, work: readWork(numbers), past };
}

/** Whether something typed or dragged is not what counts. @param {KeptWork} work @param {ProblemView} view */
export function isUnchecked({ drafts, checked, figure, checkedFigure }, { isDragged }) {
  const isNew = (/** @type {[string, string]} */ [name, text]) =>
    !["", "...", "…", checked[name]?.trim()].includes(text.trim());
  const moved = JSON.stringify(figure ?? {}) !== JSON.stringify(checkedFigure ?? {});
  return Object.entries(drafts).some(isNew) || (isDragged && moved);
}

export class Exercise {
  /** @type {ProblemStanding | undefined} */
  standing;
  /** @type {Promise<void> | undefined} */
  opened;
  /** Everything that the reader has asked for, in order. @type {Promise<void>} */
  idle = Promise.resolve();
  /** @type {number | undefined} */
  explorerId;
  remark = "";
  /** Whether the reader has pressed any of its buttons. */
  isWaitedFor = false;
  onChange = () => {};
  /** Hears that the kept work names other numbers. */
  onTurn = () => {};

  /**
   * @param {{ question: HTMLElement, answer: HTMLElement, stills: (Element | null)[] }} places
   *   The stills are those of the question's figure and of the explorer.
   * @param {ProblemNumbers} numbers
   * @param {ProblemView} view with the practice numbers
   * @param {ExercisePage} page
   */
  constructor({ question, answer, stills }, numbers, view, page) {
    this.numbers = numbers;
    this.view = view;
    this.page = page;
    this.top = add(question, "div", { className: "ex-asked" });
    this.heading = add(this.top, "p", { className: "ex-worth" });
    this.numbered = add(this.top, "div", { className: "ex-numbered" });
    this.question = add(this.numbered, "div");
    this.figure = new Place(this.numbered, "ex-picture");
    this.givens = add(this.numbered, "details");
    this.need = add(this.top, "p", { className: "ex-need" });

    this.bottom = add(answer, "div");
    this.explorer = new Place(this.bottom, "ex-numbered");
    this.form = add(this.bottom, "form", { className: "ex-form" });
    this.form.setAttribute("aria-label", view.title);
    this.fields = add(this.form, "div");
    const row = add(this.form, "div", { className: "ex-buttons" });
    this.checkButton = add(row, "button", { textContent: "Check", className: "ex-main" });
    /** @type {(textContent: string, onclick: () => void) => HTMLButtonElement} */
    const button = (textContent, onclick) =>
      add(row, "button", { type: "button", textContent, onclick });
    this.hintButton = button("Hint", () => this.hint());
    this.solutionButton = button("Solution", () => this.toggleSolution());
    this.otherButton = button("Other numbers", () => this.practice());
    if (numbers.attempt) button("Back to my numbers", () => this.turnTo(0));
    this.notice = add(this.form, "p", { className: "ex-notice" });
    this.notice.setAttribute("role", "status");
    this.mark = add(this.form, "p", { className: "ex-mark" });
    this.reply = new Place(this.form, "ex-reply");
    this.replyPictures = new Place(this.form, "ex-reply-pictures");
    this.hints = new Place(this.form, "ex-help ex-hints");
    this.solution = new Place(this.form, "ex-help ex-solution");
    this.form.onsubmit = (event) => {
      event.preventDefault();
      this.check();
    };
    this.fields.oninput = ({ target }) => {
      const { name, value } = /** @type {HTMLInputElement} */ (target);
      this.change(({ drafts }) => ({ drafts: { ...drafts, [name]: value } }));
    };

    for (const [k, place] of [this.figure, this.explorer].entries()) {
      if (stills[k]) place.root.append(stills[k].cloneNode(true));
    }
    this.setWaiting(numbers.student !== PRACTICE || numbers.attempt > 0);
    this.showView(view);
  }

  /** Other numbers than the reader's must not be on view. @param {boolean} isWaiting */
  setWaiting(isWaiting) {
    for (const node of [this.numbered, this.explorer.root]) {
      node.classList.toggle("ex-waiting", isWaiting);
    }
  }

  /** @param {ProblemView} view */
  showView(view) {
    if (view.question !== this.view.question || !this.question.firstChild) {
      setHtml(this.question, view.question);
    }
    this.view = view;
    const { attempt, student } = this.numbers;
    const whose = student === PRACTICE ? "" : `, for ${student}`;
    const worth = attempt ? "Other numbers for practice, not marked" : view.worth + whose;
    const section = this.top.closest("section")?.querySelector("h2, h3, h4");
    const title = section?.textContent?.includes(view.title) ? "" : `${view.title} · `;
    this.heading.textContent = title + worth;

    this.givens.replaceChildren();
    this.givens.hidden = !view.givens.length || view.need === "code";
    this.givens.open ||= view.needsGivens;
    add(this.givens, "summary", { textContent: "The numbers, in SI units and degrees" });
    const table = add(this.givens, "table");
    for (const [name, text] of view.givens) {
      const row = add(table, "tr");
      add(row, "th", { scope: "row", textContent: name });
      add(row, "td", { textContent: text });
    }

    this.need.replaceChildren();
    if (view.need) {
      this.need.append(NEEDS[view.need]);
      const href = encodeURIComponent(this.page.data.file);
      add(this.need, "a", { href, download: "", textContent: "its notebook" });
      this.need.append(" in Jupyter, or ");
      add(this.need, "a", { href: "#ex-download", textContent: "download it with your answers" });
      this.need.append(".");
      tellOfFiles(this.need, this.page.data.bundle);
    }
    showFields(this.fields, view.fields);
    this.checkButton.hidden = !view.fields.length;
    this.otherButton.hidden = !view.hasOthers;
    this.hintButton.hidden = !view.hints;
    this.solutionButton.hidden = !view.hasSolution;
    this.sync();
  }

  /** Show the kept work. */
  sync() {
    const work = readWork(this.numbers);
    fillFields(this.fields, work.drafts);
    this.hintButton.setAttribute("aria-disabled", `${work.hints >= this.view.hints}`);
    this.solutionButton.setAttribute("aria-expanded", `${work.solution}`);
    const unchecked = isUnchecked(work, this.view);
    const mark = work.record ? "This differs from the answer that counts." : "Not checked yet.";
    this.mark.textContent = unchecked ? mark : "";
    const notice = `${this.remark} ${trouble(this.numbers)}`.trim();
    if (this.notice.textContent !== notice) this.notice.textContent = notice;
    this.onChange();
  }

  /** @param {(work: KeptWork) => Partial<KeptWork>} change */
  change(change) {
    changeWork(this.numbers, change);
    this.sync();
  }

  /** @param {string} remark */
  say(remark) {
    this.remark = remark;
    this.sync();
  }

  /** @param {string} name @param {object} more @param {Partial<KeptWork>} instead */
  call(name, more = {}, instead = {}) {
    const problem = problemFor(this.page.sheet.arguments, this.numbers);
    problem.work = { ...problem.work, ...instead };
    return python.call(`exercises.${name}`, { problem, ...more });
  }

  /** Do something once all before it is done, and say why if it fails. @param {() => Promise<void>} task */
  queue(task) {
    this.form.setAttribute("aria-busy", "true");
    const done = this.idle.then(task).catch((/** @type {Error} */ error) => {
      if (error.name === "StartError") this.page.stop(error);
      else this.say(error.message);
    });
    this.idle = done;
    return done.then(() => {
      if (this.idle === done) this.form.removeAttribute("aria-busy");
    });
  }

  /** Get the question and the replies so far from Python, once. */
  open() {
    this.opened ??= this.queue(async () => {
      /** @type {OpenedProblem} */
      const opened = await this.call("open").catch((error) => {
        this.numbered.classList.add("ex-failed");
        const nothing = { fields: [], hints: 0, hasOthers: false, hasSolution: false };
        this.showView({ ...this.view, ...nothing, need: "code" });
        throw error;
      });
      if (opened.lost === "damaged") dropRecord(this.numbers);
      if (opened.lost === "moved" || opened.lost === "damaged") {
        changeWork(this.numbers, () => ({ checked: {}, checkedFigure: null }));
      }
      if (opened.lost) this.remark = LOST[opened.lost];
      this.standing = opened.standing;
      this.showView(opened.view);
      this.figure.show(opened.figure);
      this.explorerId = opened.explorer?.id;
      if (opened.explorer) {
        this.explorer.showExplorer(opened.explorer, (figure) => this.dragged(figure));
      }
      this.setWaiting(false);
      this.showReply(opened.reply);
      this.hints.show(opened.hints);
      this.solution.show(opened.solution);
      this.form.dataset.open = "true";
    });
    return this.opened;
  }

  /** @param {object} figure */
  dragged(figure) {
    if (JSON.stringify(figure) !== JSON.stringify(readWork(this.numbers).figure ?? {})) {
      this.change(() => ({ figure }));
    }
  }

  /** Do what the reader asks, and have what it shows read out. @param {Place} place @param {() => Promise<void>} task */
  act(place, task) {
    this.isWaitedFor = true;
    if (!python.ready) this.say("This will be done as soon as Python has loaded.");
    this.open();
    this.queue(async () => {
      if (this.standing) this.say("");
      else throw new Error(this.remark);
      place.root.setAttribute("aria-live", "polite");
      await task();
    });
  }

  /** @param {ShownItem[]} items */
  showReply(items) {
    this.reply.show(items.filter((item) => item.html));
    this.replyPictures.show(items.filter((item) => !item.html));
  }

  check() {
    const { drafts } = readWork(this.numbers);
    this.act(this.reply, async () => {
      const checked = await this.call("check", { figure: this.explorerId }, { drafts }).catch(
        (error) => {
          this.showReply([]);
          throw error;
        },
      );
      this.standing = checked.standing;
      this.showReply(checked.reply);
      this.change(() => checked.work);
    });
  }

  hint() {
    this.act(this.hints, async () => {
      const hints = Math.min(readWork(this.numbers).hints + 1, this.view.hints);
      const shown = await this.call("hints", {}, { hints });
      for (const { html } of shown.slice(this.hints.root.children.length)) {
        setHtml(add(this.hints.root, "div"), html);
      }
      this.change(() => ({ hints }));
    });
  }

  toggleSolution() {
    this.act(this.solution, async () => {
      const solution = !readWork(this.numbers).solution;
      this.solution.show(solution ? await this.call("solution") : []);
      this.change(() => ({ solution }));
    });
  }

  practice() {
    this.act(this.reply, async () => {
      const after = readWork({ ...this.numbers, attempt: 0 }).lastAttempt;
      this.turnTo(await this.call("another", { after }));
    });
  }

  /** @param {number} attempt */
  turnTo(attempt) {
    changeWork({ ...this.numbers, attempt: 0 }, ({ lastAttempt }) => ({
      attempt,
      lastAttempt: Math.max(attempt, lastAttempt),
    }));
    this.onTurn();
  }

  /** Leave the page at once. A check that is under way is still kept. */
  close() {
    this.top.remove();
    this.bottom.remove();
    return this.queue(async () => {
      for (const place of [this.figure, this.explorer, this.replyPictures, this.solution]) {
        place.show([]);
      }
    });
  }
}
