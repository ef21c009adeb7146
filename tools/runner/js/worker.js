// The worker in which Python runs. Its first message is the download, and the rest are requests.
// It loads everything from memory, so it does not matter what types a server gives to files.

const BOOT = `
import os, tqdm
os.environ["HPCODE_PROGRESS"] = "0"
tqdm.tqdm.monitor_interval = 0  # its monitor is a thread
from inside.session import Session
Session`;

/** @param {Record<string, Blob>} parts */
async function start(parts) {
  /** @type {(name: string, type: string) => Blob} */
  const typed = (name, type) => new Blob([parts[name]], { type });
  /** @param {string} name */
  const script = (name) => import(URL.createObjectURL(typed(name, "text/javascript")));

  const usualFetch = self.fetch;
  self.fetch = async (url) => new Response(typed(String(url).split("/").pop() ?? "", "application/wasm"));
  // Pyodide only warns, and then waits for ever, if the browser cannot run it.
  WebAssembly.instantiateStreaming = /** @type {typeof WebAssembly.instantiateStreaming} */ (
    async (response, imports) => {
      try {
        return await WebAssembly.instantiate(await (await response).arrayBuffer(), imports);
      } catch (error) {
        crash(error);
        throw error;
      }
    }
  );
  /** @type {typeof import("pyodide")} */
  const { loadPyodide } = await script("pyodide.mjs");
  const pyodide = await loadPyodide({
    indexURL: `${self.location.origin}/`,
    createPyodideModule: (await script("pyodide.asm.mjs")).default,
    lockFileContents: await parts["pyodide-lock.json"].text(),
    stdin: () => null,
  });
  self.fetch = usualFetch;

  const extractDir = pyodide.runPython("import site; site.getsitepackages()[0]");
  for (const name of ["libraries.zip", "book.zip"]) {
    pyodide.unpackArchive(await parts[name].arrayBuffer(), "zip", { extractDir });
  }
  const session = pyodide.runPython(BOOT)((/** @type {string} */ event) => self.postMessage(JSON.parse(event)));
  self.onmessage = ({ data }) => {
    try {
      session.handle(data);
    } catch (error) {
      crash(error);
    }
  };
  self.postMessage({ event: "done" });
}

/** @param {unknown} error */
function crash(error) {
  self.postMessage({ event: "crash", reason: String(error).trim().split("\n").pop() });
}

self.onmessage = ({ data }) => start(data).catch(crash);

export {};
