// Runs the live site's worker.js under node, which is dressed as a browser's worker.
// Its arguments are the folder of worker.js, a JSON file of calls, and a file for the replies.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const [folder, callsFile, repliesFile] = process.argv.slice(2);
const calls = JSON.parse(readFileSync(callsFile, "utf8"));
const replies = [];
const worker = pathToFileURL(join(folder, "worker.js"));

new Response(""); // Node loads this lazily, while it can still tell that it is node.
Object.assign(process, { browser: true, type: "renderer" });
globalThis.WorkerGlobalScope = Object;
globalThis.self = globalThis;
globalThis.location = worker;
globalThis.crypto ??= (await import("node:crypto")).webcrypto;
globalThis.addEventListener = () => {};
globalThis.fetch = async (url) => {
  try {
    return new Response(readFileSync(url));
  } catch {
    return new Response(null, { status: 404 });
  }
};
globalThis.Blob = class {
  constructor([source]) {
    this.source = source;
  }
};
let modules = 0;
URL.createObjectURL = ({ source }) => {
  const path = join(folder, `module-${modules++}.mjs`);
  writeFileSync(path, source);
  return pathToFileURL(path).href;
};
globalThis.postMessage = (message) => {
  if (message.failure) {
    console.error(message.failure);
    process.exit(1);
  }
  if (typeof message === "string" && replies.push(message) === calls.length) {
    writeFileSync(repliesFile, `[${replies}]`);
    process.exit(0);
  }
};

writeFileSync(join(folder, "package.json"), '{"type": "module"}');
await import(worker);
for (const [name, keywords] of calls) globalThis.onmessage({ data: [name, JSON.stringify(keywords), undefined] });
