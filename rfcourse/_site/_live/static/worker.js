// Starts Python from the packs that _runtime.py wrote, then answers the calls of python.js.

const DOWNLOAD_PART = 0.6;

/** An error whose message is meant for the reader. */
class Trouble extends Error {}

/** @param {WorkerMessage} message */
const tell = (message) => postMessage(message);

/** @param {unknown} error @param {string} otherwise */
function giveUp(error, otherwise) {
  console.error(error);
  let failure = otherwise;
  if (error instanceof Trouble) failure = error.message;
  else if (/out of memory|MemoryError|allocat/i.test(`${error}`)) {
    failure = "There is not enough memory for Python; close some tabs and reload the page.";
  }
  tell({ failure });
}

/** @param {string} path @param {RequestCache} cache */
function request(path, cache) {
  return fetch(new URL(path, import.meta.url), { cache }).catch(() => {
    throw new Trouble("Python could not be downloaded; check the connection and reload the page.");
  });
}

/** @param {string} path @param {RequestCache} cache */
async function found(path, cache) {
  const response = await request(path, cache);
  if (response.ok) return response;
  throw new Trouble(`The site did not send Python's file ${path} (error ${response.status}).`);
}

/** @param {string} path */
const damaged = (path) => new Trouble(`Python's file ${path} arrived damaged; reload the page.`);

/**
 * @param {Pack} pack @param {RequestCache} cache @param {(bytes: number) => void} onBytes
 * @returns {Promise<PackFiles>}
 */
async function unpack({ path, size }, cache, onBytes) {
  const { body } = await found(path, cache);
  let received = 0;
  const counter = new TransformStream({
    transform(chunk, next) {
      received += chunk.length;
      onBytes(Math.min(received, size));
      next.enqueue(chunk);
    },
  });
  const stream = body?.pipeThrough(counter).pipeThrough(new DecompressionStream("gzip"));
  const buffer = await new Response(stream).arrayBuffer().catch(console.error);
  if (!buffer || received !== size) throw damaged(path);
  const bytes = new Uint8Array(buffer);
  let end = bytes.indexOf(10) + 1;
  /** @type {PackFiles} */
  const files = {};
  for (const [name, length] of JSON.parse(new TextDecoder().decode(bytes.subarray(0, end)))) {
    files[name] = bytes.subarray(end, end + length);
    end += length;
  }
  return files;
}

/** Start every download at once. @param {Manifest["packs"]} packs */
function download(packs) {
  const total = Object.values(packs).reduce((sum, pack) => sum + pack.size, 0);
  /** @type {Map<Pack, number>} */
  const received = new Map();
  let percent = 0;
  /** @param {Pack} pack */
  function get(pack) {
    /** @param {number} bytes */
    function onBytes(bytes) {
      received.set(pack, bytes);
      const part = [...received.values()].reduce((sum, each) => sum + each) / total;
      if (Math.floor(100 * part) <= percent) return;
      percent = Math.floor(100 * part);
      tell({ part: DOWNLOAD_PART * part, words: part < 1 ? "Loading Python" : "Starting Python" });
    }
    // A name never changes its content, so any kept copy will do, unless what was kept is a fault.
    return unpack(pack, "force-cache", onBytes).catch(() => unpack(pack, "reload", onBytes));
  }
  const { engine, library, packages, rfcourse } = packs;
  return {
    engine: get(engine),
    library: get(library),
    packages: get(packages),
    rfcourse: get(rfcourse),
  };
}

/** The course's own files, if it has any. Some hosts answer for a missing file with a page. */
async function courseZip() {
  const response = await request("course.zip", "no-cache");
  if ([403, 404].includes(response.status)) return undefined;
  const buffer = await response.arrayBuffer().catch(console.error);
  if (!response.ok || !buffer) throw damaged("course.zip");
  return response.headers.get("Content-Type")?.includes("html") ? undefined : buffer;
}

/** @param {BlobPart} source */
function importSource(source) {
  return import(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
}

/**
 * Pyodide fetches its two big files itself, and waits for ever if they do not work. So it is handed
 * them through the two functions that it calls.
 * @param {Promise<PackFiles>} engine @param {Promise<PackFiles>} library @param {object} lock
 * @returns {Promise<Pyodide>}
 */
async function startPyodide(engine, library, lock) {
  const files = await engine;
  const [{ loadPyodide }, { default: createPyodideModule }, module, stdlib] = await Promise.all([
    importSource(files["pyodide.mjs"]),
    importSource(files["pyodide.asm.mjs"]),
    WebAssembly.compile(files["pyodide.asm.wasm"]),
    library,
  ]);
  return new Promise((resolve, reject) => {
    globalThis.fetch = async (url) =>
      new Response(`${url}`.endsWith(".zip") ? stdlib["python_stdlib.zip"] : null);
    WebAssembly.instantiateStreaming = (_, imports) => {
      const made = WebAssembly.instantiate(module, imports);
      made.catch(reject);
      return made.then((instance) => ({ instance, module }));
    };
    loadPyodide({
      indexURL: new URL(".", import.meta.url).href,
      lockFileContents: lock,
      createPyodideModule,
    }).then(resolve, reject);
  });
}

/** @param {Pyodide} pyodide @param {PackFiles} files */
function install({ FS }, files) {
  for (const [name, content] of Object.entries(files)) {
    const path = `/lib/python3.14/site-packages/${name}`;
    FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    FS.writeFile(path, content, { canOwn: true });
  }
}

async function start() {
  const course = courseZip();
  course.catch(() => {});
  const response = await found("runtime.json", "no-store");
  /** @type {Manifest} */
  const { packs, lock } = await response.json().catch(() => {
    throw damaged("runtime.json");
  });
  const { engine, library, packages, rfcourse } = download(packs);
  const [pyodide, zip, ...modules] = await Promise.all([
    startPyodide(engine, library, lock),
    course,
    packages,
    rfcourse,
  ]);
  tell({ part: 0.8, words: "Starting numpy" });
  for (const files of modules) install(pyodide, files);
  pyodide.FS.mkdirTree("/course/notebooks");
  if (zip) pyodide.unpackArchive(zip, "zip", { extractDir: "/course" });
  pyodide.FS.chdir("/course/notebooks");
  const answer = pyodide.runPython(`
import numpy
from rfcourse._page import answer
lambda call, keywords, file: answer(call, keywords, None if file is None else file.to_bytes())
`);
  tell({ part: 1, words: "Ready" });
  return answer;
}

const started = start().catch((error) => giveUp(error, "Python could not start in this browser."));

/** @param {MessageEvent<[call: string, keywords: string, content?: ArrayBuffer]>} event */
globalThis.onmessage = async ({ data }) => {
  const answer = await started;
  try {
    if (answer) tell(answer(...data));
  } catch (error) {
    giveUp(error, "Python has stopped; reload the page.");
  }
};
