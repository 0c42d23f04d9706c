// The page's one Python, which runs in worker.js and starts when it is first needed.

/** Which scripts and packs belong together. _runtime.py fills it in. */
const VERSION = "";

class StartError extends Error {
  name = "StartError";
}

/** @type {Worker | undefined} */
let worker;
/** @type {Promise<void> | undefined} */
let starting;
/** Why Python is not running, until `start` is called again. @type {StartError | undefined} */
let failure;
/** The start, and then each call, in the order of their replies. @type {PythonWaiter[]} */
const waiting = [];
/** @type {Set<(progress: PythonProgress) => void>} */
const listeners = new Set();
/** @type {PythonProgress | undefined} */
let progress;

/** Nobody need wait for this promise. @param {Promise<void>} promise */
function quietly(promise) {
  promise.catch(() => {});
  return promise;
}

/** Replace the browser's old copies of our scripts, which it would use even after a reload. */
async function renewScripts() {
  const folder = new URL(".", import.meta.url).href;
  const loaded = performance.getEntriesByType("resource").map((entry) => entry.name);
  const ours = new Set([import.meta.url, ...loaded.filter((url) => url.startsWith(folder))]);
  await Promise.allSettled(
    [...ours].map(async (url) => (await fetch(url, { cache: "reload" })).blob()),
  );
}

/** @param {string} why */
function fail(why) {
  if (worker) worker.onmessage = worker.onerror = null;
  worker?.terminate();
  failure = new StartError(why);
  // A new Python would not know the figures and sheets that the page holds, so this one is the last.
  starting = python.ready ? quietly(Promise.reject(failure)) : undefined;
  worker = progress = undefined;
  python.ready = false;
  for (const { reject } of waiting.splice(0)) reject(failure);
}

/** @param {PythonProgress} next */
function report(next) {
  progress = next;
  for (const listener of listeners) listener(next);
}

/** @param {MessageEvent<WorkerMessage>} event */
function receive({ data }) {
  if (typeof data === "string") {
    const { result, error } = JSON.parse(data);
    const waiter = waiting.shift();
    if (error === undefined) waiter?.resolve(result);
    else waiter?.reject(new Error(error));
  } else if ("failure" in data) {
    fail(data.failure);
  } else if ("outdated" in data) {
    renewScripts().then(() => fail("The site has been updated; reload the page."));
  } else {
    if (data.part === 1) {
      python.ready = true;
      waiting.shift()?.resolve(undefined);
    }
    report(data);
  }
}

function launch() {
  if (location.protocol === "file:") {
    return fail("Python starts only on a page from a web server, and this one is from a file.");
  }
  if (!globalThis.WebAssembly)
    return fail("Python needs WebAssembly, which is off in this browser.");
  let knowsModules = false;
  try {
    worker = new Worker(new URL(`worker.js?version=${VERSION}`, import.meta.url), {
      /** @returns {"module"} */
      get type() {
        knowsModules = true;
        return "module";
      },
    });
  } catch (error) {
    console.error(error);
  }
  if (!worker || !knowsModules || !globalThis.DecompressionStream) {
    return fail("This browser is too old, or too restricted, to run Python.");
  }
  worker.onmessage = receive;
  worker.onerror = (event) => {
    event.preventDefault();
    console.error(event.message ?? "worker.js did not load");
    fail(python.ready ? "Python has stopped; reload the page." : "Python's script did not load.");
  };
  report({ part: 0, words: "Loading Python" });
}

export const python = {
  /** Whether Python is running. */
  ready: false,

  /** Start Python, unless it is running or starting. If it failed to start, this tries again. */
  start() {
    if (starting) return starting;
    failure = undefined;
    const started = quietly(new Promise((resolve, reject) => waiting.push({ resolve, reject })));
    starting = started;
    launch();
    return started;
  },

  /**
   * The result of a call of rfcourse/_page. Calls run in order. An error's message is a sentence
   * for the reader, and its name is "StartError" if Python itself is not running.
   * @param {string} name such as "figures.ask"
   * @param {object} [keywords]
   * @param {ArrayBuffer} [content] a file's bytes
   * @returns {Promise<any>}
   */
  call(name, keywords = {}, content = undefined) {
    return new Promise((resolve, reject) => {
      if (!starting && !failure) python.start();
      if (!worker) return reject(failure);
      worker.postMessage([name, JSON.stringify(keywords), content]);
      waiting.push({ resolve, reject });
    });
  },

  /**
   * Hear how far the start has come, at once if it is under way. Returns a function to stop.
   * @param {(progress: PythonProgress) => void} listener
   */
  onProgress(listener) {
    listeners.add(listener);
    if (progress) listener(progress);
    return () => void listeners.delete(listener);
  },
};
