// The form in which JupyterLab loads an extension, written by hand so that it needs no build.
(() => {
  const plugins = new URL("plugins.js", document.currentScript.src).href;
  const MODULES = [
    "@lumino/widgets", "@jupyterlab/coreutils", "@jupyterlab/services", "@jupyterlite/services", "@jupyterlite/localforage",
  ];
  let shared;
  const load = async (name) => (await Object.values(shared[name])[0].get())();
  (window._JUPYTERLAB ??= {})["gdlib-work"] = {
    init: (scope) => void (shared = scope),
    async get() {
      try {
        const [{ makePlugins }, ...modules] = await Promise.all([import(plugins), ...MODULES.map(load)]);
        return () => ({ __esModule: true, default: makePlugins(Object.assign({}, ...modules)) });
      } catch (error) {
        dispatchEvent(new Event("gd-broken"));
        throw error;
      }
    },
  };
})();
