"""Layers to test with, and ways to run the algorithms on them."""

import time

import numpy as np
from helpers import SAMPLE, squares
from qgis.core import (
    QgsApplication,
    QgsFeature,
    QgsGeometry,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QCoreApplication

from spatial_inference.algorithms.framework.qgis_compat import is_null, make_field

# Each algorithm's least parameters for a layer with the fields v and w, and the number that sums up its result.
ALGORITHMS = {
    "analyticlisa": ({"FIELD": "v", "CORRECTION": 1, "ALPHA": 0.3}, "SIGNIFICANT"),
    "globalgamma": ({"FIELD": "v"}, "Z_SCORE"),
    "constantiresampling": ({"FIELD_X": "v", "FIELD_Y": "w", "SAMPLES": 10}, "NULL_SD"),
    "scpcinterval": ({"FIELD": "v", "COVARIATES": ["w"], "AVG_CORRELATION": 0.1}, "STD_ERROR"),
    "correlogram": ({"FIELD": "v", "CLASSES": 2}, "PEAK_DISTANCE"),
    "neighbourgraph": ({}, "LINKS"),
}
WITH_FIELDS = [name for name in ALGORITHMS if name != "neighbourgraph"]
WITH_LAYER = {"analyticlisa": "OUTPUT", "constantiresampling": "OUTPUT", "scpcinterval": "OUTPUT_LAYER"}

V, W = np.random.default_rng(0).lognormal(size=(2, 36)).round(4).tolist()
CELLS = [square.wkt for square in squares(6)]


class Log(QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.lines, self.warnings = [], []

    def pushInfo(self, text):
        self.lines.append(text)

    def pushWarning(self, text):
        self.warnings.append(text)
        self.lines.append(text)

    def reportError(self, text, fatal=False):
        self.lines.append(text)

    def __contains__(self, text):
        return any(text in line for line in self.lines)


def make_layer(shapes=CELLS, kind="Polygon", crs="EPSG:32633", name="cells", **columns):
    columns = columns or {"v": V, "w": W}
    layer = QgsVectorLayer(f"{kind}?crs={crs}" if crs else kind, name, "memory")
    if not crs:
        layer.setCrs(type(layer.crs())())
    kinds = [type(next(value for value in values if value is not None)) for values in columns.values()]
    layer.dataProvider().addAttributes([*map(make_field, columns, kinds)])
    layer.updateFields()
    features = []
    for shape, *values in zip(shapes, *columns.values()):
        features.append(QgsFeature(layer.fields()))
        features[-1].setAttributes(values)
        if shape:
            features[-1].setGeometry(QgsGeometry.fromWkt(shape))
    assert layer.dataProvider().addFeatures(features)[0]
    return layer


def points(coordinates, crs="EPSG:32633", **columns):
    return make_layer([f"POINT ({x!r} {y!r})" for x, y in np.asarray(coordinates).tolist()], "Point", crs, **columns)


def sample():
    return QgsVectorLayer(str(SAMPLE), "counties")


def saved(layer, path):
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = QgsVectorFileWriter.driverForExtension(path.suffix)
    assert not QgsVectorFileWriter.writeAsVectorFormatV3(layer, str(path), layer.transformContext(), options)[0]
    return QgsVectorLayer(str(path), path.stem)


def opened(output):
    return QgsVectorLayer(output, "output") if isinstance(output, str) else output


def column(output, name):
    return [None if is_null(feature[name]) else feature[name] for feature in opened(output).getFeatures()]


def algorithm(name):
    return QgsApplication.processingRegistry().createAlgorithmById(f"spatialinference:{name}")


def new_context():
    context = QgsProcessingContext()
    context.setProject(QgsProject.instance())
    return context


def arguments(name, layer, **parameters):
    return {"INPUT": layer, "OUTPUT": "TEMPORARY_OUTPUT", **ALGORITHMS[name][0], **parameters}


def run(name, layer, log=None, context=None, **parameters):
    import processing

    given = arguments(name, layer, **parameters)
    return processing.run(f"spatialinference:{name}", given, feedback=log, context=context)


def in_background(name, parameters, context, feedback):
    """Run an algorithm, or a model, as the dialog does: in a task."""
    finished, found = [], algorithm(name) if isinstance(name, str) else name
    task = QgsProcessingAlgRunnerTask(found, parameters, context, feedback)
    task.executed.connect(lambda ok, results: finished.append((ok, results)))
    QgsApplication.taskManager().addTask(task)
    deadline = time.monotonic() + 120
    while not finished and time.monotonic() < deadline:
        QCoreApplication.processEvents()
        time.sleep(0.002)
    return finished[0]


def outcome(name, layer, **options):
    """The numbers of a run that two equivalent layers must share."""
    result = run(name, layer, **options)
    details = {"analyticlisa": "lisa_p", "correlogram": "z_score"}.get(name)
    extra = [value for value in column(result["OUTPUT"], details) if value is not None] if details else []
    return [result[ALGORITHMS[name][1]], *sorted(extra)]


def load_results(name, context):
    """What the toolbox does after a run."""
    from processing.gui import Postprocessing

    Postprocessing.handleAlgorithmResults(algorithm(name), context, Log())
    return list(QgsProject.instance().mapLayers().values())


def drawn_labels(layer):
    """The legend label under which each feature is drawn; None where it is not drawn."""
    from qgis.core import QgsExpressionContextUtils, QgsRenderContext

    renderer, context = layer.renderer().clone(), QgsRenderContext()
    context.expressionContext().appendScopes(QgsExpressionContextUtils.globalProjectLayerScopes(layer))
    labels = {item.ruleKey(): item.label() for item in renderer.legendSymbolItems()}
    renderer.startRender(context, layer.fields())
    drawn = []
    for feature in layer.getFeatures():
        context.expressionContext().setFeature(feature)
        keys = sorted(renderer.legendKeysForFeature(feature, context) & set(labels))
        drawn.append(" and ".join(labels[key] for key in keys) or None)
    renderer.stopRender(context)
    return drawn
