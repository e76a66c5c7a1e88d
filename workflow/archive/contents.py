"""The project's own files. They are found without git, so an archive can make an archive."""

import os
from fnmatch import fnmatch
from pathlib import Path

_FILES = (".gitignore", "CITATION.cff", "LICENSE", "README.md", "Snakefile", "pyproject.toml")
_FOLDERS = (".ci", "data", "docs", "gengof", "paper", "profiles", "tests", "workflow")
_LITTER = (".*", "__pycache__", "*.egg-info", "build", "dist", "*.pyc", "*~", "uv.lock")


def source_files(root: Path) -> list[str]:
    found = list(_FILES)
    for top in _FOLDERS:
        for folder, subfolders, files in os.walk(root / top):
            subfolders[:] = filter(_is_kept, subfolders)
            inside = Path(folder).relative_to(root)
            found += [(inside / name).as_posix() for name in filter(_is_kept, files)]
    return sorted(found)


def _is_kept(name: str) -> bool:
    return name == ".gitignore" or not any(fnmatch(name, pattern) for pattern in _LITTER)


if __name__ == "__main__":
    print(*source_files(Path()), sep="\n")
