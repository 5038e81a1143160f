"""Reading what Snakemake does not promise to keep, where the rules cannot do without it."""

from operator import attrgetter
from typing import Any

_TESTED_RELEASE = "9.27"


def internal(workflow: object, name: str) -> Any:
    """An attribute such as "dag_settings.forceall". A guess could ignore a flag, so its lack is an error."""
    try:
        return attrgetter(name)(workflow)
    except AttributeError:
        raise SystemExit(
            f"error: this release of Snakemake lacks workflow.{name}, which qiealab needs; "
            f"upgrade qiealab, or run: pip install 'snakemake=={_TESTED_RELEASE}.*'"
        ) from None
