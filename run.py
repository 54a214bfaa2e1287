"""Sets Cyclescope up in .venv, then runs it.

python3 run.py [ARGUMENTS]       the `cyclescope` command: by itself, it opens the app
python3 run.py test [ARGUMENTS]  the tests
"""

import hashlib
import importlib.util
import os
import subprocess
import sys
import urllib.request
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
SOURCES = (ROOT / "engine", ROOT / "explorer")
PIP_ARCHIVE = "https://bootstrap.pypa.io/pip/pip.pyz"
MODULE = ("-P", "-m")  # Without -P, modules in the working folder would be imported, and so run.
IN_PARALLEL = ("--numprocesses=auto", "--maxprocesses=4", "--dist=worksteal")


def pip() -> list[str]:
    """A pip that installs into .venv. Debian and Ubuntu ship Python without ensurepip."""
    if not PYTHON.exists():
        venv.create(VENV, symlinks=os.name != "nt")
    own = [str(PYTHON), *MODULE, "pip"]
    if subprocess.run([*own, "--version"], capture_output=True).returncode == 0:
        return own
    if importlib.util.find_spec("ensurepip"):
        subprocess.run([PYTHON, *MODULE, "ensurepip"], check=True, stdout=subprocess.DEVNULL)
        return own
    if importlib.util.find_spec("pip"):
        return [sys.executable, *MODULE, "pip", "--python", str(PYTHON)]
    return [str(PYTHON), urllib.request.urlretrieve(PIP_ARCHIVE, VENV / "pip.pyz")[0]]


def install(extras: str) -> None:
    """Once for each version of pyproject.toml."""
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = VENV / f"installed{extras}"
    if not stamp.exists() or stamp.read_bytes() != digest.encode():
        print("Installing Cyclescope into .venv, which takes a minute or two.", file=sys.stderr)
        command = [*pip(), "install", "--quiet", "--editable", f"{ROOT}{extras}"]
        subprocess.run(command, check=True, stdout=sys.stderr)
        # pip leaves this out of an editable install, and the first start would wait for it.
        subprocess.run([PYTHON, *MODULE, "compileall", "-q", *SOURCES], stdout=sys.stderr)
        stamp.write_text(digest)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Cyclescope needs Python 3.11 or later.")
    is_test = arguments[:1] == ["test"]
    try:
        install("[test]" if is_test else "")
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"Could not install Cyclescope: {error}")
    if is_test:
        return subprocess.call([PYTHON, *MODULE, "pytest", *IN_PARALLEL, *arguments[1:]], cwd=ROOT)
    command = subprocess.Popen([PYTHON.with_name("cyclescope"), *arguments])
    while True:
        try:
            return command.wait()
        except KeyboardInterrupt:
            continue  # The command hears Ctrl-C too, and still has results to print.


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
