// Where work is kept: the browser's IndexedDB, under this site's own path, or else memory.

const FORMAT = 1; // raise it when older code would misread what is kept, and convert the old form here
const [DATABASE, MEMORY] = ["asyncStorage", "memoryStorageDriver"]; // localforage's names

export class NewerFormat extends Error {}

export async function openDrive(BrowserStorageDrive, localforage, base) {
  const site = new URL(base).pathname;
  const about = localforage.createInstance({ name: `gdlib format ${site}`, storeName: "about", driver: DATABASE });
  const trouble = await about.getItem("format").then((format) => (format > FORMAT ? "newer" : ""), () => "refused");

  class Drive extends BrowserStorageDrive {
    trouble = trouble; // why nothing will outlive this tab, if that is so

    async save(path, model) {
      if (!trouble) {
        const format = await about.getItem("format"); // a tab with newer code may have opened since
        if (format > FORMAT) throw new NewerFormat();
        if (format === null) await about.setItem("format", FORMAT);
      }
      return super.save(path, model);
    }

    // The browser's own copy, if it has one. `get` would fall back on the site's.
    async kept(path) {
      return (await (await this.storage).getItem(path))?.content ?? null;
    }

    async isPublished(path) {
      return Boolean(await this._getServerContents(path));
    }

    // Five more copies of every photo would fill the storage, and a full storage would stop a notebook from opening.
    async createCheckpoint() {
      return { id: "0", last_modified: new Date().toISOString() };
    }
  }
  return new Drive({ localforage, storageName: `gdlib work ${site}`, storageDrivers: [trouble ? MEMORY : DATABASE] });
}
