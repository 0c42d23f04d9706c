// What the live site's python.js and worker.js exchange and load, for the type checker.

/** How far Python's start has come, from 0 to 1. */
interface PythonProgress {
  part: number;
  words: string;
}

interface PythonWaiter {
  resolve(result: undefined): void;
  reject(error: Error): void;
}

/** A call's reply as JSON, or progress, or why Python is not running. */
type WorkerMessage = string | PythonProgress | { failure: string } | { outdated: true };

/** runtime.json, written by _site/_live/_runtime.py. */
interface Manifest {
  version: string;
  packs: Record<"engine" | "standard" | "packages" | "rfcourse", Pack>;
  lock: object;
}

interface Pack {
  path: string;
  size: number;
}

type Bytes = Uint8Array<ArrayBuffer>;
type PackFiles = Record<string, Bytes>;

/** The part of Pyodide that we use. */
interface Pyodide {
  FS: {
    mkdirTree(path: string): void;
    chdir(path: string): void;
    writeFile(path: string, content: Uint8Array, options?: { canOwn: boolean }): void;
  };
  unpackArchive(content: ArrayBuffer, format: "zip", options: { extractDir: string }): void;
  /** We run only code that ends in a function. */
  runPython(code: string): <Result>(...values: unknown[]) => Result;
}
