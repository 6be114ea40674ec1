"""A quality test suite for genome-scale metabolic models. This package runs the `gemcheck` program."""

from ._api import Result, diff_report, snapshot_report, test_model
from ._program import GemcheckError

__all__ = ["GemcheckError", "Result", "diff_report", "snapshot_report", "test_model"]
