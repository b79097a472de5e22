"""Finds the few features that matter among thousands to millions, despite outliers, heavy tails and confounders."""

from ._analyses import batch, combine, enrich, member, screen
from ._datasets import Dataset, check_samples, upload
from ._errors import JobFailed, Refusal, Remedy, ScreeningError, ScreeningWarning, Unavailable
from ._figures import Figure, plot, report
from ._scanpy import write_markers
from ._service import Service

__all__ = [
    "Dataset",
    "Figure",
    "JobFailed",
    "Refusal",
    "Remedy",
    "ScreeningError",
    "ScreeningWarning",
    "Service",
    "Unavailable",
    "batch",
    "check_samples",
    "combine",
    "enrich",
    "member",
    "plot",
    "report",
    "screen",
    "upload",
    "write_markers",
]
