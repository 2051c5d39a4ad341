"""From a file to a model."""

from pathlib import Path

import yaml

from plansheet.model.site import Model


def load(path: str | Path) -> Model:
    return loads(Path(path).read_text(encoding="utf-8"), Path(path))


def loads(text: str, path: Path | None = None) -> Model:
    model = Model.model_validate(yaml.safe_load(text))
    model._path = path
    return model
