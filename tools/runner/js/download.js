// Fetch Python, once for the whole site.
import { FOLDER, ROOT } from "./site.js";

const PATIENCE_MS = 45_000;

export const BYTES = PARTS.reduce((sum, part) => sum + part.packed, 0);

/** @param {number} bytes */
export const megabytes = (bytes) => (bytes / 1e6).toFixed(1);

/** @param {import("./types.js").Part} part */
const address = (part) => new URL(part.file, FOLDER).href;

const STORE = `hpcode-python ${ROOT.pathname}`;

/** The browser's store for files. Plain HTTP has none, and relies on the ordinary cache. */
async function store() {
  try {
    return await caches.open(STORE);
  } catch {
    return undefined;
  }
}

/** How many bytes a Run would have to fetch. */
export async function bytesToFetch() {
  try {
    const kept = await Promise.all(PARTS.map((part) => caches.match(address(part), { cacheName: STORE })));
    return PARTS.reduce((sum, part, i) => sum + (kept[i] ? 0 : part.packed), 0);
  } catch {
    return BYTES;
  }
}

/**
 * Every part, unpacked, by its name.
 * @param {(bytes: number) => void} progress
 * @param {AbortSignal} stopped
 * @returns {Promise<Record<string, Blob>>}
 */
export async function download(progress, stopped) {
  const [cache, requests] = [await store(), new AbortController()];
  const abandon = () => requests.abort();
  stopped.throwIfAborted();
  stopped.addEventListener("abort", abandon);
  let watchdog = setTimeout(abandon, PATIENCE_MS);
  let total = 0;

  /** @param {number} bytes */
  function arrived(bytes) {
    if (requests.signal.aborted) return;
    clearTimeout(watchdog);
    watchdog = setTimeout(abandon, PATIENCE_MS);
    progress(Math.min((total += bytes), BYTES));
  }

  /** @param {import("./types.js").Part} part */
  async function one(part) {
    const kept = await cache?.match(address(part));
    if (kept) total += part.packed;
    const packed = await (kept ? kept.blob() : receive(address(part), requests.signal, arrived));
    try {
      const whole = await unpack(packed, part.size);
      if (!kept) await cache?.put(address(part), new Response(packed)).catch(() => {}); // it may be full
      return [part.name, whole];
    } catch (error) {
      await cache?.delete(address(part));
      damaged.add(address(part));
      throw error;
    }
  }

  try {
    const parts = Object.fromEntries(await Promise.all(PARTS.map(one)));
    for (const old of (await cache?.keys()) ?? []) {
      if (!PARTS.map(address).includes(old.url)) await cache?.delete(old);
    }
    return parts;
  } finally {
    abandon();
    clearTimeout(watchdog);
  }
}

/** The addresses whose copies in the browser's ordinary cache are not to be trusted. */
const damaged = new Set();

/**
 * @param {string} url
 * @param {AbortSignal} signal
 * @param {(bytes: number) => void} arrived
 */
async function receive(url, signal, arrived) {
  const response = await fetch(url, { signal, cache: damaged.has(url) ? "reload" : "default" });
  if (!response.ok || !response.body) throw new Error(`${url} gave ${response.status}`);
  const reader = response.body.getReader();
  const pieces = [];
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    pieces.push(piece.value);
    arrived(piece.value.length);
  }
  return new Blob(pieces);
}

/**
 * gzip's checksum catches a file that was cut short or replaced.
 * @param {Blob} packed
 * @param {number} size
 */
async function unpack(packed, size) {
  if (packed.size === size) return packed; // some servers have the browser undo gzip
  const bytes = await new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  if (bytes.byteLength !== size) throw new Error("a part has the wrong size");
  return new Blob([bytes]);
}
