"""Open the course in JupyterLab, installing what it needs into .venv the first time.

python run.py [Jupyter options]     open the course
python run.py test [pytest options] run the tests
python run.py build                 rebuild notebooks/ from authoring/
python run.py site [--frames N]     build the static site, with its figures live
python run.py copy DIR              copy the course, without solutions, to hand out
python run.py grade ...             mark homework, in an environment of its own
python run.py address URL           write the Binder links into the README
python run.py install [GROUP ...]   only install, with any of: dev, site, instructor
"""

import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("This course needs Python 3.11 or newer, and this is " + sys.version.split()[0] + ".")

import hashlib
import os
import shutil
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent
COMMANDS = {  # what each needs, and what it runs
    "lab": ([], ["-m", "gdlib.lab", str(ROOT / "notebooks")]),
    "test": (["dev"], ["-m", "pytest", "-n", "2"]),
    "build": (["dev", "instructor"], ["-m", "authoring.build"]),
    "site": (["dev", "site"], ["-m", "authoring.site"]),
    "address": ([], ["-m", "authoring.address"]),
    "copy": ([], ["-m", "gdlib", "copy"]),
    "grade": (["instructor"], ["-m", "gdlib", "grade"]),
}


def install(venv: Path, groups: "list[str]") -> Path:
    python = venv / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    created = venv / "created"  # stamps are written last, so an interrupted step is done again
    if not (python.exists() and created.exists() and created.read_bytes() == os.fsencode(ROOT)):
        if not venv.name.startswith(".venv"):  # it is about to be emptied
            sys.exit(f"GDLIB_VENV must name a folder that starts with .venv; got {venv.name}.")
        print(f"Making {venv.name} ...", flush=True)
        shutil.rmtree(venv, ignore_errors=True)
        subprocess.run([sys.executable, "-m", "venv", str(venv)], check=True)
        created.write_bytes(os.fsencode(ROOT))
    for name in ["requirements.txt", *(f"requirements/{group}.txt" for group in groups)]:
        digest = hashlib.sha256((ROOT / name).read_bytes() + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
        stamp = venv / f"installed-{Path(name).stem}"
        if not stamp.exists() or stamp.read_text() != digest:
            print(f"Installing {name}. This takes a few minutes, once.", flush=True)
            created.unlink()  # if pip is killed, it cannot tell a half-written package from a whole one
            pip = subprocess.run([str(python), "-m", "pip", "install", "-r", name, "-e", "."], cwd=ROOT)
            if pip.returncode in (0, 1):  # 1 is a clean failure, such as no network: keep what works
                created.write_bytes(os.fsencode(ROOT))
            pip.check_returncode()
            stamp.write_text(digest)
    return python


def main(words: "list[str]") -> int:
    command, rest = (words[0], words[1:]) if words and not words[0].startswith("--") else ("lab", words)
    if command not in [*COMMANDS, "install"] or words == ["--help"]:
        print(__doc__)
        return 0 if words in (["--help"], ["-h"]) else 2
    groups, arguments = COMMANDS.get(command, (rest, []))
    python = install(
        ROOT / os.environ.get("GDLIB_VENV", ".venv-instructor" if "instructor" in groups else ".venv"), groups
    )
    if not arguments:
        return 0
    path = str(python.parent) + os.pathsep + os.environ.get("PATH", "")
    folder = None if command in ("copy", "grade") else ROOT  # their paths are the caller's
    process = subprocess.Popen([str(python), *arguments, *rest], cwd=folder, env={**os.environ, "PATH": path})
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
