"""The base of every typed file's model: forgiving about spelling, strict about meaning."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator

from qiealab.errors import InputError, known_name, nearest_name
from qiealab.study.file.yaml_file import read_scalar

Item = TypeVar("Item")
Model = TypeVar("Model", bound=BaseModel)


def as_list(value: Any) -> list[Any]:
    """A single value stands for a list of one."""
    return list(value) if isinstance(value, list | tuple) else [value]


def _number(value: Any) -> Any:
    if isinstance(value, str):  # quoted, or from the command line
        value = read_scalar(value.strip())
    if isinstance(value, str) and "," in value:
        raise InputError(
            f"should be one number, not '{value}'; write a list as [10, 30] and thousands as 30_000"
        )
    if isinstance(value, float) and value.is_integer():
        return int(value)  # pydantic's own conversion ends at 2**63, with a message about strings
    if isinstance(value, bool):
        raise InputError(f"should be a number, not {str(value).lower()}")
    return value


Many = Annotated[list[Item], BeforeValidator(as_list)]
Whole = Annotated[int, BeforeValidator(_number)]


class Section(BaseModel):
    """A mapping whose keys may be typed in any case. A misspelt key is refused with the nearest one."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)

    shorthand: ClassVar[str | None] = None  # the field that a bare value stands for
    inline_options: ClassVar[bool] = False  # whether other keys are options, which their owner checks

    @model_validator(mode="before")
    @classmethod
    def _tidy_keys(cls, given: Any) -> Any:
        if isinstance(given, str) and cls.shorthand:
            return {cls.shorthand: given}
        if not isinstance(given, Mapping):
            raise InputError(f"should be a set of 'key: value' lines, not {given!r:.60}")
        if cls.shorthand == "name" and len(given) == 1:
            _refuse_name_as_key(*next(iter(given.items())))
        fields = {field.alias or name: field for name, field in cls.model_fields.items()}
        tidy: dict[str, Any] = {}
        inline: dict[str, Any] = {}
        for key, value in given.items():
            # A near miss such as `lable` is a slip, not an option.
            if cls.inline_options and not nearest_name(key, fields, likeness=0.8):
                inline[key] = value
                continue
            name = known_name(key, fields, "key")
            if name in tidy:
                raise InputError(f"the key '{name}' appears twice")
            # A section whose lines are all commented out is empty.
            tidy[name] = {} if value is None and fields[name].default_factory is dict else value
        options = tidy.get("options", {})
        if inline and isinstance(options, Mapping):
            twice = inline.keys() & options.keys()
            if twice:
                raise InputError(f"the option '{twice.pop()}' is given twice")
            tidy["options"] = {**options, **inline}
        return tidy


def _refuse_name_as_key(key: str, value: Any) -> None:
    if key.endswith(".py") and isinstance(value, str):
        raise InputError(f"write '{key}:{value}' without a space after the colon")
    if isinstance(value, Mapping) and not nearest_name(key, ["options", "sweep"], likeness=0.8):
        raise InputError(f"write it as {{name: {key}, options: {{...}}}}")


def validated(model: type[Model], data: Any) -> Model:
    """The data as this model, or an InputError that names each faulty key."""
    try:
        return model.model_validate(data)
    except ValidationError as failure:
        raise InputError("\n".join(dict.fromkeys(map(_describe, failure.errors()[:10])))) from None


def _describe(error: Mapping[str, Any]) -> str:
    # Lists are counted from 1, as people count lines.
    parts = [part for part in error["loc"] if part != "[key]"]
    where = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in parts)
    if error["input"] is None:
        cause = "has no value"
    elif error["type"] == "value_error":
        cause = str(error["ctx"]["error"])
    elif error["type"] == "missing":
        cause = "is required"
    elif error["type"] == "too_short":
        cause = "must not be empty"
    elif error["type"] == "too_long":
        cause = f"must have at most {error['ctx']['max_length']:,} entries"
    elif error["type"] == "less_than_equal":
        cause = f"must be at most {error['ctx']['le']:,}, not {error['input']!r:.60}"
    elif error["type"] == "dict_type":
        cause = f"should be a set of 'key: value' lines, not {error['input']!r:.60}"
    else:
        cause = f"{error['msg'].removeprefix('Input ')}, not {error['input']!r:.60}"
    return f"{where.lstrip('.')}: {cause}" if where else cause
