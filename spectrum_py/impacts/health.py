"""The health sector. People are (year, ..., draw) arrays."""

from spectrum_py.ages import Array
from spectrum_py.projection import Projection


def _yearly(projection: Projection, name: str, like: Array) -> Array:
    return projection[name].reshape(-1, *[1] * (like.ndim - 1))


def _share(projection: Projection, name: str, like: Array) -> Array:
    return _yearly(projection, name, like) / 100


def care_spending(p: Projection, cases: Array) -> Array:
    return cases * _yearly(p, "spending_per_patient", cases)


def health_budget(p: Projection) -> Array:
    return p["health_budget"][:, None] * 1e6


def bed_days(p: Projection, cases: Array) -> Array:
    return cases * _share(p, "aids_admitted", cases) * _yearly(p, "days_per_patient", cases)


def bed_capacity(p: Projection) -> Array:
    return (p["hospital_beds"] * 365 * p["bed_occupancy"] / 100)[:, None]


def measles_deaths(p: Projection, children: Array) -> Array:
    """Each unprotected child under 5 has measles once, so a fifth of them have it each year."""
    protected = _share(p, "measles_coverage", children) * _share(p, "measles_efficacy", children)
    return children / 5 * (1 - protected) * _share(p, "measles_fatality", children)


def malaria_deaths(p: Projection, children: Array) -> Array:
    episodes = children * _yearly(p, "malaria_episodes", children)
    return episodes * _share(p, "malaria_fatality", children)
