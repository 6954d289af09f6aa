"""Constant-I resampling: are these two maps really related?"""

from __future__ import annotations

from itertools import combinations
from typing import Any

from ... import core
from ...core.arrays import Array
from ...core.pvalues import ALTERNATIVES
from ...core.resampling.maps import STARTS, resample
from ...core.resampling.statistics import STATISTICS
from ..base import Algorithm
from ..framework import parameters as define
from ..framework.run import Run
from ..framework.translation import to_translate, tr
from ..inputs.fields import Fields
from ..inputs.layer import Layer
from ..inputs.neighbours import analysed_neighbours, neighbour_parameters
from ..inputs.pairs import check_shared_values
from ..outputs.columns import Column
from ..outputs.writer import Outputs
from ..presentation.renderers import graduated_styles
from . import pairs_report as pairs
from . import resampling_report as reporting


class ConstantIResampling(Algorithm):
    ID = "constantiresampling"
    PAGE = "constant-i-resampling"
    KEYWORDS = to_translate("correlation,association,pearson,spearman,kendall,null model,autocorrelation,moran's i")

    def displayName(self) -> str:
        return tr("Constant-I resampling")

    def shortDescription(self) -> str:
        return tr("Tests whether two maps are related, allowing for their clustering")

    def parameters(self) -> list[Any]:
        statistics = tr("Pearson correlation"), tr("Spearman correlation"), tr("Kendall correlation"), tr("Mean of X/Y")
        return [
            define.input_layer(),
            define.field("FIELD_X", tr("Field X")),
            define.field("FIELD_Y", tr("Field Y (without it, only maps are made)"), optional=True),
            define.field("MORE_FIELDS", tr("Further fields (compares all pairs)"), several=True),
            define.choice("STATISTIC", tr("Statistic"), *statistics, tr("Lee's L")),
            *neighbour_parameters(),
            *define.advanced(
                define.whole("SAMPLES", tr("Resampled maps per field"), 200, 2, 20_000),
                define.whole("KEEP", tr("Maps to keep per field"), 3, 0, 500),
                define.choice("SCHEME", tr("Scheme"), tr("Swap values"), tr("Redraw values")),
                define.choice("START", tr("Start"), tr("Automatic"), *map(reporting.start_name, STARTS[1:])),
                define.real("TOLERANCE", tr("Tolerance on Moran's I (0 = automatic)"), 0, minValue=0, maxValue=1),
                define.alternative(),
                define.seed(),
            ),
            define.sink("OUTPUT", tr("Chance maps"), by_default=False),
            define.sink("OUTPUT_TABLE", tr("Result table"), define.TABLE),
            define.report(),
        ]

    def numbers(self) -> dict[str, str]:
        return {
            "STATISTIC": tr("Statistic"),
            "P_VALUE": tr("p-value"),
            "P_ERROR": tr("Monte Carlo standard error of p"),
            "P_NAIVE": tr("p-value from plain shuffling"),
            "NULL_SD": tr("Standard deviation at constant I"),
            "NAIVE_SD": tr("Standard deviation under plain shuffling"),
            "MORAN_X": tr("Moran's I of X"),
            "MORAN_Y": tr("Moran's I of Y"),
        }

    def execute(self, run: Run, outputs: Outputs) -> dict[str, Any]:
        layer, names = Layer(run, 0.05), [name for name in (run.text("FIELD_X"), run.text("FIELD_Y")) if name]
        names += [name for name in dict.fromkeys(run.fields("MORE_FIELDS")) if name not in names]
        fields = Fields(layer)
        columns = [fields.varying(name) for name in names]
        check_shared_values(fields, dict(zip(names, columns)), combinations(dict.fromkeys(names), 2))
        found = analysed_neighbours(fields)
        points, geographic = (None, False) if layer.shapes is None else run.compute(layer.shapes.locations, 0.35)
        keep, samples = run.integer("KEEP"), run.integer("SAMPLES")
        if keep > samples:
            run.warn(tr("Only {count} maps are made, so no more can be kept.").format(count=samples))
        how: dict[str, Any] = {
            "seed": run.integer("SEED"),
            "scheme": run.option("SCHEME", ("swap", "redraw")),
            "start": run.option("START", STARTS),
            "tolerance": run.number("TOLERANCE"),
            "coordinates": points,
            "geographic": geographic,
        }
        title = f"{self.displayName()}: {(' × ' if len(names) < 3 else ', ').join(names)}"

        if len(columns) == 1:
            run.skip(STATISTIC=True, ALTERNATIVE=True)
            count = max(1, min(keep, samples))
            maps, made = run.compute(
                lambda progress: resample(columns[0], found.weights, count, progress=progress, **how), 0.9
            )
            run.info(reporting.maps_finding(made.target))
            if not outputs.wanted("OUTPUT"):
                run.warn(tr("To get the maps as a layer, choose a destination for “Chance maps”."))
            self._write_maps(outputs, layer, names, [maps[:keep]])
            outputs.report(lambda: reporting.maps_report(run, layer, title, found, columns[0], maps[0], made))
            return {**dict.fromkeys(self.numbers()), "MORAN_X": made.target}

        statistic = run.option("STATISTIC", STATISTICS)
        how.update(statistic=statistic, samples=samples, keep=keep, alternative=run.option("ALTERNATIVE", ALTERNATIVES))
        # X and Y may be the same field, which still needs two names.
        named = dict(zip([names[0], f"{names[1]}′" if names[1] == names[0] else names[1], *names[2:]], columns))
        tests = run.compute(lambda progress: core.constant_i_pairs(named, found.weights, progress=progress, **how), 0.9)
        result, several = next(iter(tests.pairs.values())), len(names) > 2
        run.note(tests.notes)
        run.info(pairs.finding(run, tests) if several else reporting.finding(run, statistic, result))
        self._write_maps(outputs, layer, names, [tests.maps(name) for name in tests.names])
        outputs.table("OUTPUT_TABLE", title, self._table(tests))
        if several:
            outputs.report(lambda: pairs.report(run, layer, title, found, named, tests))
        else:
            outputs.report(lambda: reporting.report(run, layer, title, statistic, found, named, result))
        return {
            "STATISTIC": result.statistic,
            "P_VALUE": result.pvalue,
            "P_ERROR": result.pvalue_error,
            "P_NAIVE": result.naive_pvalue,
            "NULL_SD": result.null_sd,
            "NAIVE_SD": result.naive_sd,
            "MORAN_X": result.moran_x,
            "MORAN_Y": result.moran_y,
        }

    def _table(self, tests: core.PairsResult) -> list[Column]:
        labels, results = self.numbers(), tests.pairs.values()
        return [
            Column("field_x", tr("Field X"), [x for x, _ in tests.pairs], str),
            Column("field_y", tr("Field Y"), [y for _, y in tests.pairs], str),
            Column("statistic", labels["STATISTIC"], [result.statistic for result in results]),
            Column("p_value", labels["P_VALUE"], [result.pvalue for result in results]),
            Column("p_adj", tr("Adjusted p-value"), tests.adjusted),
            Column("p_error", labels["P_ERROR"], [result.pvalue_error for result in results]),
            Column("p_naive", labels["P_NAIVE"], [result.naive_pvalue for result in results]),
            Column("tail", tr("One-sided p, in the data's direction"), [result.tail for result in results]),
            Column("tail_naive", tr("The same from plain shuffling"), [result.naive_tail for result in results]),
            Column("moran_x", labels["MORAN_X"], [result.moran_x for result in results]),
            Column("moran_y", labels["MORAN_Y"], [result.moran_y for result in results]),
        ]

    def _write_maps(self, outputs: Outputs, layer: Layer, names: list[str], stacks: list[Array]) -> None:
        columns = [
            Column(f"{side}{number}", tr("Chance map {number} of {field}").format(number=number, field=name), values)
            for side, name, stack in zip(
                ["x", "y", *(f"f{place}_" for place in range(3, len(names) + 1))], names, stacks
            )
            for number, values in enumerate(stack, 1)
        ]
        title = tr("Chance maps of {fields} (simulated, not data)").format(fields=", ".join(names))
        outputs.extended_layer("OUTPUT", title, layer, "map", columns, graduated_styles(columns, diverging=False))
