"""A figure in words: its title, its sizes and where its numbers came from."""

from collections.abc import Sequence
from itertools import groupby

from ..core.plurals import listed
from ..problems.datasets import DATASETS
from .profiles import Profile, find_profile
from .summary import Figure

TITLES = {
    1: "How fast planted products fill in",
    2: "Error against the number of rotations",
    3: "Rotations needed for an error of 0.1",
    4: "How that number grows with d",
    5: "Fourier bases of Barabási-Albert graphs",
    6: "Fourier bases of real graphs",
}


def sizes(figure: Figure) -> str:
    """The sizes and samples of a figure, and the paper's where they differ."""
    own, papers = (_sizes(name, figure.number) for name in (figure.profile, "paper"))
    return f"{own}, as in the paper." if own == papers else f"{own}. The paper has {papers}."


def origin(figure: Figure) -> str:
    """How much was computed, by which code, on what."""
    count = f"{figure.planned:,}"
    if figure.finished < figure.planned:
        count = f"{figure.finished:,} of {count}"
    seconds = figure.seconds
    time = f"{seconds:.1f} seconds" if seconds < 120 else f"{seconds / 60:.0f} minutes"
    if not figure.finished:
        return f"{count} trials."
    machines = "; ".join(figure.hardware)
    return f"{count} trials, {time} in all; code {listed(figure.commits)}; {machines}."


def _sizes(name: str, number: int) -> str:
    profile = find_profile(name)
    if number == 1:
        return f"{profile.density_samples} samples at d = {listed(profile.density_sizes)}"
    if number == 2:
        return _planted(profile, [profile.curve_size])
    if number in (3, 4):
        return _planted(profile, profile.growth_sizes)
    if number == 5:
        return f"{profile.samples} samples at n = {listed(profile.graph_sizes)}"
    return listed(DATASETS[graph].title for graph in profile.datasets)


def _planted(profile: Profile, dimensions: Sequence[int]) -> str:
    alike = groupby(dimensions, profile.planted_samples)
    return ", and ".join(f"{count} samples at d = {listed(ds)}" for count, ds in alike)
