"""What is proved about a procedure, and for which kind of dependence."""

from dataclasses import dataclass
from enum import IntEnum, StrEnum
from typing import Literal


class Dependence(IntEnum):
    """How tests are related. A proof for one kind covers the kinds before it."""

    INDEPENDENT = 0
    POSITIVE = 1
    UNKNOWN = 2

    @property
    def covered(self) -> str:
        return ("independent tests", "independent or positively dependent (PRDS) tests", "any dependence")[
            self
        ]


class Standing(StrEnum):
    """Where a procedure stands under one kind of dependence."""

    PROVED = "proved"
    LARGE_M = "proved only as m → ∞"
    SIMULATED = "held in simulation"
    NONE = "no guarantee"


@dataclass(frozen=True)
class Guarantee:
    error_rate: Literal["FDR", "FWER"] | None = None
    proved_under: Dependence = Dependence.INDEPENDENT
    large_m_only: bool = False
    estimate_only: bool = False  # it aims at the error rate, with no proof
    # At or close to α in Blanchard and Roquain's simulations of equally correlated tests.
    held_when_correlated: bool = False
    proviso: str = ""
    weighted: bool = False  # by importance
    scope: str = ""  # with several families, where the rate is held
    own_proof: str = ""  # the section of docs/methods.md, where no paper has the proof

    def under(self, dependence: Dependence) -> Standing:
        if self.error_rate and not self.estimate_only and dependence <= self.proved_under:
            return Standing.LARGE_M if self.large_m_only else Standing.PROVED
        if dependence is Dependence.POSITIVE and self.held_when_correlated:
            return Standing.SIMULATED
        return Standing.NONE

    @property
    def _rate(self) -> str:
        return f"weighted {self.error_rate}" if self.weighted else str(self.error_rate)

    @property
    def _where(self) -> str:
        return f" {self.scope}" if self.scope else ""

    @property
    def brief(self) -> str:
        if self.error_rate is None:
            return "none"
        if self.estimate_only:
            return f"none: an estimate of the {self.error_rate}"
        limit = " only as m → ∞" if self.large_m_only else ""
        return f"{self._rate}{self._where}{limit}, {self.proved_under.covered}{self.proviso}"

    @property
    def proof(self) -> str:
        if self.error_rate is None:
            return "Nothing is proved: false discoveries are not controlled across tests."
        pooled = " The pooled list of discoveries is not controlled." if self.scope else ""
        if self.estimate_only:
            return f"The {self.error_rate}{self._where} is estimated: its control is not proved.{pooled}"
        rate = "Control of the weighted FDR" if self.weighted else "FDR control"
        if self.error_rate == "FWER":
            rate = "Control of the family-wise error rate, the chance of even one false discovery,"
        limit = ", and only in the limit of very many tests" if self.large_m_only else ""
        tests = self.proved_under.covered
        if self.proved_under is Dependence.POSITIVE:
            tests = "independent tests and under positive regression dependence (PRDS)"
        return f"{rate}{self._where} is proved for {tests}{self.proviso}{limit}.{pooled}"

    @property
    def sentence(self) -> str:
        if not self.held_when_correlated:
            return self.proof
        return (
            f"{self.proof} With equally correlated tests it held, or nearly, in simulation; with blocks of "
            "strongly correlated tests it can fail."
        )
