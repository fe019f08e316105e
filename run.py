"""Open the course in JupyterLab, installing what it needs into .venv the first time.

python run.py [Jupyter options]     open the course
python run.py test [pytest options] run a sample of the tests; --whole runs every case
python run.py build                 rebuild notebooks/ from authoring/
python run.py site [--frames N]     build the static site, with Python in the browser
python run.py serve                 open the built site, served on this machine
python run.py copy DIR              copy the course, without solutions, to hand out
python run.py grade ...             mark homework, in an environment of its own
python run.py address URL           write the site's and Binder's links into the README
python run.py install [GROUP ...]   only install, with any of: dev, site, instructor
"""

import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("This course needs Python 3.11 or newer, and this is " + sys.version.split()[0] + ".")

import hashlib
import importlib.util
import os
import shutil
import signal
import subprocess
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parent
USAGE = (__doc__ or "").partition("\n\n")[2]
NEWEST = (3, 15)  # requirements/update checks the wheels up to this Python
LONGEST_WINDOWS_PATH = 103  # of an environment, whose deepest file takes the rest of the 260 characters
COMMANDS = {  # what each needs, and what it runs
    "lab": ([], ["-m", "gdlib.lab", str(ROOT / "notebooks")]),
    "test": (["dev"], ["-m", "pytest", "-n", "2", "--dist", "worksteal"]),
    "build": (["dev", "instructor"], ["-m", "authoring.build"]),
    "site": (["dev", "site"], ["-m", "authoring.site"]),
    "serve": ([], ["-m", "authoring.serve"]),
    "address": ([], ["-m", "authoring.address"]),
    "copy": ([], ["-m", "gdlib", "copy"]),
    "grade": (["instructor"], ["-m", "gdlib", "grade"]),
}


def obstacle(venv: Path) -> str:
    """Why the pinned packages cannot be installed here with this Python; empty if they can."""
    system = sysconfig.get_platform()
    oldest = (3, 12) if system == "win-arm64" else (3, 11)
    is_ordinary = sys.implementation.name == "cpython" and not sysconfig.get_config_var("Py_GIL_DISABLED")
    if not (oldest <= sys.version_info[:2] <= NEWEST and is_ordinary and sys.maxsize > 2**32):
        return (
            f"The tested packages are not built for this Python ({sys.version.split()[0]} on {system}). Use an "
            f"ordinary 64-bit Python from 3.{oldest[1]} to 3.{NEWEST[1]}, and not PyPy or a free-threaded one."
        )
    if not importlib.util.find_spec("ensurepip"):
        return "This Python cannot make environments. On Debian and Ubuntu: sudo apt install python3-venv"
    if os.pathsep in str(venv):
        return f"Python cannot make an environment in a path that holds '{os.pathsep}'. Rename the folder: {ROOT}"
    if system.startswith("win") and sys.version_info < (3, 13) and not str(venv).isascii():
        # It reads the file that points to gdlib in the wrong encoding.
        return f"This Python misreads accents in a path. Use 3.13 or later, or a folder such as C:\\course: {ROOT}"
    if system.startswith("win") and len(str(venv)) > LONGEST_WINDOWS_PATH and not allows_long_paths():
        return f"This folder's path is too long for Windows. Move it to a short one, such as C:\\course: {ROOT}"
    return ""


def allows_long_paths() -> bool:
    if sys.platform != "win32":
        return False
    import winreg

    try:
        with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, r"SYSTEM\CurrentControlSet\Control\FileSystem") as key:
            return winreg.QueryValueEx(key, "LongPathsEnabled")[0] == 1
    except OSError:
        return False


def quietly(command: "list[str]") -> int:
    """Run pip with a dot for each package, and show all that it said only if it fails."""
    said = []
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as pip:
        print("  Fetching ", end="", flush=True)
        for line in pip.stdout or ():
            said.append(line)
            if line.startswith(b"Collecting"):
                print(".", end="", flush=True)
            elif line.startswith(b"Installing collected packages"):
                print("\n  Unpacking, which is the slow part ...", flush=True)
    print("  Done." if pip.returncode == 0 else "", flush=True)
    if pip.returncode:
        sys.stderr.buffer.write(b"".join(said))
    return pip.returncode


def install(venv: Path, groups: "list[str]") -> Path:
    python = venv / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    created = venv / "created"  # stamps are written last, so an interrupted step is done again
    if not (python.exists() and created.exists() and created.read_bytes() == os.fsencode(ROOT)):
        if not venv.name.startswith(".venv"):  # it is about to be emptied
            sys.exit(f"GDLIB_VENV must name a folder that starts with .venv; got {venv.name}.")
        reason = obstacle(venv)
        if reason:
            sys.exit(reason)
        print(f"Making {venv.name} ...", flush=True)
        shutil.rmtree(venv, ignore_errors=True)
        subprocess.run([sys.executable, "-m", "venv", str(venv)], check=True)
        created.write_bytes(os.fsencode(ROOT))
    names = ["requirements.txt", *(f"requirements/{group}.txt" for group in groups)]
    for number, name in enumerate(names, 1):
        digest = hashlib.sha256((ROOT / name).read_bytes() + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
        stamp = venv / f"installed-{Path(name).stem}"
        if not stamp.exists() or stamp.read_text() != digest:
            print(f"Installing {name}, {number} of {len(names)}. This takes a few minutes, once.", flush=True)
            created.unlink()  # if pip is killed, it cannot tell a half-written package from a whole one
            status = quietly([str(python), "-u", "-m", "pip", "install", "-r", name, "-e", "."])
            if status in (0, 1):  # 1 is a clean failure, such as no network: keep what works
                created.write_bytes(os.fsencode(ROOT))
            if status:
                raise OSError(f"pip could not install {name}.")
            stamp.write_text(digest)
    return python


def main(words: "list[str]") -> int:
    command, rest = (words[0], words[1:]) if words and not words[0].startswith("--") else ("lab", words)
    if command not in [*COMMANDS, "install"] or words == ["--help"]:
        wants_help = words in (["--help"], ["-h"])
        print(__doc__ if wants_help else f"There is no command '{command}'. These are the commands:\n\n{USAGE}")
        return 0 if wants_help else 2
    groups, arguments = COMMANDS.get(command, (rest, []))
    if set(groups) - {"dev", "site", "instructor"}:
        sys.exit("The groups are dev, site and instructor; got " + " ".join(groups) + ".")
    python = install(
        ROOT / os.environ.get("GDLIB_VENV", ".venv-instructor" if "instructor" in groups else ".venv"), groups
    )
    if not arguments:
        return 0
    path = str(python.parent) + os.pathsep + os.environ.get("PATH", "")
    folder = None if command in ("copy", "grade") else ROOT  # their paths are the caller's
    process = subprocess.Popen([str(python), *arguments, *rest], cwd=folder, env={**os.environ, "PATH": path})
    signal.signal(signal.SIGTERM, lambda *_: process.terminate())  # or Lab would outlive us
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:  # the child got it too, and may want to ask before it quits
            continue


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except (subprocess.CalledProcessError, OSError) as error:
        sys.exit(f"Set-up failed: {error}\nMend the cause shown above, then run the same command again.")
    except KeyboardInterrupt:
        sys.exit("Interrupted. Run the same command again to finish the set-up.")
