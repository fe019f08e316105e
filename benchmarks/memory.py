"""The kernel's memory after 5,000 slider moves, and after running a figure's cell 100 times, in JupyterLab."""

from authoring import course
from authoring.browser import PANEL, Lab, Notebook

# Each key press waits for its picture, so that none is merged with the next.
MOVES = """async (figure, count) => {
    const handles = figure.querySelectorAll('.noUi-handle');
    for (let i = 0; i < count; i++) {
        const painted = new Promise(resolve => {
            const observer = new MutationObserver(() => { observer.disconnect(); resolve(); });
            observer.observe(figure.querySelector('.gd-sentence'), {characterData: true, subtree: true});
        });
        const key = Math.floor(i / 16) % 2 ? 'ArrowLeft' : 'ArrowRight';
        handles[i % 2].dispatchEvent(new KeyboardEvent('keydown', {key, bubbles: true}));
        await painted;
    }
}"""


def megabytes(notebook: Notebook) -> float:
    return float(notebook.evaluate("import psutil; print(psutil.Process().memory_info().rss / 1e6)"))


def main() -> None:
    with Lab(course.NOTEBOOKS) as lab, lab.open("start_here.ipynb") as notebook:
        notebook.run_all()
        figure = notebook.figure()
        start = megabytes(notebook)
        figure.evaluate(MOVES, 5000)
        moved = megabytes(notebook)
        print(f"5,000 slider moves: {start:.0f} MB to {moved:.0f} MB ({moved / start - 1:+.1%})")
        for _ in range(100):
            notebook.page.evaluate(f"{PANEL}.content.activeCellIndex = 1")
            notebook.command("notebook:run-cell")
            notebook.figure()
        rerun = megabytes(notebook)
        print(f"100 runs of the cell: {moved:.0f} MB to {rerun:.0f} MB ({rerun / moved - 1:+.1%})")


if __name__ == "__main__":
    main()
