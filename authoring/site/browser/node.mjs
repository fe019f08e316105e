// node.mjs CORE FOLDER SCRIPT: runs a Python script in the Pyodide at CORE, with FOLDER as its working directory.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const [core, folder, script] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(`${core}/pyodide.mjs`));
const pyodide = await loadPyodide({ indexURL: core });
pyodide.mountNodeFS("/work", folder);
pyodide.FS.chdir("/work");
try {
  await pyodide.runPythonAsync(readFileSync(script, "utf8"));
} catch (error) {
  console.error(error.message); // Node would print Pyodide's whole minified source
  process.exit(1);
}
