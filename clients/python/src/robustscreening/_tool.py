import json
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from ._errors import Unavailable

HOW_TO_INSTALL = (
    "No service is named, and the program robust-screening was not found. Set ROBUST_SCREENING_URL to a running service, "
    "or install the program from a checkout of RobustScreening, with the .NET 10 SDK:\n"
    "  dotnet pack --output artifacts && dotnet tool install --global robust-screening --source artifacts"
)


def _find() -> str:
    path = os.pathsep.join([os.environ.get("PATH", ""), str(Path.home() / ".dotnet" / "tools")])
    program = shutil.which(os.environ.get("ROBUST_SCREENING_TOOL") or "robust-screening", path=path)
    if program is None:
        raise Unavailable(HOW_TO_INSTALL)
    return program


class Tool:
    """The installed program, serving this process alone. It ends when its input closes, so it cannot outlive us."""

    def __init__(self) -> None:
        data = os.environ.get("ROBUST_SCREENING_DATA")
        command = [_find(), "serve", "--attached", *(["--data", data] if data else [])]
        with tempfile.TemporaryFile("w+") as errors:
            # In a process group of its own, Ctrl+C cancels the job and leaves the service.
            self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=errors, start_new_session=True)
            assert self._process.stdout is not None
            line = self._process.stdout.readline()
            if not line.startswith(b"{"):
                self.stop()
                errors.seek(0)
                raise Unavailable(f"robust-screening did not start. {errors.read().strip()}")
        address = json.loads(line)
        self.url: str = address["url"]
        self.key: str = address["key"]

    def stop(self) -> None:
        if self._process.returncode is None:
            self._process.communicate()
