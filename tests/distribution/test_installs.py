"""Each way of getting the course, in a fresh environment."""

import contextlib
import os
import re
import shutil
import signal
import subprocess
import sys
import time
import urllib.error
import urllib.request
import zipfile
from pathlib import Path

import psutil
import pytest

from authoring import browser, course
from tests.front_ends import check_headline

pytestmark = [pytest.mark.install, pytest.mark.skipif(os.name == "nt", reason="written for POSIX")]
DROPPED = "GDLIB_VENV", "MPLBACKEND", "PYTHONDONTWRITEBYTECODE", "PYTHONPATH"
CLEAN = {name: value for name, value in os.environ.items() if name not in DROPPED} | {"PIP_COMPILE": "0"}
COURSE_FILES = [*course.reading_order(), *course.masters(), *course.NOTEBOOKS.glob("data/*")]
LOCAL = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def run(*words, cwd=None, env=CLEAN, log=False):
    result = subprocess.run(words, cwd=cwd, env=env, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout[-2000:] + result.stderr[-2000:]
    return result.stdout + result.stderr if log else result.stdout


def python(version):
    for found in [shutil.which(f"python{version}"), *Path.home().glob(f".pyenv/versions/{version}.*/bin/python")]:
        if found and subprocess.run([found, "-V"], capture_output=True).returncode == 0:
            return found
    pytest.skip(f"Python {version} is not installed")


def run_lesson(binaries, notebook):
    env = CLEAN | {"PATH": f"{binaries}{os.pathsep}{os.environ['PATH']}"}
    output = run(binaries / "jupyter", "nbconvert", "--execute", "--to=notebook", "--stdout", notebook, env=env)
    assert '"error": ""' in output
    assert not re.search(r'"error": "[^"]|"stderr"', output)


@contextlib.contextmanager
def started(words, until, cwd):
    """Runs a command until it prints a line that matches, then kills it and all that it started."""
    env = CLEAN | {"JUPYTER_RUNTIME_DIR": str(cwd / "runtime")}
    with subprocess.Popen(
        words, cwd=cwd, env=env, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, start_new_session=True
    ) as process:
        try:
            seen = ""
            while not (match := re.search(until, seen)):
                seen += (line := process.stdout.readline())
                assert line, seen
            yield match, seen, process
        finally:
            os.killpg(process.pid, signal.SIGKILL)


def fetched(address):
    """Jupyter prints its address a moment before it listens."""
    for _ in range(50):
        with contextlib.suppress(urllib.error.URLError):
            return LOCAL.open(address).read()
        time.sleep(0.2)
    return LOCAL.open(address).read()


def opens_lab(words, cwd):
    """Returns what was printed on the way."""
    address = r"(http://localhost:\d+)/lab/tree/start_here.ipynb\?token=(\w+)"
    with started([*words, "--no-browser", "--allow-root"], address, cwd) as (match, seen, process):
        page = f"{match[1]}/api/contents/start_here.ipynb"
        assert b"Gradient descent, live" in fetched(f"{page}?token={match[2]}")
        with pytest.raises(urllib.error.HTTPError, match="403"):
            LOCAL.open(page)
        family = [psutil.Process(process.pid), *psutil.Process(process.pid).children()]
        listening = {link.laddr.ip for member in family for link in member.net_connections() if link.status == "LISTEN"}
        assert listening in ({"127.0.0.1"}, {"127.0.0.1", "::1"})
    return seen


def test_run_py_recovers_from_an_interruption_and_installs_only_when_needed(checkout):
    command = [python("3.11"), str(checkout / "run.py")]
    with started(command, "Unpacking", checkout.parent):
        pass
    first_run = opens_lab(command, checkout.parent)
    assert "Installing requirements.txt" in first_run
    assert "Collecting" not in first_run
    assert "Installing" not in opens_lab(command, checkout.parent)
    assert "nbgrader" not in run(checkout / ".venv/bin/python", "-m", "pip", "list")
    with (checkout / "requirements.txt").open("a") as requirements:
        requirements.write("--no-index\nno-such-package\n")
    failed = subprocess.run([*command, "install"], env=CLEAN, capture_output=True, text=True)
    assert re.search(r"(?s)No matching distribution.*Set-up failed", failed.stderr)


def test_the_wheel_works_away_from_the_checkout(checkout, tmp_path):
    run(python("3.13"), "-m", "venv", tmp_path / "env")
    run(sys.executable, "-m", "build", "--outdir", tmp_path, checkout)
    binaries, package = tmp_path / "env/bin", next(tmp_path.glob("*.whl"))
    with zipfile.ZipFile(package) as wheel:
        notebooks = [wheel.read(name) for name in wheel.namelist() if name.endswith(".ipynb")]
        assert not any(re.search(rb"BEGIN SOLUTION|HIDDEN TESTS|Model solution", text) for text in notebooks)
        assert {name.split("/")[0] for name in wheel.namelist() if ".dist-info" not in name} == {"gdlib", "gdgrade"}
    run(binaries / "python", "-m", "pip", "install", "-c", checkout / "requirements.txt", package)
    shutil.rmtree(checkout)
    assert f"Added {len(COURSE_FILES)} files" in opens_lab([binaries / "gdlib", "lab", "copy"], tmp_path)
    run_lesson(binaries, tmp_path / "copy/real_data.ipynb")
    check_the_grader(binaries, f"{package}[instructor]", tmp_path)


def check_the_grader(binaries, requirement, folder):
    """The extra installs, the command grades, and a released path imports."""
    pins = [f"--constraint={course.ROOT / name}" for name in ("requirements.txt", "requirements/instructor.txt")]
    run(binaries / "python", "-m", "pip", "install", *pins, requirement)
    masters = course.MASTERS / "source"
    run(binaries / "gdlib", "grade", "hw1", masters / "hw1/hw1.ipynb", "--out", "out", "--masters", masters, cwd=folder)
    assert (folder / "out/marks.csv").read_text(encoding="utf-8").splitlines()[1].endswith(",80")
    found = run(binaries / "python", "-c", "import gdlib.grading.batches as old; print(old.__file__)", cwd=folder)
    assert Path(found.strip()).is_relative_to(binaries.parent)


def test_binders_steps_replayed_and_then_the_grader_from_a_git_url(checkout, tmp_path):
    dockerfile = run(
        sys.executable,
        "-m",
        "repo2docker",
        "--no-build",
        "--user-id",
        "1000",
        "--user-name",
        "jovyan",
        checkout,
        log=True,
    )
    assert "environment for python=3.11" in dockerfile
    (requirements,) = re.findall(r'pip install --no-cache-dir -r "([^"]+)"', dockerfile)
    (script,) = re.findall(r"RUN \./(\S*postBuild)", dockerfile)

    run(python("3.11"), "-m", "venv", tmp_path / "env")
    binaries = tmp_path / "env/bin"
    run(binaries / "python", "-m", "pip", "install", "-r", requirements, cwd=checkout)
    at_home = CLEAN | {"HOME": str(tmp_path), "PATH": f"{binaries}{os.pathsep}{os.environ['PATH']}"}
    run(f"./{script}", cwd=checkout, env=at_home)
    page = re.search(r'"/lab/tree/(.+)"', (tmp_path / ".jupyter/jupyter_server_config.py").read_text())[1]
    run_lesson(binaries, checkout / page)
    assert "gdlib-start" in run(binaries / "jupyter", "labextension", "list", env=at_home, log=True)

    run(binaries / "python", "-m", "pip", "uninstall", "-y", "gradient-descent-notebooks")  # to reuse the environment
    repository = checkout.as_uri().replace("file://", "git+file://localhost")  # an older pip wants a host
    check_the_grader(binaries, f"gradient-descent-notebooks[instructor] @ {repository}", tmp_path)


def test_an_install_from_git_draws_the_figures_on_the_oldest_versions(checkout, tmp_path, chromium_installed):
    """Those are Colab's, or older. The classic notebook stands in for its editor."""
    run(python("3.11"), "-m", "venv", tmp_path / "env")
    old = tmp_path / "env/bin/python"
    pins = checkout / "requirements/floors.txt"
    run(old, "-m", "pip", "install", "--no-deps", "-r", pins, f"git+{checkout.as_uri()}")
    run(old, "-m", "pip", "check")
    run(old, "-m", "pytest", "tests/interactive", "tests/test_plots.py", cwd=checkout)
    shutil.rmtree(checkout)
    run(old.with_name("gdlib"), "copy", tmp_path / "copy")
    drawn = run(old, Path(__file__).with_name("draw_every_figure.py"), tmp_path / "copy")
    assert int(drawn) == sum(source.read_text(encoding="utf-8").count("@gd.live") for source in course.reading_order())

    with browser.Lab(tmp_path / "copy", python=old) as lab:
        page = lab.browser.new_page()
        errors, external = browser.watch(page)
        page.goto(f"{lab.url}/nbclassic/notebooks/start_here.ipynb?token={lab.token}")
        page.wait_for_function("window.Jupyter?.notebook?.kernel?.widget_manager", timeout=60_000)
        page.wait_for_timeout(8000)  # ipywidgets 7 waits 4 s for an answer that never comes, then redraws every output
        page.evaluate("Jupyter.notebook.execute_all_cells()")
        check_headline(page)
        assert (errors, external) == ([], [])
