// Python behind a lesson's page. The build puts above this line the loader's imports, and PACKAGES, as in the lock.

const FLUSH_EVERY = 100; // milliseconds, for what a cell prints
const FLUSHED_AT_ONCE = 200; // pieces, so that a loop that prints and then hangs is still seen

const installed = new Set();
let started;
let queue = Promise.resolve();
const tell = (status) => postMessage({ status });

progress.onchange = () => {
  const text = `Fetching Python: ${(progress.received / 1e6).toFixed(0)} of ${(progress.expected / 1e6).toFixed(0)} MB…`;
  if (text !== progress.told) tell((progress.told = text));
};

const withNeeds = (names) => [...new Set(names.flatMap((name) => [name, ...withNeeds(PACKAGES[name].depends)]))];
const fetchPackages = (names) => Promise.all(withNeeds(names).map((name) => prefetch(PACKAGES[name].file)));

async function load(pyodide, names) {
  const lacking = () => withNeeds(names).filter((name) => !installed.has(name));
  if (!lacking().length) return;
  await Promise.all(lacking().map((name) => prefetch(PACKAGES[name].file))); // loadPackage would only log a failure
  tell("Starting Python…");
  const errors = [];
  await pyodide.loadPackage(lacking(), { messageCallback() {}, errorCallback: (text) => errors.push(text), checkIntegrity: false });
  if (errors.length) throw new Error(errors.join(" "));
  for (const name of lacking()) installed.add(name);
}

async function start(expected) {
  tell("Starting Python…");
  const core = loadPyodide();
  fetchPackages(["gdlib", ...expected]).then(() => tell("Starting Python…"), () => {}); // `load` reports a failure
  const pyodide = await core;
  pyodide.runPython("import gc; gc.set_threshold(100_000)"); // or imports spend much of their time collecting nothing
  await load(pyodide, ["gdlib"]);
  const modules = Object.entries(PACKAGES).flatMap(([name, { imports }]) => imports.map((module) => [module, name]));
  const home = pyodide.pyimport("pathlib").Path("/course");
  return { pyodide, python: pyodide.pyimport("inpage.requests").Worker(pyodide.toPy(Object.fromEntries(modules)), home) };
}

function run(python, id, request) {
  let [waiting, flushed, count] = [[], 0, 0];
  const flush = () => postMessage({ id, outputs: waiting.splice(0) });
  const result = python.answer(JSON.stringify(request), (output) => {
    waiting.push(JSON.parse(output));
    if (++count > FLUSHED_AT_ONCE && performance.now() < flushed + FLUSH_EVERY) return;
    flushed = performance.now();
    flush();
  });
  if (waiting.length) flush();
  const [reply, data, background] = result.toJs();
  result.destroy();
  return { reply: JSON.parse(reply), data, background };
}

async function answer({ id, request, expected }) {
  let stage = "broken";
  try {
    const { pyodide, python } = await (started ??= start(expected));
    for (let needed = expected; ; ) {
      stage = "broken";
      await load(pyodide, needed);
      if (!request) return postMessage({ id, reply: {} });
      stage = "crashed";
      postMessage({ id, begun: true });
      const { reply, data, background } = run(python, id, request);
      if (!reply.missing) return postMessage({ id, reply, data, background }, [data.buffer, background.buffer]);
      needed = reply.missing;
      if (needed.every((name) => installed.has(name))) throw new Error(`${needed} cannot be imported`);
    }
  } catch (error) {
    postMessage({ id, [stage]: String(error?.message ?? error).slice(0, 300) });
  }
}

onmessage = ({ data }) => (queue = queue.then(() => answer(data)));
