"""Earlier forms of the public functions, which keep working."""

import copy
from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from typing import Any, TypeVar

import numpy as np

from fdrcore.analysis.result import Result
from fdrcore.analysis.study import Study
from fdrcore.errors import InputError

_Returned = TypeVar("_Returned")
_RENAMED = {"narrow": "min_effect", "working": "critical_values"}


def on_table(data: Study, result: Result) -> Result:
    """The result, with the names and columns of `data`, which must hold the very same p-values."""
    if result.tests is data.tests:
        return result
    if not np.array_equal(result.p, data.p, equal_nan=True):
        raise InputError(
            "A result was made from other p-values than the table, or the results, given with it. Pass each "
            "result alone: it knows its own table."
        )
    study = copy.copy(result.study)
    study.tests = data.tests
    return replace(result, study=study)


def with_released_forms(function: Callable[..., _Returned]) -> Callable[..., _Returned]:
    """Also take the table before its results, and the keywords' earlier names."""

    @wraps(function)
    def call(*arguments: Any, **keywords: Any) -> _Returned:
        keywords = {_RENAMED.get(name, name): value for name, value in keywords.items()}
        data = keywords.pop("data", next((one for one in arguments if isinstance(one, Study)), None))

        def checked(value: Any) -> Any:
            return on_table(data, value) if data is not None and isinstance(value, Result) else value

        if not any(isinstance(one, Result) for one in (*arguments, *keywords.values())):
            raise InputError(f"Give the result of adjust to {function.__name__}.")
        return function(
            *(checked(one) for one in arguments if not isinstance(one, Study)),
            **{name: checked(value) for name, value in keywords.items()},
        )

    return call


def checked_result(result: object) -> Result:
    if not isinstance(result, Result):
        raise InputError(f"Give the result of adjust, not a value of type {type(result).__name__}.")
    return result
