// Starts Python from the packs that _runtime.py wrote, then answers the calls of python.js.

const DOWNLOAD_PART = 0.7;
const LIBRARY = "/lib/python3.14";
const EMPTY_ZIP = "PK\x05\x06".padEnd(22, "\0");
const NEWLINE = 0x0a;
const XZ_MARK = 0xfd;
const UNXZ = "import lzma; lambda pack: lzma.decompress(pack.to_bytes())";
// The working folder comes after the standard library, as in a kernel.
const PRELUDE = `
import importlib, sys
importlib.invalidate_caches()
sys.path.remove("")
sys.path.insert(sys.path.index("${LIBRARY}/site-packages"), "")
import numpy
from rfcourse._page import answer
lambda call, keywords, file: answer(call, keywords, None if file is None else file.to_bytes())
`;

const VERSION = new URL(import.meta.url).searchParams.get("version");
// Taken now, since startPyodide replaces it.
const realFetch = fetch.bind(globalThis);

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
  return realFetch(new URL(path, import.meta.url), { cache }).catch(() => {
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

/** @param {Pack} pack @param {RequestCache} cache @param {(bytes: number) => void} onBytes */
async function receive({ path, size }, cache, onBytes) {
  const reader = (await found(path, cache)).body?.getReader();
  const bytes = new Uint8Array(size);
  let received = 0;
  try {
    for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
      bytes.set(chunk.value, received);
      received += chunk.value.length;
      onBytes(received);
    }
  } catch {
    throw damaged(path);
  }
  if (received < size) throw damaged(path);
  return bytes;
}

/** @param {Bytes} pack @param {Pyodide} [pyodide] needed for a pack in xz */
async function decompress(pack, pyodide) {
  if (pyodide && pack[0] === XZ_MARK) {
    /** @type {{toJs(): Bytes, destroy(): void}} */
    const result = pyodide.runPython(UNXZ)(pack);
    const bytes = result.toJs();
    result.destroy();
    return bytes;
  }
  const stream = new Response(pack).body?.pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** @param {Bytes} pack @param {Pyodide} [pyodide] */
async function unpack(pack, pyodide) {
  const bytes = await decompress(pack, pyodide);
  let end = bytes.indexOf(NEWLINE) + 1;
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
    return receive(pack, "force-cache", onBytes).catch(() => receive(pack, "reload", onBytes));
  }
  const { engine, standard, packages, rfcourse } = packs;
  return {
    engine: get(engine),
    standard: get(standard),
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

/** @param {Pyodide["FS"]} FS @param {PackFiles} files */
function install(FS, files) {
  for (const [name, content] of Object.entries(files)) {
    const path = `${LIBRARY}/${name}`;
    FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    FS.writeFile(path, content, { canOwn: true });
  }
}

/**
 * Pyodide fetches its WebAssembly itself, and waits for ever if that does not work, so it is handed
 * ours through the two functions that it calls. Its zip of the standard library is left empty,
 * since Python reads each module of a zip twice.
 * @param {Promise<PackFiles>} engine @param {Promise<PackFiles>} standard @param {object} lock
 * @returns {Promise<Pyodide>}
 */
async function startPyodide(engine, standard, lock) {
  // Pyodide's scripts can fail as soon as they are imported, in a promise that nobody awaits.
  /** @type {Promise<never>} */
  const failed = new Promise((_, reject) => {
    globalThis.addEventListener("unhandledrejection", (event) => {
      event.preventDefault();
      reject(event.reason);
    });
  });
  const files = await engine;
  const [{ loadPyodide }, { default: createPyodideModule }, module, library] = await Promise.all([
    importSource(files["pyodide.mjs"]),
    importSource(files["pyodide.asm.mjs"]),
    WebAssembly.compile(files["pyodide.asm.wasm"]),
    standard,
  ]);
  return new Promise((resolve, reject) => {
    failed.catch(reject);
    globalThis.fetch = async () => new Response(EMPTY_ZIP);
    // Pyodide is not told of a failure, which it would throw again where nothing catches it.
    WebAssembly.instantiateStreaming = (_, imports) =>
      new Promise((made) => {
        const instantiated = WebAssembly.instantiate(module, imports);
        instantiated.then((instance) => made({ instance, module }), reject);
      });
    loadPyodide({
      indexURL: new URL(".", import.meta.url).href,
      lockFileContents: lock,
      createPyodideModule,
      env: { PYTHONPATH: LIBRARY },
      fsInit: (/** @type {Pyodide["FS"]} */ FS) => install(FS, library),
    }).then(resolve, reject);
  });
}

async function start() {
  const course = courseZip();
  course.catch(() => {});
  const response = await found("runtime.json", "no-store");
  /** @type {Manifest} */
  const { version, packs, lock } = await response.json().catch(() => {
    throw damaged("runtime.json");
  });
  if (VERSION && VERSION !== version) return tell({ outdated: true });
  const { engine, standard, packages, rfcourse } = download(packs);
  const [pyodide, zip, ...modules] = await Promise.all([
    startPyodide(engine.then(unpack), standard.then(unpack), lock),
    course,
    packages,
    rfcourse,
  ]);
  tell({ part: 0.85, words: "Starting numpy" });
  for (const pack of modules) install(pyodide.FS, await unpack(pack, pyodide));
  pyodide.FS.mkdirTree("/course/notebooks");
  try {
    if (zip) pyodide.unpackArchive(zip, "zip", { extractDir: "/course" });
  } catch (error) {
    console.error(error);
    throw damaged("course.zip");
  }
  pyodide.FS.chdir("/course/notebooks");
  /** @type {(...call: unknown[]) => string} */
  const answer = pyodide.runPython(PRELUDE);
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
