"""The plugin, and the pen-and-paper mathematics that its rules rest on."""

from proofkit import Plugin

plugin = Plugin("gaussian")

PAPER = "García-Soriano and Miyauchi, Hermite Brings a Laptop"

QUADRANT_DERIVATIVE = plugin.fact(
    "quadrant-derivative",
    """For 0 < ρ < 1 and ρ-correlated standard Gaussians U and V, put Λ_ρ(Φ(z)) = Pr[U ≤ z, V ≤ z].
    With Λ_ρ(0) = 0 and Λ_ρ(1) = 1 it is continuous on [0, 1], and the derivative of Λ_ρ(Φ(z)) in z
    is 2·φ(z)·Pr[V ≤ z | U = z] = 2·φ(z)·Φ((z − ρz)/√(1 − ρ²)).""",
    source=f"the conditional law of V given U; {PAPER}, the proof of Lemma 5.5",
)
ANGULAR_LIMIT = plugin.fact(
    "angular-limit",
    """For 0 < ρ < 1 and θ = arccos ρ, the integral of exp(−r²/(1 + cos s)) over 0 ≤ s ≤ θ may be
    differentiated in r under the integral sign. As r → ∞ it tends to 0, and so does
    Φ(−r) − Λ_ρ(Φ(−r)).""",
    source=f"dominated convergence; {PAPER}, the proof of Lemma 5.5",
)
JENSEN = plugin.fact(
    "jensen",
    """If f is continuous on [0, θ], θ > 0, with average m, then the average of exp(f) there is at
    least exp(m).""",
    source="Jensen's inequality",
)
TANGENT_AND_CHORDS = plugin.fact(
    "tangent-and-chords",
    """Let H be continuous on [0, 1] and twice differentiable inside, with H″(Φ(z)) a nondecreasing
    function of |z|. Let T be its tangent at a point p₀ with H″(p₀) ≤ 0. If none of T(0), T(1), H(0)
    and H(1) is positive, then H ≤ 0 on [0, 1]: H is concave, and so below T, on an interval around
    p₀, and convex, and so below a chord, on each side of that interval.""",
    source=f"{PAPER}, the proof of Lemma 5.5",
)
BORELL = plugin.fact(
    "borell",
    """For d ≥ 1, 0 < ρ < 1, ρ-correlated standard Gaussian vectors X and Y in ℝ^d, and a measurable
    set A of Gaussian measure p, Pr[X ∈ A, Y ∈ A] ≤ Λ_ρ(p).""",
    source=f"Borell (1985), as stated in {PAPER}, Theorem 5.4",
)
DISCRETISATION = plugin.fact(
    "discretisation",
    """Let 0 < ρ < 1 and 0 ≤ w ≤ 1. Put positive weight w on ρ-correlated pairs of standard Gaussian
    vectors and negative weight 1 − w on independent pairs, and suppose that in every dimension
    every finite measurable partition has agreement at most s. Then for every k ≥ 2 and ε > 0 some
    finite MaxAgree instance of total weight 1, whose pairs may carry both signs, has OPT ≤ s + ε,
    and a value of at least w·s⁺(ρ) + (1 − w)·s⁻(0) − ε in SDP(−1/(k − 1)) with the bound on inner
    products imposed only on pairs of nonzero weight. Here s⁺ and s⁻ are that SDP's payoffs.""",
    source=f"{PAPER}, the proof of Lemma 5.6",
)
SYMMETRISATION = plugin.fact(
    "label-symmetry",
    """The canonical SDP of MaxAgree[k], k ≥ 2, gives each node i orthogonal vectors u_{i,1}, …,
    u_{i,k} that sum to a common unit vector; on each pair that has a local distribution, that
    distribution is ⟨u_{i,a}, u_{j,b}⟩ ≥ 0. It has an optimal solution in which ⟨u_{i,a}, u_{j,b}⟩
    depends on the labels only through whether a = b.""",
    source=f"a direct sum over all permutations of the labels; {PAPER}, Section 5.2",
)
RAGHAVENDRA = plugin.fact(
    "raghavendra",
    """Assume the Unique Games Conjecture, and let k ≥ 2. Suppose that some MaxAgree[k] instance of
    total weight 1 has optimum at most s, and value at least c in the canonical SDP with local
    distributions on its pairs of nonzero weight. Then for 0 < η < (c − s)/2 it is NP-hard to tell
    instances of total weight 1 with optimum at least c − η from those with optimum at most s + η.
    In all these instances a pair may carry both signs.""",
    source=f"Raghavendra (2008), as stated in {PAPER}, Section 5.3",
)
RAGHAVENDRA_STEURER = plugin.fact(
    "raghavendra-steurer",
    """Let k ≥ 2. Suppose that some MaxAgree[k] instance of total weight 1 has optimum at most s,
    and value at least c in the canonical SDP with local distributions on its pairs of nonzero
    weight. Then for every η > 0 some instance of total weight 1 has optimum at most s + η, and
    value at least c − η in the canonical SDP with local distributions on all pairs. In both
    instances a pair may carry both signs.""",
    source=f"Raghavendra and Steurer (2009), Theorem 1.3, as used in {PAPER}, Theorem 5.7",
)
