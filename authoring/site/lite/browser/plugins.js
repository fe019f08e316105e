// Joins the parts to JupyterLite. `lab` holds the exports of its modules.
import { Desk } from "./desk.js";
import { openDrive } from "./drive.js";
import { Files } from "./files.js";
import { superviseKernels } from "./kernels.js";

export function makePlugins(lab) {
  const base = lab.PageConfig.getBaseUrl();
  const drive = {
    id: "gdlib-work:drive",
    autoStart: true,
    provides: lab.IDefaultDrive,
    requires: [lab.ILocalForage],
    activate: (_, { localforage }) => openDrive(lab.BrowserStorageDrive, localforage, base),
  };
  const desk = {
    id: "gdlib-work:desk",
    autoStart: true,
    requires: [lab.IDefaultDrive, lab.IKernelSpecs, lab.IKernelClient],
    activate(app, drive, specs, client) {
      document.head.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href: new URL("bar.css", import.meta.url) }));
      let desk; // a tab holds one notebook
      app.docRegistry.addWidgetExtension("Notebook", {
        createNew: (panel) => void (desk = new Desk(panel, drive, base, lab.Widget)),
      });
      superviseKernels(specs, client, new Files(drive, base), () => desk);
      app.started.then(() => dispatchEvent(new Event("gd-open")));
    },
  };
  return [drive, desk];
}
