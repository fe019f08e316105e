import shutil
import subprocess

import pytest

from authoring import course


@pytest.fixture
def checkout(tmp_path):
    """The project as a fresh repository, in a path with spaces."""
    target = tmp_path / "my course"
    litter = shutil.ignore_patterns(".git", ".venv*", "__pycache__", ".*_cache", ".hypothesis", "build", "dist")
    shutil.copytree(course.ROOT, target, ignore=litter)
    for words in (
        ["init"],
        ["add", "-A"],
        ["-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-m", "test"],
    ):
        subprocess.run(["git", *words], cwd=target, check=True, capture_output=True)
    return target
