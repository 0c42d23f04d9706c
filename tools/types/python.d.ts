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

/** A call's reply as JSON, or progress, or the sentence that says why Python is not running. */
type WorkerMessage = string | PythonProgress | { failure: string };

/** runtime.json, written by _site/_live/_runtime.py. */
interface Manifest {
  packs: Record<"engine" | "library" | "packages" | "rfcourse", Pack>;
  lock: object;
}

interface Pack {
  path: string;
  size: number;
}

type PackFiles = Record<string, Uint8Array<ArrayBuffer>>;

/** The part of Pyodide that we use. */
interface Pyodide {
  FS: {
    mkdirTree(path: string): void;
    chdir(path: string): void;
    writeFile(path: string, content: Uint8Array, options?: { canOwn: boolean }): void;
  };
  unpackArchive(content: ArrayBuffer, format: "zip", options: { extractDir: string }): void;
  runPython(code: string): (...values: unknown[]) => string;
}
