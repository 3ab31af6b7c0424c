"""Tells one version of an importable package from another, without importing it."""
from __future__ import annotations

import ast
import hashlib
import importlib.metadata
import importlib.util
import sys
from pathlib import Path
from typing import Iterable

DISTRIBUTIONS = {"sklearn": "scikit-learn"}
CODE_ENDINGS = (".py", ".so", ".pyd")


def versions_of(modules: Iterable[str]) -> dict[str, str]:
    """The version of each module's package; and for a package of the user's own, of all that it imports."""
    versions: dict[str, str] = {}
    waiting = {name.partition(".")[0] for name in modules}
    seen = {"__main__", *sys.stdlib_module_names}
    while waiting := waiting - seen:
        name = waiting.pop()
        seen.add(name)
        if (version := version_of(name)) is not None:
            versions[name] = version
            if is_own(name):
                waiting.update(*map(_imports, _code_files(name)))
    return dict(sorted(versions.items()))


def is_own(package: str) -> bool:
    return _released_version(package) is None


def version_of(package: str) -> str | None:
    """Its release, or else a hash of its code. None if it is not there."""
    if (released := _released_version(package)) is not None:
        return released
    if not (files := _code_files(package)):
        return None
    digest = hashlib.sha256()
    for path in files:
        digest.update(path.name.encode() + hashlib.sha256(path.read_bytes()).digest())
    return f"code {digest.hexdigest()[:16]}"


def _released_version(package: str) -> str | None:
    """None if it was installed from a folder or a repository, where the code changes and the number does not."""
    places = _places(package)
    if not places or not {"site-packages", "dist-packages"} & set(places[0].parts):
        return None
    try:
        distribution = importlib.metadata.distribution(DISTRIBUTIONS.get(package, package))
    except importlib.metadata.PackageNotFoundError:
        return None
    origin = distribution.read_text("direct_url.json") or ""
    if '"archive_info"' in origin:
        # A wheel or an archive may be built again under the same number.
        files = [path for path in distribution.files or () if path.suffix in CODE_ENDINGS]
        code = sorted(f"{path} {path.hash.value}" for path in files if path.hash is not None)
        return f"{distribution.version} {hashlib.sha256(str(code).encode()).hexdigest()[:16]}"
    return None if origin else distribution.version


def _places(package: str) -> list[Path]:
    try:
        spec = importlib.util.find_spec(package)
    except (ImportError, ValueError):
        return []
    if spec is None:
        return []
    return [Path(place) for place in spec.submodule_search_locations or [spec.origin or ""] if place]


def _code_files(package: str) -> list[Path]:
    files: list[Path] = []
    for place in _places(package):
        found = [place] if place.is_file() else place.rglob("*")
        files += sorted(path for path in found if path.suffix in CODE_ENDINGS and not _is_hidden(path, place))
    return files


def _is_hidden(path: Path, place: Path) -> bool:
    return any(part.startswith(".") for part in path.relative_to(place).parts)


def _imports(path: Path) -> set[str]:
    try:
        nodes = list(ast.walk(ast.parse(path.read_bytes()))) if path.suffix == ".py" else []
    except (SyntaxError, ValueError):
        return set()
    names = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    names += [node.module for node in nodes if isinstance(node, ast.ImportFrom) and node.module and not node.level]
    return {name.partition(".")[0] for name in names}
