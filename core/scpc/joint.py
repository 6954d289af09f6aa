"""The joint test of several terms: Hotelling's T² on the q projections (§7.3 of the paper)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import special, stats

from ..arrays import Array
from ..errors import InputError
from ..progress import Progress, in_threads
from . import critical
from .design import Design, benchmark_covariances
from .regression import Regression

DRAWS = 50_000
DRAWS_TO_CHOOSE_Q = 5000


@dataclass(frozen=True)
class JointResult:
    statistic: float  # T²
    critical_value: float
    pvalue: float
    q: int


def joint_test(
    design: Design,
    differences: Array,
    scores: Array,
    conditional_on: tuple[Regression, list[int]] | None,
    alpha: float,
    seed: int,
    progress: Progress,
) -> JointResult:
    """Test that the estimates' `differences` from their null values are 0. `scores` has a column for each."""
    terms = len(differences)
    q = _choose_q(design, terms, seed, progress.part(0, 0.4))
    components = design.basis[:, 1 : q + 1]
    projections = components.T @ scores
    scale = np.linalg.norm(projections, axis=0)
    if not scale.all() or np.linalg.svd(projections / scale, compute_uv=False).min() < 1e-7:
        raise InputError("The jointly tested fields are collinear or constant. Remove the one that adds nothing.")
    statistic = float(hotelling(np.vstack([differences / np.sqrt(len(scores)), projections])[None] / scale)[0])

    levels = np.unique(np.minimum([0, 1, 2, 4, 7, 11], len(design.decays) - 1))
    models = list(_benchmark_models(design.covariances[[*levels, -1], : q + 1, : q + 1], terms))
    if conditional_on is not None and not conditional_on[1]:  # weighted means, which all have one influence
        block = conditional_on[0].conditional_columns(0, components)[0]
        (stack,) = benchmark_covariances(design.pairs, [block], design.decays[levels], progress.part(0.4, 0.5))
        models += list(_benchmark_models(stack, terms, independent=True))
    elif conditional_on is not None:
        blocks = list(_conditional_blocks(*conditional_on, components))
        stacks = benchmark_covariances(design.pairs, blocks, design.decays[levels], progress.part(0.4, 0.5))
        models += list(critical.roots(np.concatenate(stacks)))
    draws = _simulate(models, terms, DRAWS, [seed, 1], progress.part(0.5, 1))
    per_f = q * terms / (q - terms + 1)  # under independence, T² is this multiple of an F variable
    independent = stats.f(terms, q - terms + 1)
    simulated = (1 + (draws >= statistic).sum(axis=1).max()) / (1 + DRAWS)
    return JointResult(
        statistic,
        float(max(np.quantile(draws, 1 - alpha, axis=1).max(), per_f * independent.isf(alpha))),
        float(max(simulated, independent.sf(statistic / per_f))),
        q,
    )


def hotelling(samples: Array) -> Array:
    """T² for each matrix whose first row is the estimates and whose other q rows are their projections."""
    first, rest = samples[:, 0], samples[:, 1:]
    scatter = np.swapaxes(rest, 1, 2) @ rest
    scatter += 1e-14 * np.eye(samples.shape[2]) * scatter
    return rest.shape[1] * np.einsum("ij,ij->i", first, np.linalg.solve(scatter, first[..., None])[..., 0])


def _choose_q(design: Design, terms: int, seed: int, progress: Progress) -> int:
    """The q with the smallest expected confidence ellipsoid: (cv/q)^(m/2)·Γ((q + 1)/2)/Γ((q − m + 1)/2)."""
    candidates = [int(q) for q in design.allowed if q >= terms]
    if not candidates:
        raise InputError(
            "There are too few locations to test {count} terms jointly. Test fewer terms together.", count=terms
        )
    volumes: list[float] = []
    for q in progress.over(candidates):
        models = list(_benchmark_models(design.covariances[[0, -1], : q + 1, : q + 1], terms))
        draws = _simulate(models, terms, DRAWS_TO_CHOOSE_Q, [seed, 0], progress.quiet())
        threshold = np.quantile(draws, 0.95, axis=1).max()
        volumes.append(
            terms / 2 * np.log(threshold / q) + special.gammaln((q + 1) / 2) - special.gammaln((q - terms + 1) / 2)
        )
        if len(volumes) - np.argmin(volumes) > 8:
            break
    return candidates[int(np.argmin(volumes))]


def _benchmark_models(covariances: Array, terms: int, independent: bool = False) -> Iterator[Array]:
    """Roots for independent terms with a c each: all at one c, or some at c₀ and the rest weaker or independent.

    All are independent only if `independent` asks for it, because the F distribution mostly covers that.
    """
    values, vectors = np.linalg.eigh(covariances)
    # Symmetric roots change little from one q to the next, so the shared draws compare the q fairly.
    roots = (vectors * np.sqrt(np.maximum(values, 0))[:, None]) @ np.swapaxes(vectors, 1, 2)
    last = len(roots) - 1
    choices = [[level] * terms for level in range(last + independent)]
    for strong in sorted({1, terms // 2, terms - 1} - {0, terms}):
        choices += [[0] * strong + [level] * (terms - strong) for level in sorted({(last + 1) // 2, last})]
    for choice in choices:
        yield np.einsum("kij,kl->ikjl", roots[choice], np.eye(terms)).reshape(terms * roots.shape[1], -1)


def _conditional_blocks(regression: Regression, terms: list[int], components: Array) -> Iterator[Array]:
    """How the estimates and their projections depend on a correlated field that each term's sign multiplies."""
    influence = regression.influence[:, terms] / np.linalg.norm(regression.influence[:, terms], axis=0)
    weighted = (regression.groups.T @ components)[:, :, None] * influence[:, None]
    projected = regression.transposed_residual_maker(weighted.reshape(len(influence), -1))
    columns = np.hstack([influence / np.sqrt(len(components)), projected])
    for term in terms:
        yield regression.groups @ (regression.signs(term)[:, None] * columns)


def _simulate(models: list[Array], terms: int, count: int, seed: list[int], progress: Progress) -> Array:
    """Draws of T², a row per model, all from the same normal numbers."""
    normal = np.random.default_rng(seed).standard_normal((len(models[0]), count)).T

    def draw(root: Array) -> Array:
        return hotelling((normal @ root.T).reshape(count, -1, terms))

    return np.array(in_threads(draw, models, progress))
