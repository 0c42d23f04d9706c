// The page's one Python, which runs in worker.js and starts when it is first needed.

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

/** @param {string} why */
function fail(why) {
  worker?.terminate();
  worker = starting = progress = undefined;
  python.ready = false;
  failure = new StartError(why);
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
    worker = new Worker(new URL("worker.js", import.meta.url), {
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

  /** Start Python, unless it is running or starting. After a failure, this tries again. */
  start() {
    if (starting) return starting;
    failure = undefined;
    /** @type {Promise<void>} */
    const started = new Promise((resolve, reject) => waiting.push({ resolve, reject }));
    started.catch(() => {}); // A caller need not wait for it.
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
