// A stand-in for pyodide.mjs that fetches each of the runtime's files once, checks it, and keeps it in the browser.
// The build puts FILES above this line: for each name, its size and its digest.

const FOLDER = new URL(".", import.meta.url).href;
const CORE = ["pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json"];
const PATIENCE = 30_000; // milliseconds without a byte
const TYPES = { mjs: "text/javascript", wasm: "application/wasm" };

const plainFetch = globalThis.fetch.bind(globalThis);
const addressOf = (name) => `${FOLDER}${name}?${FILES[name].digest.slice(0, 12)}`; // so that no cache mixes two builds
const store = openStore().catch(() => null); // with storage refused, everything still works, but is fetched again
const loading = new Map();

export const progress = { received: 0, expected: 0, onchange() {} };

async function openStore() {
  const cache = await caches.open(`gdlib-python ${FOLDER}`);
  const current = Object.keys(FILES).map(addressOf);
  for (const request of await cache.keys()) if (!current.includes(request.url)) await cache.delete(request);
  return cache;
}

async function download(name, cache) {
  const { size, digest } = FILES[name];
  const stalled = new AbortController();
  let timer = setTimeout(() => stalled.abort(), PATIENCE);
  const bytes = new Uint8Array(size);
  let count = 0;
  progress.expected += size;
  try {
    const response = await plainFetch(addressOf(name), { signal: stalled.signal, cache });
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    for (const reader = response.body.getReader(); ; ) {
      const { done, value } = await reader.read();
      if (done) break;
      clearTimeout(timer);
      timer = setTimeout(() => stalled.abort(), PATIENCE);
      bytes.set(value, count);
      count += value.length;
      progress.received += value.length;
      progress.onchange();
    }
    if (count < size || !(await hasDigest(bytes, digest))) throw new Error("it arrived damaged");
    return bytes;
  } finally {
    clearTimeout(timer);
    progress.received += size - count;
  }
}

async function hasDigest(bytes, digest) {
  if (!globalThis.crypto?.subtle) return true; // on plain http, where only the size can be checked
  const found = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return [...found].map((byte) => byte.toString(16).padStart(2, "0")).join("") === digest;
}

async function keptOrDownloaded(name) {
  const cache = await store;
  const kept = await cache?.match(addressOf(name)).then((response) => response?.arrayBuffer()).catch(() => null);
  if (kept?.byteLength === FILES[name].size) return new Uint8Array(kept);
  // The second try passes the browser's own cache by, which may hold the damaged copy.
  const bytes = await download(name, "force-cache")
    .catch(() => download(name, "reload"))
    .catch((error) => Promise.reject(new Error(`The download of ${name} broke off (${error.message}).`)));
  cache?.put(addressOf(name), new Response(bytes)).catch(() => {}); // meanwhile Python can start
  return bytes;
}

// The bytes of a file. They are held until Pyodide asks for them, so that a download can begin early.
export function prefetch(name) {
  if (!loading.has(name)) {
    loading.set(name, keptOrDownloaded(name));
    loading.get(name).catch(() => loading.delete(name));
  }
  return loading.get(name);
}

async function take(name) {
  const bytes = await prefetch(name);
  loading.delete(name);
  return new Blob([bytes], { type: TYPES[name.split(".").at(-1)] });
}

globalThis.fetch = async (resource, options) => {
  const address = new URL(resource.url ?? resource, location.href).href;
  const name = address.startsWith(FOLDER) && decodeURIComponent(address.slice(FOLDER.length));
  return Object.hasOwn(FILES, name) ? new Response(await take(name)) : plainFetch(resource, options);
};

export async function loadPyodide(options = {}) {
  await Promise.all(CORE.map(prefetch)); // Pyodide itself would wait for ever for a core file that failed
  const imported = async (name) => import(URL.createObjectURL(await take(name)));
  const [pyodide, emscripten] = await Promise.all([imported("pyodide.mjs"), imported("pyodide.asm.mjs")]);
  return pyodide.loadPyodide({ ...options, indexURL: FOLDER, createPyodideModule: emscripten.default });
}
