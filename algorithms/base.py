"""The base of every algorithm, and the one place where `core`'s errors become Processing errors."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
)
from qgis.PyQt.QtGui import QIcon

from ..core.errors import Cancelled, InputError
from .framework.alerts import ALERTS
from .framework.manual import manual_url
from .framework.parameters import advanced, missing_values
from .framework.qgis_compat import whole_crs
from .framework.questions import group_of
from .framework.resources import icon_path
from .framework.run import InputFacts, Run
from .framework.tooltips import tooltips
from .framework.translation import help_page, tr
from .inputs.places import Place, places_read, raster_places
from .outputs.destinations import absent_files
from .outputs.presentation import Shown
from .outputs.staging.ogr import expire_handles
from .outputs.writer import Outputs


class Algorithm(QgsProcessingAlgorithm):
    """A subclass gives the three constants, `displayName`, `shortDescription`, `parameters`, `numbers`, `execute`."""

    ID = ""
    PAGE = ""  # of the manual's reference
    KEYWORDS = ""  # for the toolbox's search
    _presented: Sequence[tuple[str, str, Shown]] = ()  # by parameter and identifier
    _outdated: Sequence[Place] = ()

    def parameters(self) -> list[Any]:
        raise NotImplementedError

    def numbers(self) -> dict[str, str]:
        """The numeric outputs' labels, by name."""
        raise NotImplementedError

    def execute(self, run: Run, outputs: Outputs) -> dict[str, Any]:
        """Write the outputs, and return the numbers."""
        raise NotImplementedError

    def name(self) -> str:
        return self.ID

    def group(self) -> str:
        return group_of(self.ID).title

    def groupId(self) -> str:
        return group_of(self.ID).key

    def createInstance(self) -> Algorithm:
        return type(self)()

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def svgIconPath(self) -> str:
        return icon_path(self.ID)

    def helpUrl(self) -> str:
        return manual_url(f"docs/reference/{self.PAGE}").toString()

    def tags(self) -> list[str]:
        """The user's language beside English, in which the methods are mostly known, with both its spellings."""
        words = f"{self.KEYWORDS},{tr(self.KEYWORDS)}"
        spellings = [
            words,
            words.replace("neighbour", "neighbor"),
            words.replace("hot spot", "hotspot"),
            words.replace("'", "’"),
        ]
        return list(dict.fromkeys(",".join(spellings).split(",")))

    def shortHelpString(self) -> str:
        return " ".join(help_page(self.ID).split())  # QGIS would turn each line into a paragraph

    def initAlgorithm(self, configuration: Any = None) -> None:
        parameters = self.parameters()
        first_output = next(index for index, parameter in enumerate(parameters) if parameter.isDestination())
        parameters[first_output:first_output] = advanced(missing_values())
        tips = tooltips(self.ID)
        for parameter in parameters:
            parameter.setHelp(tips[parameter.name()])
            if parameter.name() == "OUTPUT_HTML":  # this is its name in the Results Viewer
                parameter.setDescription(tr("{algorithm} report").format(algorithm=self.displayName()))
            self.addParameter(parameter)
        for name, label in {**self.numbers(), "WARNINGS": tr("Warnings that put the answer in doubt")}.items():
            self.addOutput(QgsProcessingOutputNumber(name, label))

    def prepareAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> bool:
        """Note where the inputs live and what names their features, while their layers may still be touched."""
        self._inputs, self._facts = [], {}
        for definition in self.parameterDefinitions():
            name, given = definition.name(), parameters.get(definition.name())
            if definition.type() == "raster" and (layer := self.parameterAsRasterLayer(parameters, name, context)):
                self._inputs += raster_places(layer)
                self._facts[name] = InputFacts(
                    layer.name(), raster=layer.dataProvider().clone(), crs=whole_crs(layer.crs())
                )
            elif definition.type() == "source":
                source = given.source if isinstance(given, QgsProcessingFeatureSourceDefinition) else given
                if (layer := self.parameterAsVectorLayer({name: source}, name, context)) is not None:
                    self._inputs += places_read(layer, context.project())
                    self._facts[name] = _facts_of(layer, getattr(given, "selectedFeaturesOnly", False))
        if self.parameterDefinition("WEIGHTS_FILE"):
            self._inputs.append(Place("file", self.parameterAsString(parameters, "WEIGHTS_FILE", context)))
        self._absent = absent_files(Run(self, parameters, context, feedback or QgsProcessingFeedback(), {}))
        return True

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback | None
    ) -> dict[str, Any]:
        outcome = self._attempt(parameters, context, feedback or QgsProcessingFeedback())
        if isinstance(outcome, str):
            # Raised here, because PyQGIS never frees the exception, nor the layer's data if its traceback holds that.
            raise QgsProcessingException(outcome)
        return outcome

    def _attempt(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any] | str:
        """The results, which are empty after Cancel; or the error's text."""
        run, self._facts = Run(self, parameters, context, feedback, self._facts), {}
        outputs = Outputs(run, self._inputs, self._absent)
        try:
            outputs.reserve()
            numbers = {name: plain(value) for name, value in self.execute(run, outputs).items()}
            outputs.publish()
        except Cancelled:
            feedback.pushWarning(tr("Cancelled. Nothing was written."))
            return {}
        except InputError as error:
            return run.worded(error.message)
        except MemoryError:
            return tr("The computer ran out of memory. Close other programs, or analyse a part of the data at a time.")
        finally:
            outputs.close()
        if run.doubts:
            ALERTS.raised.emit(self.displayName(), run.doubts)
        self._outdated = outputs.outdated()
        self._presented = [(name, outputs.results[name], shown) for name, shown in outputs.presentations.items()]
        return {**outputs.results, **numbers, "WARNINGS": len(run.doubts)}

    def postProcessAlgorithm(self, context: QgsProcessingContext, feedback: QgsProcessingFeedback) -> dict[str, Any]:
        for place in self._outdated:
            expire_handles(place.file, place.table)
        for name, identifier, presentation in self._presented:
            presentation.finish(identifier, (name, self.parameterDefinition(name).description()), context)
        self._presented = ()
        return {}


def _facts_of(layer: Any, selected_only: bool) -> InputFacts:
    keys = frozenset(layer.fields().at(index).name() for index in layer.primaryKeyAttributes())
    selected = layer.selectedFeatureIds() if selected_only else ()
    crs = whole_crs(layer.crs(), layer.source())
    return InputFacts(
        layer.name(),
        keys if len(keys) == 1 else frozenset(),
        layer.displayExpression(),
        selected,
        crs=crs,
        edited=layer.isEditable(),
    )


def plain(value: Any) -> Any:
    """A Python number, or None for NaN."""
    value = value.item() if hasattr(value, "item") else value
    return None if value != value else value
