"""Text in the user's language. `scripts/translate` collects the literals given to `tr`, `Message` and the errors."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QCoreApplication, QTranslator

from .resources import ROOT

if TYPE_CHECKING:
    from ...core.errors import Message

CONTEXT = "SpatialInference"


def tr(text: str) -> str:
    return QCoreApplication.translate(CONTEXT, text)


def to_translate(text: str) -> str:
    """Marks a constant for the catalogue. It is given to `tr` when it is used."""
    return text


def translated(message: Message) -> str:
    """Return the message and its remedies in the user's language. A value may be a message itself."""
    given: dict[str, Any] = message.values
    values = {key: translated(value) if hasattr(value, "template") else value for key, value in given.items()}
    remedies = [tr(remedy.text) for remedy in message.remedies]
    return " ".join([tr(message.template).format(**values), *remedies])


def language() -> str:
    """The language that `tr` answers in."""
    code = tr("language code")
    return code if len(code) <= 5 else "en"


def help_page(name: str) -> str:
    page = ROOT / "i18n" / "help" / language() / f"{name}.html"
    return (page if page.exists() else ROOT / "resources" / "help" / f"{name}.html").read_text(encoding="utf-8")


def install_translator() -> QTranslator | None:
    translator = QTranslator()
    # Qt falls back from fr_CA to fr.
    if translator.load(f"spatial_inference_{QgsApplication.locale()}", str(ROOT / "i18n")):
        QCoreApplication.installTranslator(translator)
        return translator
    return None
