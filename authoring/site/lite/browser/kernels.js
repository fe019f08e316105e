// Watches each kernel start, gives it the files, and makes Stop stop it.

export function superviseKernels(specs, client, files, desk) {
  // A static host cannot send the headers that let Python be interrupted, so JupyterLite's own Stop only empties the queue.
  client.interrupt = async () => void desk()?.stop();

  const supervised = (create) => async (options) => {
    const kernel = await create(options).catch((error) => {
      desk()?.pythonStarts({ ready: Promise.reject(error) });
      throw error;
    });
    // JupyterLite waits for ever on a worker whose script did not arrive.
    const lost = new Promise((_, reject) => kernel._worker.addEventListener("error", reject));
    desk()?.pythonStarts({ ready: Promise.race([kernel.ready, lost]), get isDisposed() { return kernel.isDisposed; } });
    const share = files.shareWith(kernel._worker, options.location);
    const execute = kernel.executeRequest.bind(kernel);
    kernel.executeRequest = async (content) => {
      await share();
      return execute(content);
    };
    return kernel;
  };
  // The kernel's plugin may start before this one, or after it.
  const { factories } = specs;
  const get = factories.get.bind(factories);
  factories.get = (name) => get(name) && supervised(get(name));
}
