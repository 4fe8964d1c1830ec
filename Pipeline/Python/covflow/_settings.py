"""Python's values as the tool's options. Each setting is a --set, so relative paths start in the working folder."""
import json
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ._arrays import keep_input
from ._errors import InputError


def set_options(settings: Mapping[str, Any] | None, folder: Path) -> list[str]:
    """Arrays that stand for files are written in the folder."""
    words = []
    for name, value in (settings or {}).items():
        for assignment in assignments(name, value, folder):
            words += ["--set", assignment]
    return words


def flags(options: Mapping[str, Any]) -> list[str]:
    """k_max=0.2 is --k-max 0.2, True is a bare flag, a list repeats its flag, and None or False gives nothing."""
    words = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        for item in value if isinstance(value, (list, tuple, np.ndarray)) else [value]:
            if isinstance(item, (bool, np.bool_)):
                words += [flag] if item else []
            elif item is not None:
                words += [flag, os.fspath(item) if isinstance(item, os.PathLike) else str(item)]
    return words


def with_commas(value: Any) -> Any:
    """For an option that takes its list as one word."""
    return ",".join(map(str, value)) if np.ndim(value) == 1 else value


def assignments(key: str, value: Any, folder: Path) -> Iterator[str]:
    if not isinstance(key, str) or "=" in key:
        raise InputError(f"{key!r} is not the name of a setting.")
    if isinstance(value, Mapping) and value:
        for name, inner in value.items():
            yield from assignments(f"{key}.{name}", inner, folder)
    elif isinstance(value, (list, tuple)) and value and all(isinstance(item, Mapping) for item in value):
        for number, table in enumerate(value):
            yield from assignments(f"{key}.{number}", table, folder)
    elif value is not None:
        yield f"{key}={toml_value(key, value, folder)}"


def toml_value(key: str, value: Any, folder: Path) -> str:
    if isinstance(value, np.ndarray) and (value.ndim > 1 or value.dtype.names or key.endswith(".mask")):
        value = keep_input(key, value, folder)
    if isinstance(value, (np.ndarray, np.generic)):
        value = plain_value(value)
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, (int, float)):
        return repr(value)
    if isinstance(value, (str, os.PathLike)):
        # JSON's strings are TOML's, but for DEL, which TOML wants escaped.
        return json.dumps(os.fspath(value), ensure_ascii=False).replace("\x7f", "\\u007f")
    if isinstance(value, (list, tuple, range)):
        return f"[{', '.join(toml_value(key, item, folder) for item in value)}]"
    if isinstance(value, Mapping) and not value:
        return "{}"
    raise InputError(f"{key} is a {type(value).__name__}. A setting is a number, text, a path, a list, an array or a dict.")


def plain_value(value: Any) -> Any:
    """A float goes by its shortest decimal, so that float32's 0.1 is 0.1, and not 0.10000000149."""
    if value.ndim > 0:
        return list(value)
    return float(str(value)) if value.dtype.kind == "f" else value.item()
