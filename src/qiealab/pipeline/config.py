"""config.yaml, with whatever `--config` changed."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

import yaml
from pydantic import BeforeValidator, Field

from qiealab.errors import InputError, known_name, located
from qiealab.study.file.schema import Scale
from qiealab.study.file.validation import Many, Section, Whole, validated
from qiealab.study.file.yaml_file import read_yaml

CONFIG_FILE = Path("config.yaml")
_DEPLOYED_CONFIG_FILE = Path("config/config.yaml")  # where Snakedeploy puts it
_SECTION = "qiealab"  # holds our keys in the file of a workflow that uses ours as a module


def _auto_is_none(value: Any) -> Any:
    return None if str(value).casefold() == "auto" else value


class Config(Section):
    scale: Scale = "paper"
    studies: Annotated[Many[str], Field(min_length=1)]
    seeds_per_job: Annotated[Annotated[Whole, Field(gt=0)] | None, BeforeValidator(_auto_is_none)] = None
    archives: Many[str] = Field(default_factory=list)


def read_config(given: Mapping[str, Any]) -> Config:
    with located("config.yaml or --config"):
        # Snakemake puts `--config Scale=quick` after the file's `scale`, and the later one should win.
        settings = {known_name(key, Config.model_fields, "key"): value for key, value in given.items()}
        return validated(Config, settings)


def config_file() -> Path:
    return (
        _DEPLOYED_CONFIG_FILE if _DEPLOYED_CONFIG_FILE.exists() and not CONFIG_FILE.exists() else CONFIG_FILE
    )


def read_config_file(path: Path | None = None) -> dict[str, Any]:
    """The file's settings, or none if it is absent. The command line may complete them."""
    path = path or config_file()
    if not path.exists():
        return {}
    settings = read_yaml(path)
    if isinstance(settings, dict):
        settings = settings.get(_SECTION, settings)
    with located(str(path)):
        if not isinstance(settings, dict):
            raise InputError("should be a set of 'key: value' lines, such as 'studies: [my_study.yaml]'")
        names = [known_name(key, Config.model_fields, "key") for key in settings]
        twice = [name for name in names if names.count(name) > 1]
        if twice:
            raise InputError(f"the key '{twice[0]}' appears twice")
    return dict(zip(names, settings.values(), strict=True))


def check_config_file(path: Path | None = None) -> None:
    """Call this before `configfile:`, which crashes on UTF-16 and lets a repeated key pass in silence."""
    path = path or config_file()
    if read_config_file(path):
        try:
            yaml.safe_load(path.read_text(encoding="utf-8"))
        except (UnicodeDecodeError, yaml.reader.ReaderError):
            raise InputError(f"{path}: Snakemake reads this file only as UTF-8; save it as UTF-8") from None
        except yaml.YAMLError as error:
            raise InputError(f"{path}: Snakemake cannot read it: {' '.join(str(error).split())}") from None
