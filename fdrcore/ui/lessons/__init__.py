"""The lessons, in order, under the keys that their links use."""

from fdrcore.ui.lessons import (
    average,
    bending,
    budget,
    correlation,
    estimating,
    price,
    reading,
    stepping,
    why,
)

LESSONS = {
    "why": why.LESSON,
    "stepping": stepping.LESSON,
    "average": average.LESSON,
    "budget": budget.LESSON,
    "estimating": estimating.LESSON,
    "bending": bending.LESSON,
    "correlation": correlation.LESSON,
    "price": price.LESSON,
    "reading": reading.LESSON,
}
