"""Which DLLs each binary imports. Wine has many that a new Windows lacks, so no trial can tell."""

from collections.abc import Iterable
from pathlib import Path

import pefile

#: In System32 of every Windows 10. The Visual C++ runtime (msvcp140, vcruntime140) is not.
_WINDOWS_10 = {
    f"{name}.dll"
    for line in (
        "advapi32 authz bcrypt bcryptprimitives comdlg32 crypt32 d3d9 d3d11 d3d12 dwmapi dwrite",
        "dxgi gdi32 imm32 iphlpapi kernel32 mpr msvcrt netapi32 ntdll ole32 oleaut32 propsys",
        "rpcrt4 setupapi shell32 shlwapi user32 userenv uxtheme version winmm ws2_32 wtsapi32",
        "d3dcompiler_47 uiautomationcore",
    )
    for name in line.split()
} | {"winspool.drv"}
_API_SETS = ("api-ms-win-core-", "api-ms-win-crt-", "api-ms-win-shcore-")


def imports(binary: Path) -> set[str]:
    with pefile.PE(binary, fast_load=True) as file:
        tables = ("IMPORT", "DELAY_IMPORT")
        numbers = [pefile.DIRECTORY_ENTRY[f"IMAGE_DIRECTORY_ENTRY_{table}"] for table in tables]
        file.parse_data_directories(numbers, import_dllnames_only=True)
        entries = (e for table in tables for e in getattr(file, f"DIRECTORY_ENTRY_{table}", ()))
        return {entry.dll.decode().lower() for entry in entries}


def with_imports(binaries: Iterable[Path], folder: Path) -> set[Path]:
    """`binaries`, and the DLLs of `folder` that they need, directly or not."""
    available, found, waiting = _dlls_in(folder), set(), list(binaries)
    while waiting:
        found.add(binary := waiting.pop())
        waiting += {available[name] for name in imports(binary) & available.keys()} - found
    return found


def missing(python: Path) -> list[str]:
    """Each import that is neither part of Windows 10 nor in a folder where it will be sought."""
    return [
        f"{binary.relative_to(python)} needs {name}"
        for binary in sorted(python.rglob("*"))
        if binary.suffix.lower() in (".exe", ".dll", ".pyd")
        for name in sorted(imports(binary) - _WINDOWS_10)
        if not name.startswith(_API_SETS)
        and not any(name in _dlls_in(folder) for folder in _searched(binary, python))
    ]


def _searched(binary: Path, python: Path) -> list[Path]:
    """Its own folder, Python's, and those that its package adds when it is imported."""
    if binary.parent == python:
        return [python]
    package = binary.relative_to(python / "packages").parts[0]
    added = ("PySide6", "shiboken6") if package == "PySide6" else (f"{package}.libs",)
    return [binary.parent, python, *(python / "packages" / name for name in added)]


def _dlls_in(folder: Path) -> dict[str, Path]:
    return {path.name.lower(): path for path in folder.glob("*.[dD][lL][lL]")}
