"""How long each notebook takes to run in a started kernel, and the kernel's memory afterwards."""

import subprocess
import time
from statistics import median

import psutil
from nbclient import NotebookClient

from authoring import course, sources


def main() -> None:
    results = []
    for source in course.reading_order():
        notebook = sources.as_written(source)
        client = NotebookClient(notebook, resources={"metadata": {"path": str(course.built(source).parent)}})
        with client.setup_kernel(stderr=subprocess.DEVNULL):
            start = time.perf_counter()
            for index, cell in enumerate(notebook.cells):
                client.execute_cell(cell, index)
            seconds = time.perf_counter() - start
            megabytes = psutil.Process(client.km.provisioner.pid).memory_info().rss / 1e6  # type: ignore[union-attr]
        results.append((seconds, megabytes))
        print(f"{source.stem:32} {seconds:4.1f} s {megabytes:4.0f} MB", flush=True)
    times, sizes = zip(*results, strict=True)
    print(f"median {median(times):.1f} s, slowest {max(times):.1f} s, largest {max(sizes):.0f} MB")


if __name__ == "__main__":
    main()
