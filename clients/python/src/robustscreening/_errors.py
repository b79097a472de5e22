import sys
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Json = dict[str, Any]


@dataclass(frozen=True)
class Remedy:
    """Options with which the same call would go through."""

    description: str
    options: Json


def _remedies(found: Json) -> list[Remedy]:
    return [Remedy(remedy["description"], remedy["options"]) for remedy in found.get("remedies") or []]


def _with_remedies(message: str, remedies: list[Remedy]) -> str:
    return message + "".join(f"\n  {remedy.description} {remedy.options}" for remedy in remedies)


class ScreeningError(Exception):
    """The base of this package's errors."""


class Refusal(ScreeningError):
    """The service refused the data or the request. `code` never changes."""

    def __init__(self, problem: Json) -> None:
        super().__init__(problem)
        self.status: int = problem["status"]
        self.code: str = problem["code"]
        self.remedies = _remedies(problem)

    def __str__(self) -> str:
        return _with_remedies(self.args[0]["detail"], self.remedies)


class JobFailed(ScreeningError):
    """A job failed, or someone else canceled it."""


class Unavailable(ScreeningError):
    """The service cannot be reached or started."""


class ScreeningWarning(UserWarning):
    """A warning of the service. `suggestion` has the fields of the request that would settle it."""

    def __init__(self, found: Json) -> None:
        super().__init__(found)
        self.code: str = found["code"]
        self.remedies = _remedies(found)
        self.suggestion: Json | None = found.get("suggestion")

    def __str__(self) -> str:
        advice = f"\n  To follow it, add **{self.suggestion}" if self.suggestion else ""
        return _with_remedies(self.args[0]["message"], self.remedies) + advice


def warn_of(view: Json) -> None:
    """Raises a dataset's or a job's warnings, as coming from the user's own line."""
    level = 1
    while Path(sys._getframe(level - 1).f_code.co_filename).parent == Path(__file__).parent:
        level += 1
    for found in view["warnings"]:
        warnings.warn(ScreeningWarning(found), stacklevel=level)
