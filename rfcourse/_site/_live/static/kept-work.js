// A reader's work on the exercises, in the browser's storage.
//
// Each set of numbers has an entry of its own, which is read again before every change. So two tabs
// undo nothing of each other's. What cannot be stored stays in memory, and `trouble` says so.

const FORMAT = 1;
const SITE = `rfcourse ${new URL("../..", import.meta.url).pathname}`;
const WORK = `${SITE} work `;
const STUDENT = `${SITE} student`;
const DOWNLOAD = "Download your notebook before you leave this page.";
const REFUSED = `This browser does not let the page keep your work. ${DOWNLOAD}`;
const NEWER = `A newer edition of this site has kept work here, which is left as it is. Reload the page. What you do now is not kept. ${DOWNLOAD}`;
const DAMAGED = "The work that was kept here is damaged, and has been set aside.";

/** @type {Map<string, KeptWork>} */
const unsaved = new Map();
/** @type {Map<string, string>} */
const troubles = new Map();

/** @returns {KeptWork} */
const noWork = () => ({
  format: FORMAT,
  drafts: {},
  checked: {},
  figure: null,
  checkedFigure: null,
  record: null,
  hints: 0,
  solution: false,
  attempt: 0,
  lastAttempt: 0,
});

/** The result of `act`, or undefined if it fails, as storage may. @template T @param {() => T} act */
function tried(act) {
  try {
    return act();
  } catch {
    return undefined;
  }
}

/** @param {string} name @param {string} text */
function put(name, text) {
  return tried(() => localStorage.setItem(name, text) ?? true) ?? false;
}

/** @param {ProblemNumbers} numbers */
function nameOf({ seed, key, student, version, attempt }) {
  return WORK + JSON.stringify([seed, key, student, version, attempt]);
}

/** @param {any} work */
function isSound(work) {
  /** @param {any} value */
  const isObject = (value) => typeof value === "object" && !Array.isArray(value);
  /** @param {any} texts */
  const areTexts = (texts) =>
    texts && isObject(texts) && Object.values(texts).every((text) => typeof text === "string");
  return (
    work?.format === FORMAT &&
    [work.drafts, work.checked].every(areTexts) &&
    [work.figure, work.checkedFigure, work.record].every(isObject) &&
    [work.hints, work.attempt, work.lastAttempt].every((n) => Number.isInteger(n) && n >= 0)
  );
}

/** Copy an entry to a name that nothing reads, and say whether that worked. @param {string} name */
function setAside(name) {
  const text = tried(() => localStorage.getItem(name));
  return !text || put(`${SITE} damaged ${Date.now()} ${name.slice(WORK.length)}`, text);
}

/** What is stored under `name`. `isTaken` if it must not be replaced. @param {string} name */
function stored(name) {
  const text = tried(() => localStorage.getItem(name));
  if (text === undefined) troubles.set(name, REFUSED);
  if (text === undefined || text === null) return { work: noWork(), isTaken: false };
  const work = tried(() => JSON.parse(text));
  if (isSound(work)) return { work: /** @type {KeptWork} */ (work), isTaken: false };
  const isNewer = work?.format > FORMAT;
  const isTaken = isNewer || !setAside(name);
  if (!isTaken) localStorage.removeItem(name);
  troubles.set(name, isNewer ? NEWER : isTaken ? REFUSED : DAMAGED);
  return { work: noWork(), isTaken };
}

/** @param {ProblemNumbers} numbers */
export function readWork(numbers) {
  const name = nameOf(numbers);
  return unsaved.get(name) ?? stored(name).work;
}

/** @param {ProblemNumbers} numbers @param {(work: KeptWork) => Partial<KeptWork>} change */
export function changeWork(numbers, change) {
  const name = nameOf(numbers);
  const before = readWork(numbers);
  const work = { ...before, ...change(before) };
  const { isTaken } = stored(name);
  if (!isTaken && put(name, JSON.stringify(work))) {
    unsaved.delete(name);
    if (troubles.get(name) === REFUSED) troubles.delete(name);
  } else {
    unsaved.set(name, work);
    if (!isTaken) troubles.set(name, REFUSED);
  }
}

/** Drop a record that Python cannot read, once a copy is safe. @param {ProblemNumbers} numbers */
export function dropRecord(numbers) {
  if (setAside(nameOf(numbers))) changeWork(numbers, () => ({ record: null }));
  troubles.set(nameOf(numbers), DAMAGED);
}

/** What the reader must know of how this work is kept, if anything. @param {ProblemNumbers} numbers */
export function trouble(numbers) {
  return troubles.get(nameOf(numbers)) ?? "";
}

/** @param {string | null} name @returns {ProblemNumbers[]} */
function numbersIn(name) {
  const parts = name?.startsWith(WORK) && tried(() => JSON.parse(name.slice(WORK.length)));
  if (!Array.isArray(parts)) return [];
  const [seed, key, student, version, attempt] = parts;
  return [{ seed, key, student, version, attempt }];
}

/** All the numbers of one problem that have work. @param {string} seed @param {string} key */
export function worked(seed, key) {
  const names = new Set([...(tried(() => Object.keys(localStorage)) ?? []), ...unsaved.keys()]);
  const start = WORK + JSON.stringify([seed, key]).slice(0, -1);
  return [...names].filter((name) => name.startsWith(start)).flatMap(numbersIn);
}

/** The id that this tab used last, or else any tab. */
export function lastStudent() {
  return tried(() => sessionStorage.getItem(STUDENT) ?? localStorage.getItem(STUDENT)) ?? "";
}

/** Keep an id for this tab, and unless it is just for `here`, for new ones. @param {string} student */
export function keepStudent(student, { here = false } = {}) {
  tried(() => sessionStorage.setItem(STUDENT, student));
  if (!here) put(STUDENT, student);
}

/** @param {(numbers: ProblemNumbers, onlyDrafts: boolean) => void} listener */
export function onChangeElsewhere(listener) {
  /** @param {string | null} text */
  const rest = (text) =>
    JSON.stringify({ ...noWork(), ...tried(() => JSON.parse(`${text}`)), drafts: 0 });
  addEventListener("storage", ({ key, oldValue, newValue }) => {
    for (const numbers of numbersIn(key)) listener(numbers, rest(oldValue) === rest(newValue));
  });
}
