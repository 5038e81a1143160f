"""Where the workflow and the study files are."""

from pathlib import Path

from qiealab.errors import known_name

PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the workflow inside the package; a checkout keeps it at the top.
WORKFLOW = (PACKAGE if (PACKAGE / "workflow").is_dir() else PACKAGE.parents[1]) / "workflow"
SNAKEFILE = WORKFLOW.parent / "Snakefile"


def built_in_studies() -> dict[str, Path]:
    return {path.stem: path for path in sorted((WORKFLOW / "studies").glob("*.yaml"))}


def built_in_archives() -> dict[str, Path]:
    """Finished runs that come with the package, by the name of their study."""
    return {path.name: path for path in sorted((WORKFLOW / "archives").glob("*/"))}


def find_study(reference: str) -> Path:
    """The file of a built-in study's name, or of a path."""
    path = Path(reference)
    if path.is_file() or path.suffix or len(path.parts) > 1:
        return path
    nearby = {file.stem: file for pattern in ("*.yaml", "*.yml") for file in Path().glob(pattern)}
    studies = nearby | built_in_studies()
    return studies[known_name(reference, studies, "study")]
