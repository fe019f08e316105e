// What JupyterLite's kernel takes for Pyodide: the site's runtime, with the course's packages loaded.
import { mirrorDrive } from "./disk.js";
import { loadPyodide as loadRuntime } from "./runtime.js"; // written by the build

// gdlib imports some of these in the middle of a call, where nothing can be downloaded.
const PACKAGES = [
  "micropip", "piplite", "ipykernel", "comm", "pyodide-kernel", "ipython",
  "gdlib", "numpy", "matplotlib", "matplotlib-inline", "ipywidgets", "anywidget", "sympy",
];

export async function loadPyodide({ stdout, stderr }) {
  const [pyodide, shell] = await Promise.all([
    loadRuntime({ stdout, stderr, packages: PACKAGES }),
    fetch(new URL("shell.py", import.meta.url)).then((reply) => reply.text()),
  ]);
  // Pyodide itself only logs a package that failed.
  const loaded = Object.keys(pyodide.loadedPackages).map((name) => name.toLowerCase().replaceAll("_", "-"));
  const missing = PACKAGES.filter((name) => !loaded.includes(name));
  if (missing.length) throw new Error(`These did not download: ${missing.join(", ")}.`);
  const globals = pyodide.toPy({});
  pyodide.runPython(shell, { globals, filename: "<shell>" });
  const available = Object.values(pyodide.lockfile.packages).flatMap(({ imports }) => imports);
  globals.get("adapt")(mirrorDrive(pyodide), pyodide.toPy(available));
  return pyodide;
}
