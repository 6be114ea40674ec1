"""Stands in for `memote.utils`, so that tests written for memote run without it."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Iterable
from typing import Any

FORMATS = ("count", "number", "percent", "raw")
SHOWN_BY_TRUNCATE = 5

wrapper = textwrap.TextWrapper(width=70)


def annotate(
    title: str,
    format_type: str | None = None,
    message: Any = None,
    data: Any = None,
    metric: Any = 1.0,
    *,
    type: str | None = None,
) -> Callable[[Any], Any]:
    """Give a test the `annotation` that it fills in. `type` is the older name of `format_type`."""
    shown_as = format_type or type

    def attach(test: Any) -> Any:
        test.annotation = {
            "title": title,
            "summary": test.__doc__,
            "format_type": shown_as if shown_as in FORMATS else "raw",
            "data": data,
            "metric": metric,
            "message": message,
        }
        return test

    return attach


def get_ids(elements: Iterable[Any]) -> list[str]:
    return [element.id for element in elements]


def truncate(items: Iterable[Any]) -> str:
    """The first few items, or their ids, on one line."""
    names = [str(getattr(item, "id", item)) for item in items]
    return ", ".join(names[:SHOWN_BY_TRUNCATE] + ["..."] * (len(names) > SHOWN_BY_TRUNCATE))
