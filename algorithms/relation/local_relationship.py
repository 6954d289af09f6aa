"""Local relationship: where are two maps related?"""

from __future__ import annotations

from typing import Any

from ... import core
from ...core.weights.recipe import require_geometry
from ..base import Algorithm
from ..framework import parameters as define
from ..framework.run import Run
from ..framework.translation import to_translate, tr
from ..inputs.fields import Fields
from ..inputs.layer import Layer
from ..inputs.neighbours import analysed_neighbours, neighbour_parameters
from ..inputs.pairs import check_shared_values
from ..lisa.cluster_tables import related_regions
from ..outputs.columns import Column
from ..outputs.writer import Outputs
from ..presentation import legends
from ..presentation.cluster_styles import cluster_styles, outlines_title
from . import relationship_report as reporting
from .style import RelationMap


class LocalRelationship(Algorithm):
    ID = "localrelationship"
    PAGE = "local-relationship"
    KEYWORDS = to_translate("local correlation,bivariate,association,relationship,geographically weighted,gwr,region")

    def displayName(self) -> str:
        return tr("Local relationship")

    def shortDescription(self) -> str:
        return tr("Finds the regions in which two maps are related")

    def parameters(self) -> list[Any]:
        return [
            define.layer("INPUT", tr("Input layer"), define.FEATURES),
            define.field("FIELD_X", tr("Field X")),
            define.field("FIELD_Y", tr("Field Y")),
            *neighbour_parameters(),
            *define.advanced(
                define.whole("WINDOW", tr("Features in a window (0 = automatic)"), 0, 0),
                define.whole("SAMPLES", tr("Resampled maps per field"), 200, 2, 20_000),
                define.level(),
                define.seed(),
            ),
            define.sink("OUTPUT", tr("Local relationship"), optional=False),
            define.cluster_outlines(),
            define.report(),
        ]

    def numbers(self) -> dict[str, str]:
        return {"SIGNIFICANT": tr("Significant regions")}

    def execute(self, run: Run, outputs: Outputs) -> dict[str, Any]:
        layer, names = Layer(run, 0.05), (run.text("FIELD_X"), run.text("FIELD_Y"))
        if layer.field_name(names[0]) == layer.field_name(names[1]):
            raise core.InputError("Field X and field Y are the same. Choose two different fields.")
        fields = Fields(layer)
        x, y = map(fields.varying, names)
        check_shared_values(fields, dict(zip(names, (x, y))), [names])
        found = analysed_neighbours(fields)
        points, geographic = run.compute(require_geometry(layer.shapes).locations, 0.35)
        options: dict[str, Any] = {name.lower(): run.integer(name) for name in ("WINDOW", "SAMPLES", "SEED")}
        options.update(alpha=run.number("ALPHA"), geographic=geographic)
        result = layer.compute(
            lambda progress: core.local_relationship(x, y, found.weights, points, progress=progress, **options), 0.9
        )
        run.note(result.notes)
        table, shown = related_regions(layer, result, x, y, legends.relations()), RelationMap(result)
        run.info(*reporting.finding(run, result, table))

        subject = " × ".join(names)
        title = f"{self.displayName()}: {subject}"
        columns = [
            Column("r", tr("Local correlation"), result.correlation),
            Column("z", tr("z-score"), result.z),
            table.field(),
            Column("p", tr("p-value of the region"), result.pvalue),
            Column(
                "class", tr("Class"), [None if kind == "missing" else kind for kind in result.classes.tolist()], str
            ),
        ]
        outputs.cluster_layer(outlines_title(subject), table, cluster_styles(table))
        outputs.extended_layer("OUTPUT", title, layer, "rel", columns, shown.look)
        outputs.report(lambda: reporting.report(run, layer, title, found, shown, table, (x, y)))
        return {"SIGNIFICANT": len(result.regions)}
