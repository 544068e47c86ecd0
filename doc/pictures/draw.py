"""Draw the pictures of the manual and the README; `make pictures` runs this."""

import re
from itertools import product
from pathlib import Path

from matplotlib.figure import Figure

from sage_alcove import Alcoves, AlcoveWalks, KoornwinderPolynomials, MacdonaldPolynomials

# isort: split
from sage.plot.plot import list_plot
from sage.rings.rational_field import QQ

W = MacdonaldPolynomials("A2").walks()
pictures = {
    "example-2-1": AlcoveWalks("A1", [1, 0] * 4)("cfcccffc").plot(),
    "example-5-1": MacdonaldPolynomials("A1").walks().PP(3, 3).plot(2),
    "a1-product": MacdonaldPolynomials("A1").walks().PP(2, 2).plot(2),
    "example-5-3": W.E((1, -2)).plot(),
    "b2-product": MacdonaldPolynomials("B2").walks().PP((0, 2), (1, 0)).restrict((0, 2)).plot(),
    "g2-walk": AlcoveWalks("G2", Alcoves("G2").x((0, 1)), coloured=True)("cccbccgccc").plot(),
}
C2 = Alcoves("C2")
pictures["shadow"] = AlcoveWalks(
    "C2", C2.x((2, 2)), positive=True, orientation=[1, 2, 1, 2]
).plot_shadow()
F = KoornwinderPolynomials(8, 1, *map(QQ, ("1/3", "-1/2", "1/5", "-1/2", "1/5"))).ASEP()
weight = {mu: F[mu].evaluate([1] * 8) for mu in product((1, -1), repeat=8)}
density = [sum(w for mu, w in weight.items() if mu[i] > 0) / sum(weight.values()) for i in range(8)]
pictures["density"] = list_plot(
    [*enumerate(density, 1)], True, marker="o", figsize=(4.5, 2.8), axes_labels=["site", "density"]
)
for name, picture in pictures.items():
    picture.save(str(Path(__file__).with_name(f"{name}.png")), dpi=100)

G2 = MacdonaldPolynomials("G2")
figure = Figure(figsize=(3.6, 3.2), layout="constrained")
axes = figure.subplots()
for index in G2.P()[1, 0].branch([2]).dict():
    points = [(a + 1.5 * b, 0.866 * b) for a, b in G2.X()(G2.levi([2]).P()[index]).dict()]
    axes.plot(*zip(*points), "o-", color="#2A5CAA")
    place = index[0] + 1.5 * index[1], 0.866 * index[1]
    axes.annotate(
        f"P[{index[0]},{index[1]}]", place, (0, 7), textcoords="offset points", ha="center"
    )
axes.set(aspect=1, xlim=(-1.5, 1.5), ylim=(-1.2, 1.3))
axes.axis("off")
figure.savefig(Path(__file__).with_name("branching.png"), dpi=110)

results = (Path(__file__).parent.parent / "benchmark_results.txt").read_text()
rows = re.findall(
    r"``A(\d) P\[(\d+).*``; \S+; (\S+);", results.split(".. begin growth.")[1].split(".. end")[0]
)
figure = Figure(figsize=(7, 2.8), layout="constrained")
by_weight = [(int(k), float(time)) for n, k, time in rows if n == "2"]
by_rank = [(int(n), float(time)) for n, k, time in rows if k == "1"]
titles = r"$P_{k\rho}^2$ in $A_2$", r"$P_\rho^2$ in $A_n$"
for axes, points, title, name in zip(
    figure.subplots(1, 2, sharey=True), (by_weight, by_rank), titles, "kn"
):
    axes.semilogy(*zip(*points), "o-")
    axes.set(title=title, xlabel=f"${name}$", xticks=[x for x, _ in points])
    axes.grid(alpha=0.3)
figure.axes[0].set_ylabel("time / U")
figure.savefig(Path(__file__).with_name("growth.png"), dpi=110)
