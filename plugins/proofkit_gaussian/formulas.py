"""Claims that give a formula, with its constants as fields for one rule to check."""

from attrs import frozen
from flint import arb, fmpq

from proofkit import Claim, Interval, format_number
from proofkit_gaussian.facts import plugin
from proofkit_gaussian.notation import Summand, tex, tex_sum, text_sum
from proofkit_gaussian.quantities import Excess, quadrant, require_correlation, require_square


class _Formula(Claim):
    __slots__ = ()

    def group(self) -> str:
        return "identities of the tangent argument"


@frozen
class _AboutCorrelation(_Formula):
    rho: fmpq
    kappa_squared: fmpq

    def validate(self) -> None:
        require_correlation(self.rho)
        require_square(self.kappa_squared)


@frozen
class _AboutExcess(_Formula):
    excess: Excess
    kappa_squared: fmpq

    def validate(self) -> None:
        require_square(self.kappa_squared)


def _kappa(square: fmpq) -> str:
    return f"κ = √({format_number(square)})"


@plugin.register
@frozen
class QuadrantSlope(_AboutCorrelation):
    def statement(self) -> str:
        return (
            f"At every p = Φ(z), the quadrant probability {quadrant(self.rho)} has derivative"
            f" 2·Φ(κz), where {_kappa(self.kappa_squared)}."
        )

    def latex(self) -> str:
        return rf"\Lambda_{{{tex(self.rho)}}}'(p) = 2\,\Phi(\kappa z)"


@plugin.register
@frozen
class ExcessSlope(_AboutExcess):
    def _terms(self, leading: str) -> tuple[Summand, ...]:
        return (2, leading), (-2 * self.excess.alpha, "p"), (-self.excess.beta, "")

    def statement(self) -> str:
        return (
            f"At every p = Φ(z), {self.excess.describe()} has"
            f" H′(p) = {text_sum(*self._terms('Φ(κz)'))}, where {_kappa(self.kappa_squared)}."
        )

    def latex(self) -> str:
        return "H'(p) = " + tex_sum(*self._terms(r"\Phi(\kappa z)"))


@plugin.register
@frozen
class ExcessCurvature(_AboutExcess):
    """H″(Φ(z)) = 2κ·exp(growth·z²) − 2α."""

    growth: fmpq

    def at(self, z: fmpq) -> arb:
        peak = arb(self.kappa_squared).sqrt() * arb(self.growth * z**2).exp()
        return 2 * (peak - self.excess.alpha)

    def statement(self) -> str:
        peak = f"κ·exp({text_sum((self.growth, 'z²'))})"
        return (
            f"At every p = Φ(z), {self.excess.describe()} has"
            f" H″(p) = {text_sum((2, peak), (-2 * self.excess.alpha, ''))},"
            f" where {_kappa(self.kappa_squared)}."
        )

    def latex(self) -> str:
        peak = rf"\kappa\,e^{{{tex_sum((self.growth, 'z^2'))}}}"
        return "H''(p) = " + tex_sum((2, peak), (-2 * self.excess.alpha, ""))


@plugin.register
@frozen
class CurvatureGrows(_Formula):
    excess: Excess

    def statement(self) -> str:
        return f"For {self.excess.describe()}, H″(Φ(z)) is a nondecreasing function of |z|."

    def latex(self) -> str:
        return r"|z| \le |z'| \Rightarrow H''(\Phi(z)) \le H''(\Phi(z'))"


@frozen
class TangentTerms:
    """The coefficients of p₀, q₀, D, p₀², p₀q₀ and 1."""

    p: fmpq
    q: fmpq
    d: fmpq
    pp: fmpq
    pq: fmpq
    constant: fmpq

    @property
    def coefficients(self) -> tuple[fmpq, ...]:
        return self.p, self.q, self.d, self.pp, self.pq, self.constant

    def named(self, *symbols: str) -> list[Summand]:
        return list(zip(self.coefficients, (*symbols, ""), strict=True))

    def over(self, p: Interval, q: Interval, d: Interval) -> Interval:
        linear = p * self.p + q * self.q + d * self.d + self.constant
        return linear + p.squared() * self.pp + p * q * self.pq


@plugin.register
@frozen
class TangentFormula(_AboutExcess):
    at: fmpq
    terms: TangentTerms

    def statement(self) -> str:
        value = text_sum(*self.terms.named("p₀", "q₀", "D", "p₀²", "p₀·q₀"))
        return (
            f"For every r, the tangent T to {self.excess.describe()} at p₀ = Φ(−r) has"
            f" T({format_number(self.at)}) = {value}, where q₀ = Φ(−κr),"
            f" {_kappa(self.kappa_squared)} and D = p₀ − {quadrant(self.excess.rho)}(p₀)."
        )

    def latex(self) -> str:
        value = tex_sum(*self.terms.named("p_0", "q_0", "D", "p_0^2", "p_0 q_0"))
        return f"T({tex(self.at)}) = {value}"


@plugin.register
@frozen
class AngularFormula(_Formula):
    rho: fmpq

    def validate(self) -> None:
        require_correlation(self.rho)

    def statement(self) -> str:
        return (
            f"For every r and p₀ = Φ(−r), D = p₀ − {quadrant(self.rho)}(p₀) is 1/(2π) times the"
            f" integral of exp(−r²/(1 + cos s)) over 0 ≤ s ≤ arccos({format_number(self.rho)})."
        )

    def latex(self) -> str:
        return r"D = \frac{1}{2\pi} \int_0^\theta \exp\left(-\frac{r^2}{1+\cos s}\right) ds"


@plugin.register
@frozen
class AngularAverage(_AboutCorrelation):
    def statement(self) -> str:
        return (
            f"The average of 1/(1 + cos s) over 0 ≤ s ≤ θ = arccos({format_number(self.rho)})"
            f" is κ/θ, where {_kappa(self.kappa_squared)}."
        )

    def latex(self) -> str:
        return r"\frac{1}{\theta} \int_0^\theta \frac{ds}{1+\cos s} = \frac{\kappa}{\theta}"
