"""Modes of many conductors."""

from typing import Any

import numpy as np

from ...lines import Multiconductor, maxwell_to_mutual
from ...networks._standing import SPEED_OF_LIGHT
from ..authoring import (
    Complex,
    Design,
    Draft,
    Dragged,
    Explain,
    Function,
    Matrix,
    Real,
    SetOf,
    problem,
)


def _insulated(wires: list[complex], eps_r: float) -> Multiconductor:
    """The wires of the explorers: 0.4 mm of metal in a sleeve 0.6 mm thick."""
    centers = np.array(wires)
    return Multiconductor.from_wires(
        centers.real, centers.imag, 0.4e-3, insulation=0.6e-3, eps_r_insulation=eps_r, harmonics=8
    )


@problem("three-readings", "A matrix from a capacitance meter")
def three_readings(q: Draft) -> None:
    first, second = q.between("first", 40, 90), q.between("second", 30, 80)
    between = q.between("between", 8, 28)
    q.require(abs(first - second) > 4)
    c_first, c_second = (first + between) * 1e-12, (second + between) * 1e-12
    c_both = (first + second) * 1e-12
    q.give(c_first=c_first, c_second=c_second, c_both=c_both)
    q.prompt(r"""
        You have one meter of a cable with two wires inside a grounded shield. A meter reads the
        capacitance to the shield in three ways:

        - from wire 1, with wire 2 joined to the shield: <<c_first:pF>>;
        - from wire 2, with wire 1 joined to the shield: <<c_second:pF>>;
        - from both wires, joined to each other: <<c_both:pF>>.

        Find the Maxwell capacitance matrix $C$.
    """)
    off = (c_both - c_first - c_second) / 2
    maxwell = np.array([[c_first, off], [off, c_second]])
    q.answer(Matrix((2, 2), Real("pF/m")), maxwell)
    q.slip(
        "positive-coupling",
        abs(maxwell),
        "The sizes are right. Raise wire 2 and hold wire 1 at zero: what is the sign of the "
        "charge drawn onto wire 1?",
    )
    q.slip(
        "schematic",
        maxwell_to_mutual(maxwell),
        "These look like the three capacitors of the schematic. The Maxwell matrix is the one "
        "that gives the charges, $Q = CV$.",
    )
    q.slip(
        "counted-once",
        [[c_first, 2 * off], [2 * off, c_second]],
        "The diagonal is right. In how many of the first two readings is the capacitor between "
        "the wires charged?",
    )
    q.slip(
        "ground-only",
        [[c_first + off, off], [off, c_second + off]],
        "The coupling is right, but your diagonal holds only the capacitors to the shield. A "
        "diagonal entry adds up every capacitor on its wire.",
    )
    q.slip(
        "added-again",
        [[c_first - off, off], [off, c_second - off]],
        "The coupling is right. But with the other wire joined to the shield, is the capacitor "
        "between the wires not in the reading already?",
    )
    q.hint("Write each test as a pattern of voltages, such as $V = (1, 0)$, and use $Q = CV$.")
    q.hint("With $V = (1, 1)$ the meter supplies the charge on both wires.")
    q.step(r"$V = (1, 0)$ puts the charge $C_{11}$ on wire 1, so that is the first reading.")
    q.step(r"Likewise the second is $C_{22}$, and the third is $C_{11} + C_{22} + 2C_{12}$.")
    q.step(r"So $C_{12} = C_{21} = <<off:pF/m>>$.")


@problem("wires-in-oil", "Two wires in oil")
def wires_in_oil(q: Draft) -> None:
    h1 = q.between("h1", 5e-3, 9e-3, step=0.5e-3)
    h2 = h1 + q.between("rise", 2e-3, 4e-3, step=0.5e-3)
    across = q.between("across", 2e-3, 4e-3, step=0.5e-3)
    radius, eps_r = q.pick("radius", [0.2e-3, 0.25e-3, 0.3e-3]), q.pick("eps_r", [2.2, 2.4, 2.7])
    q.give(h1=h1, h2=h2, across=across, radius=radius, eps_r=eps_r)
    q.prompt(r"""
        Two bare wires of radius <<radius:mm>> run over the metal floor of a tank of oil with
        $\varepsilon_r = <<eps_r>>$. Their centers are <<h1:mm>> and <<h2:mm>> above the floor,
        and <<across:mm>> apart *horizontally*. From the thin-wire formulas, find the mutual
        inductance `l12` and the entry `c11` of the Maxwell matrix.
    """)
    line = Multiconductor.from_wires([0, across], [h1, h2], radius, eps_r=eps_r)
    inductance, l12, c11 = line.L * 1e9, line.L[0, 1], line.C[0, 0]
    q.answer(Real("nH/m"), l12, part="l12")
    flat_mutual = 1e-7 * np.log(1 + 4 * h1 * h2 / across**2)
    horizontal = "This looks like the horizontal spacing in place of the distance between centers."
    q.slip("horizontal-distance", flat_mutual, horizontal)
    q.slip("two-pi", 2 * l12, r"This is twice too large. Does $L_{12}$ have $2\pi$ or $4\pi$?")
    q.answer(Real("pF/m"), c11, part="c11")
    q.slip(
        "inverted-entry",
        eps_r / SPEED_OF_LIGHT**2 / line.L[0, 0],
        "This looks like $1/L_{11}$, which ignores wire 2. Invert the matrix, not its entries.",
    )
    flat = line.L.copy()
    flat[0, 1] = flat[1, 0] = flat_mutual
    q.slip("horizontal-distance", eps_r / SPEED_OF_LIGHT**2 * np.linalg.inv(flat)[0, 0], horizontal)
    q.slip("in-air", c11 / eps_r, "This would be right in air. Which matrix does the oil change?")
    q.hint(r"Find all of $L$ first. In one medium, $LC$ is $\varepsilon_r/c^2$ times the identity.")
    distance = abs(complex(across, h2 - h1))
    q.step(r"The centers are $d = <<distance:mm>>$ apart, and $L = <<inductance>>$ nH/m.")
    q.step(r"""
        $C = (\varepsilon_r/c^2)L^{-1}$, so
        $C_{11} = \dfrac{\varepsilon_r}{c^2}\dfrac{L_{22}}{L_{11}L_{22} - L_{12}^2} = <<c11:pF/m>>$.
    """)


@problem("unequal-pair", "A pair with no mirror")
def unequal_pair(q: Draft) -> None:
    l11, l22 = q.between("l11", 300, 380, step=10), q.between("l22", 420, 500, step=10)
    l12, c12 = q.between("l12", 110, 150, step=5), -q.between("c12", 8, 16)
    c11, c22 = q.between("c11", 105, 125), q.between("c22", 75, 95)
    l_nano, c_pico = np.array([[l11, l12], [l12, l22]]), np.array([[c11, c12], [c12, c22]])
    L, C, length = l_nano * 1e-9, c_pico * 1e-12, q.between("length", 0.2, 0.6, step=0.05)
    q.give(L=L, C=C, length=length)
    q.prompt(r"""
        A wide trace and a narrow one run side by side for <<length:cm>>, with
        $L = <<l_nano>>$ nH/m and $C = <<c_pico>>$ pF/m. A short pulse is launched on trace 1.
        Find the two `delays` after which pulses reach the far end, and the `ratio` $V_2/V_1$ in
        the pulse that arrives first.
    """)
    modes = Multiconductor(L, C).modes(1e9)
    delays = length / modes.speed
    q.answer(SetOf(Real("ns")), list(delays), part="delays")
    q.slip(
        "uncoupled",
        list(length * np.sqrt(np.diag(L * C))),
        "These look like the delays of each trace taken alone. It is patterns on both traces that "
        "travel. (In numpy, `L * C` multiplies entry by entry; `L @ C` is the matrix product.)",
    )
    q.slip(
        "positive-coupling",
        list(length * np.sqrt(np.linalg.eigvals(L @ abs(C)).real)),
        "This looks like $C_{12}$ without its minus sign.",
    )
    ratio, late = (modes.voltage[1] / modes.voltage[0]).real
    q.answer(Real(rel=0.02), ratio, part="ratio")
    q.slip("slow-mode", late, "This is the other mode. Is a large eigenvalue fast, or slow?")
    q.slip(
        "current-pattern",
        (modes.current[1, 0] / modes.current[0, 0]).real,
        "This looks like an eigenvector of $CL$, which is a pattern of currents. Which product "
        "acts on voltages?",
    )
    q.slip("reciprocal", 1 / ratio)
    q.hint("The traces differ, so even and odd will not do. Which patterns does $LC$ only stretch?")
    q.hint("`np.linalg.eig` returns eigenvectors as columns, and in no particular order.")
    product, values = L @ C * 1e18, 1e18 / modes.speed**2
    q.step(r"$LC = <<product>>$ (ns/m)², with the eigenvalues <<values>>.")
    q.step(r"Each is $1/v^2$, so the delays are <<delays[0]:ns>> and <<delays[1]:ns>>.")
    q.step(r"The smaller is the faster. Its eigenvector is any multiple of $(1, <<ratio>>)$.")


@problem("last-to-arrive", "Send only the slowest")
def last_to_arrive(q: Draft) -> None:
    x = q.between("x", 2.1e-3, 2.5e-3, step=0.05e-3)
    height = q.between("height", 3e-3, 5e-3, step=0.25e-3)
    middle = height + q.between("lift", -1e-3, 1e-3, step=0.25e-3)
    eps_r = q.between("eps_r", 4, 8, step=0.5)
    wires = [complex(-x, height), complex(x, height), complex(0, middle)]
    line = _insulated(wires, eps_r)
    modes = line.modes(1e9)
    patterns = modes.voltage.real / abs(modes.voltage).max(axis=0)
    q.require(abs(patterns[2, 2]) > 0.99)
    q.give(L=line.L, C=line.C)
    q.prompt("""
        Three insulated wires lie as in the explorer; the layout is its own mirror image. Drag the
        three launched voltages until only the **slowest** pulse is left. It must be at least
        0.5 V on some wire, and the other two must each be under 5% of it. You can do it by eye,
        if you first ask which two wires the mirror swaps.
    """)
    q.explorer(
        "line_modes",
        wires=wires,
        eps_r=eps_r,
        launch=[1.0, 0.0, 0.0],
        panels=["wires", "pulse"],
        handles=["launch", "time"],
        controls=[],
        readouts=[],
        explain=False,
    )

    def heights(launch: Any) -> Any:
        return abs(np.linalg.solve(patterns, launch))

    def judge(launch: Any) -> tuple[bool, str]:
        fast, medium, slow = heights(launch)
        remark = q.text(
            "Fastest first, the pulses are <<fast:.2f>>, <<medium:.2f>> and <<slow:.2f>> V high."
        )
        return slow >= 0.499 and max(fast, medium) < 0.05 * slow, remark

    form = Dragged(launch=Matrix(3, Real("V", tol=0.005)))
    slowest = patterns[:, 2]
    q.answer(Design(judge, form=form), slowest)
    q.slip(
        "another-mode",
        [1, -1, 0],
        "That is one mode, but not the slowest. Which pattern packs most field into the sleeves?",
        when=lambda launch: heights(launch)[:2].max() > 0.9 * heights(launch).sum(),
    )
    q.slip(
        "equal-sizes",
        [1, 1, -1],
        "The signs are right. But the middle wire has two neighbors and the others one, so the "
        "sizes need not be equal.",
        when=lambda launch: abs(np.dot(launch, [1, 1, -1])) > 2.95 * max(map(abs, launch)),
    )
    q.slip(
        "wrong-middle",
        [0.4, -1, 0.4],
        "This treats wire 2 as the middle one. Look at the numbers on the wires.",
        when=lambda launch: launch[0] * launch[1] < 0 and abs(launch[0] - launch[2]) < 0.05,
    )
    q.hint("Wire 3 is in the middle, so $(1, -1, 0)$ is a mode. Make $V_1 = V_2$ to be rid of it.")
    q.hint("Put the middle wire at $-1$ V, and raise the outer two together.")
    q.step("Make $V_1 = V_2$. By symmetry, the mode $(1, -1, 0)$ is then gone.")
    q.step("""
        The slowest mode sets neighbors against each other, so that its field is in the sleeves.
        Hold $V_3$ and move the outer pair until the fast pulse vanishes, at $(<<slowest>>)$.
    """)


@problem("three-pulses", "What the third wire hears")
def three_pulses(q: Draft) -> None:
    fast = [1, q.between("a", 0.8, 1.2, step=0.05), q.between("b", 0.7, 1.1, step=0.05)]
    medium = [1, q.between("c", 0.15, 0.4, step=0.05), q.between("d", -1.2, -0.7, step=0.05)]
    slow = [1, q.between("e", -2.0, -1.3, step=0.05), q.between("f", 0.3, 0.7, step=0.05)]
    volts = q.pick("volts", [1.2, 1.8, 2.5, 3.3, 5.0])
    q.give(fast=fast, medium=medium, slow=slow, volts=volts)
    q.prompt(r"""
        The modes of three wires have the voltage patterns $(<<fast>>)$, $(<<medium>>)$ and
        $(<<slow>>)$, fastest first. A short pulse of <<volts:V>> is launched on wire **2**, with
        wires 1 and 3 held at zero. Far down the line, three pulses pass on wire **3**. List their
        heights, with signs, in the order in which they pass.
    """)
    patterns, launch = np.transpose([fast, medium, slow]), np.array([0, volts, 0])
    amounts = np.linalg.solve(patterns, launch)
    heights = patterns[2] * amounts
    q.answer(Matrix(3, Real("V", tol=0.005)), heights)
    q.slip("amounts", amounts, "These are the amounts of the modes. What does each put on wire 3?")
    q.slip(
        "dot-products",
        patterns[2] * (launch @ patterns) / (patterns**2).sum(axis=0),
        "This looks like projecting with dot products, which needs perpendicular patterns. "
        "A test: at the start, your three heights should add up to wire 3's voltage.",
    )
    q.slip(
        "rows-for-columns",
        patterns[:, 2] * np.linalg.solve(patterns.T, launch),
        "This looks like the patterns as rows of the matrix. To be mixed, they must be columns.",
    )
    q.hint("Find the amounts of the three patterns that add up to the launch.")
    q.step("With the patterns as columns, $M_V m = (<<launch>>)$ gives $m = (<<amounts>>)$.")
    q.step("Multiply each by its pattern's third entry: <<heights>>. They add up to zero.")


def _impedance_matrix(L: Any, C: Any) -> Any:
    return Multiconductor(L, C).characteristic_impedance(1e9).real


def _with_root(product: Any, L: Any) -> Any:
    values, patterns = np.linalg.eig(product)
    return patterns @ np.diag(values**-0.5) @ np.linalg.inv(patterns) @ L


@problem("impedance-matrix", "The impedance of a bundle")
def impedance_matrix(q: Draft) -> None:
    q.prompt(r"""
        Write `impedance_matrix(L, C)`. It takes the numpy arrays $L$ (H/m) and $C$ (F/m, Maxwell)
        of three lossless wires, and returns $Z_c$ in ohms: the matrix for which $V = Z_c I$ in
        every forward wave. Use numpy, not `Multiconductor`. It must work for bare wires too.
    """)
    wires = [-2e-3 + 1.5e-3j, 3e-3j, 2.5e-3 + 4e-3j]
    lines = [_insulated(wires, 6), _insulated([-2.2e-3 + 3e-3j, 3e-3j, 2.2e-3 + 3e-3j], 3)]
    lines.append(Multiconductor.from_wires([0, 4e-3, 9e-3], [3e-3, 5e-3, 4e-3], 3e-4, eps_r=2))
    probes = [(line.L.copy(), line.C.copy()) for line in lines]
    q.answer(Function(probes, Matrix((3, 3), Complex(rel=1e-4, tol=1e-3))), _impedance_matrix)
    q.slip(
        "entry-by-entry",
        lambda L, C: np.sqrt(L / abs(C)),
        r"This looks like $\sqrt{L/C}$ taken entry by entry. That formula is for a single mode.",
    )
    q.slip(
        "root-of-entries",
        lambda L, C: np.sqrt(L @ np.linalg.inv(C)),
        "`np.sqrt` takes the root of each entry, which is not the root of a matrix. Split into "
        "modes first: each has a plain number for its speed.",
    )
    q.slip(
        "no-patterns",
        lambda L, C: L / np.sqrt(L[0, 0] * C[0, 0]),
        r"This looks like $vL$ with wire 1's own speed. But each mode has a speed of its own.",
    )
    q.slip(
        "wrong-order",
        lambda L, C: _with_root(C @ L, L),
        "This looks like the eigenvectors of $CL$. Those are the current patterns.",
    )
    q.hint("In one mode $V = vLI$. For a mix, split $LI$ into modes and give each its own $v$.")
    q.hint("$M_V^{-1}$ splits a vector into modes, and $M_V$ puts it together again.")
    q.step(r"$Z_c = M_V\,\mathrm{diag}(v_i)\,M_V^{-1}L$. The modes' order and scale cancel.")
    q.step("""
        In code:

        ```python
        def impedance_matrix(L, C):
            values, patterns = np.linalg.eig(L @ C)
            return (patterns @ np.diag(values**-0.5) @ np.linalg.inv(patterns) @ L).real
        ```
    """)


@problem("potting", "Why potting helps")
def potting(q: Draft) -> None:
    q.prompt(r"""
        A pulse on a ribbon cable over a ground plane arrives in pieces. A technician buries the
        whole cable, right down to the ground plane, in a thick block of the same plastic as its
        sleeves. Now the pulse arrives whole, and later than any piece did before. Explain both
        changes. Are the wires still coupled?
    """)
    q.answer(
        Explain(),
        "Before, each mode had a different share of its field in plastic, and so its own speed. "
        "Now all the field of every pattern is in plastic: LC is a multiple of the identity, every "
        "pattern is a mode, and nothing splits. The common speed is that of the plastic, slower "
        "than any mode that was partly in air. The wires are still coupled: L is unchanged, and "
        "C and Zc still have entries off the diagonal.",
    )
    q.hint("Where is each mode's electric field, before and after?")
    q.step(r"In one medium $LC = (\varepsilon_r/c^2)\,\mathbf{1}$, though neither is diagonal.")
