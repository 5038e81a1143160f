"""Users' own algorithms, problems, tables and figures: loading them, and knowing what they depend on."""

from qiealab.usercode.references import (
    checked_keywords,
    describe_failure,
    is_user_code,
    keyword_names,
    load_function,
    name_of,
    split_reference,
)

# Release 0.2 had these in a module of this name.
__all__ = [
    "checked_keywords",
    "describe_failure",
    "is_user_code",
    "keyword_names",
    "load_function",
    "name_of",
    "split_reference",
]
