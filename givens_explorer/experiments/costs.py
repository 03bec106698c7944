"""How long a run takes, roughly: to order runs, to weigh a progress bar, and to warn of a wait."""


def expected_seconds(d: int, method: str | None, steps: float) -> float:
    """On one core, with the building of its target."""
    l1 = 5e-5 + 6e-7 * d + 1.1e-9 * d * d
    other = 3e-5 + 3e-7 * d
    step = {
        "l1": l1,
        "l1-two-sided": 2 * l1,
        "lp": 2e-4 + 3e-7 * d,
        "peel": 1.3 * l1,
        "best": 1e-3 + 1.5 * l1,
        "spectral": 3e-4 + 4 * other,
        "multiscale": 5e-4,
        "circuit": 1e-5 * d,
    }
    return 0.005 + 1e-8 * d * d + steps * step.get(method or "", other)
