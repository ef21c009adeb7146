// The life of the worker. A page cannot interrupt one, so to stop Python is to end it.
import { download } from "./download.js";
import { FROM_DISK } from "./site.js";

const KEPT = "Your edits are kept.";
const SENTENCES = {
  disk: `Python cannot start on a page that was opened from a disk. Read the book online, or serve this copy with “make serve”. ${KEPT}`,
  old: `This browser could not start Python. Try a recent Firefox or Chrome, or download the notebook. ${KEPT}`,
  download: `Python could not be downloaded. Check your connection and press Run again, or reload the page. ${KEPT}`,
  crash: `Python crashed, perhaps because it ran out of memory. The next Run starts it afresh. ${KEPT}`,
};

export class Python {
  /** @type {Record<string, Blob> | undefined} */
  #parts;
  /** @type {Worker | undefined} */
  #worker;
  /** @type {Promise<void> | undefined} */
  #ready;
  #life = new AbortController();
  /** @type {"absent" | "downloading" | "starting" | "ready"} */
  state = "absent";
  downloaded = 0;

  /** @param {() => void} changed */
  constructor(changed) {
    this.changed = changed;
  }

  /**
   * Have a request done, after starting Python if need be. An error's message is for the reader.
   * @param {() => object} request
   * @param {(event: import("./types.js").Event) => void} hear
   */
  async ask(request, hear) {
    const life = this.#life.signal;
    try {
      await (this.#ready ??= this.#start(life));
      life.throwIfAborted();
      await this.#exchange(JSON.stringify(request()), hear, SENTENCES.crash);
    } catch (error) {
      if (!life.aborted) this.#end();
      throw error;
    }
  }

  /** Stop whatever Python is doing. Another starts while the reader mends the code. */
  renew() {
    this.#end();
    if (!this.#parts) return;
    this.#ready = this.#start(this.#life.signal);
    this.#ready.catch(() => {}); // the next request will report it
  }

  #end() {
    this.#life.abort();
    this.#worker?.terminate();
    this.#life = new AbortController();
    this.#worker = this.#ready = undefined;
    this.state = "absent";
  }

  /** @param {AbortSignal} life */
  async #start(life) {
    if (FROM_DISK) throw new Error(SENTENCES.disk);
    if (!self.WebAssembly || !self.DecompressionStream) throw new Error(SENTENCES.old);
    /** @param {number} bytes */
    const progress = (bytes) => {
      this.downloaded = bytes;
      this.#become("downloading");
    };
    this.#become("starting");
    this.#parts ??= await download(progress, life).catch((cause) => {
      throw new Error(SENTENCES.download, { cause });
    });
    life.throwIfAborted();
    this.#become("starting");
    const script = new Blob([this.#parts["worker.js"]], { type: "text/javascript" });
    this.#worker = new Worker(URL.createObjectURL(script), { type: "module" });
    await this.#exchange(this.#parts, () => {}, SENTENCES.old);
    this.#become("ready");
  }

  /** @param {Python["state"]} state */
  #become(state) {
    this.state = state;
    this.changed();
  }

  /**
   * Send the worker a message, and listen until it is done.
   * @param {unknown} message
   * @param {(event: import("./types.js").Event) => void} hear
   * @param {string} failure
   * @returns {Promise<void>}
   */
  #exchange(message, hear, failure) {
    const [worker, life] = [/** @type {Worker} */ (this.#worker), this.#life.signal];
    return new Promise((resolve, reject) => {
      /** @param {string | undefined} reason */
      const fail = (reason) => reject(new Error(reason ? `${failure} (${reason.slice(0, 200)})` : failure));
      life.onabort = () => reject(life.reason);
      worker.onerror = (event) => fail(event.message);
      worker.onmessage = ({ data }) => {
        if (life.aborted) return;
        if (data?.event === "done") resolve();
        else if (data?.event === "crash") fail(data.reason);
        else hear(data);
      };
      worker.postMessage(message);
    });
  }
}
