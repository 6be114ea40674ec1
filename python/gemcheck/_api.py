"""Models in, results and reports out."""

import html
import json
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any, Union

from ._program import run

if TYPE_CHECKING:
    import cobra

FilePath = str | os.PathLike[str]
Model = Union[FilePath, "cobra.Model"]


class Result(dict[str, Any]):
    """A result with the keys of the stored JSON. A notebook shows it as the report."""

    @property
    def score(self) -> float:
        """The total score, from 0 to 1."""
        return float(self["score"]["total_score"])

    def __repr__(self) -> str:
        return f"<gemcheck.Result: {len(self['tests'])} checks, score {self.score:.1%}>"

    def _repr_html_(self) -> str:
        page, style = html.escape(snapshot_report(self)), "width:100%;height:45rem;border:0"
        allowed = "allow-scripts allow-downloads allow-popups"
        return (
            f'<iframe title="gemcheck report" sandbox="{allowed}" style="{style}" srcdoc="{page}"></iframe>'
        )


def test_model(
    model: Model,
    *,
    skip: Iterable[str] | None = None,
    exclusive: Iterable[str] | None = None,
    experimental: FilePath | None = None,
) -> Result:
    """Check a model file or a cobrapy model. `skip` and `exclusive` name checks or modules."""
    flags = [*_repeated("--skip", skip), *_repeated("--exclusive", exclusive)]
    if experimental is not None:
        flags.append(f"--experimental={os.fspath(experimental)}")
    with TemporaryDirectory() as folder:
        stored, file = Path(folder, "result.json"), _as_file(model, Path(folder, "model"))
        run("run", "--collect", "--ignore-git", f"--filename={stored}", *flags, file)
        return Result(json.loads(stored.read_bytes()))


# Or pytest would take it for a test wherever it is imported.
test_model.__test__ = False  # type: ignore[attr-defined]


def snapshot_report(subject: Union[Mapping[str, Any], Model]) -> str:  # noqa: UP007
    """The HTML report on a result or a model."""
    with TemporaryDirectory() as folder:
        page = Path(folder, "index.html")
        run("report", "snapshot", f"--filename={page}", _as_file(subject, Path(folder, "model")))
        return page.read_text(encoding="utf-8")


def diff_report(*subjects: Union[Mapping[str, Any], Model]) -> str:  # noqa: UP007
    """The HTML report that compares results or models with the first."""
    with TemporaryDirectory() as folder:
        page = Path(folder, "index.html")
        files = [_as_file(each, Path(folder, f"model {number}")) for number, each in enumerate(subjects, 1)]
        run("report", "diff", f"--filename={page}", *files)
        return page.read_text(encoding="utf-8")


def _repeated(flag: str, names: Iterable[str] | None) -> list[str]:
    return [f"{flag}={name}" for name in ([names] if isinstance(names, str) else names or [])]


def _as_file(subject: object, spare: Path) -> str:
    """An absolute path, which no flag can be mistaken for. What is no file is written to `spare`."""
    if isinstance(subject, str | os.PathLike):
        return os.path.abspath(subject)
    if isinstance(subject, Mapping):
        spare.write_text(json.dumps(dict(subject)), encoding="utf-8")
    elif hasattr(subject, "reactions"):
        _write_cobra_model(subject, spare)
    else:
        raise TypeError(f"expected a path, a result or a cobrapy model, not {type(subject).__name__}")
    return str(spare)


def _write_cobra_model(model: "cobra.Model", path: Path) -> None:
    from cobra.io import write_sbml_model

    if len(model.constraints) > len(model.metabolites) or len(model.variables) > 2 * len(model.reactions):
        raise ValueError("the model has constraints or variables of its own, which SBML would drop")
    write_sbml_model(model, str(path))
