// Makes the Predict questions answer back. Their replies are in the page already, where
// _site/_questions.py put them and MathJax typesets them.

import { judge } from "./guesses.js";
import { python } from "./python.js";

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {(Node | string)[]} children
 */
function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

let names = 0;

/**
 * Name `target` for a screen reader. By itself, a button's name would leave out its formulas.
 * @param {Element} target
 * @param {Element} name
 */
function nameBy(target, name) {
  name.id = `rfcourse-question-${++names}`;
  target.setAttribute("aria-labelledby", name.id);
}

/** Show a reply, with any remark after its verdict. @param {Element} status @param {Element} reply */
function showReply(status, reply, remark = "") {
  const copy = /** @type {Element} */ (reply.cloneNode(true));
  if (remark) copy.querySelector("strong")?.after(` ${remark}`);
  status.replaceChildren(...copy.childNodes);
}

/** @param {Element} question @param {Element} status */
function wakeChoice(question, status) {
  const buttons = [...question.querySelectorAll(":scope > details")].map((fold) => {
    const text = element("span", {});
    for (const line of fold.querySelectorAll("summary > *")) text.append(...line.childNodes, " ");
    const button = element("button", { type: "button", "aria-pressed": "false" }, text);
    nameBy(button, text);
    fold.querySelector("summary")?.remove();
    const reply = element("div", { hidden: "" }, ...fold.childNodes);
    fold.replaceWith(button, reply);
    button.addEventListener("click", () => {
      for (const other of buttons) other.setAttribute("aria-pressed", `${other === button}`);
      showReply(status, reply);
    });
    return button;
  });
  question.append(status);
}

/** @param {QuizTable} table @param {string} guess @returns {Promise<Judgement>} */
async function askPython(table, guess) {
  try {
    python.start();
    return await python.call("questions.judge", { rules: table.rules, guess });
  } catch (error) {
    const { name, message } = /** @type {Error} */ (error);
    if (name !== "StartError") return [null, message];
    const advice = `Type a plain number, such as 2.5${table.unit && `, in ${table.unit}`}.`;
    return [null, `I cannot read that without Python. ${advice} ${message}`];
  }
}

/** @param {Element} question @param {Element} status @param {QuizTable} table */
function wakeNumber(question, status, table) {
  const replies = question.querySelectorAll(":scope > div[hidden]");
  const field = element("input", {
    type: "text",
    autocomplete: "off",
    autocapitalize: "off",
    autocorrect: "off",
    spellcheck: "false",
    enterkeyhint: "go",
  });
  const label = element("label", {}, "Your guess ", field, ` ${table.unit}`);
  const form = element("form", {}, label, element("button", {}, "Check"));
  question.querySelector(":scope > details")?.before(form, status);

  /** @param {Judgement} judgement */
  const show = ([reply, remark]) => {
    if (reply === null) status.replaceChildren(element("p", {}, remark));
    else showReply(status, replies[reply], remark);
  };
  let checks = 0;
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const check = ++checks;
    const judgement = judge(table, field.value);
    if (judgement) return show(judgement);
    if (!python.ready) show([null, "Loading Python to read that. A plain number needs no wait."]);
    const late = await askPython(table, field.value);
    if (check === checks) show(late);
  });
}

/** @param {QuestionData[]} questions */
export function wakeQuestions(questions) {
  for (const { selector, table } of questions) {
    const question = document.querySelector(selector);
    if (!question?.firstElementChild) continue;
    question.setAttribute("role", "group");
    nameBy(question, question.firstElementChild);
    const status = element("div", { role: "status" });
    if (table) wakeNumber(question, status, table);
    else wakeChoice(question, status);
  }
}
