"""From a matrix to a circuit."""

from typing import Any

import numpy as np

from rfcourse.homework.authoring import Angle, Design, Draft, Explain, Function, Real, problem
from rfcourse.junctions import Circuit, Symmetry, susceptance, synthesize

_FIVE = Symmetry("five-port")
_Z0 = 50
_TRIANGLE = ((1, 2), (2, 3), (1, 3))
_ENTRY = Real(tol=0.005)
_UPSIDE_DOWN = "This looks like $Z_c/Z_0$. $Y_c$ is its reciprocal."
_SIEMENS = "This looks like siemens. Normalize to the ports' 50 Ω."


def _polygon(count: int, skip: int, admittance: float, length_deg: float) -> list[Any]:
    """Lines from each of `count` nodes to the one `skip` places on."""
    return [(n + 1, (n + skip) % count + 1, admittance, length_deg) for n in range(count)]


@problem("line-and-stub", "A line and a stub")
def line_and_stub(q: Draft) -> None:
    z_line, line_deg = q.between("z_line", 25, 110, step=5), q.between("line", 30, 150, step=5)
    z_stub, stub_deg = q.between("z_stub", 25, 110, step=5), q.between("stub", 20, 70, step=5)
    q.give(z_line=z_line, line_deg=line_deg, z_stub=z_stub, stub_deg=stub_deg, z0=_Z0)
    q.prompt(r"""
        A line of <<z_line:ohm>> and <<line_deg:deg>> joins two 50 Ω ports. An *open* stub of
        <<z_stub:ohm>> and <<stub_deg:deg>> hangs on port 1. Find $B_{11}$ and $B_{21}$ in the
        normalized admittance matrix $Y = jB$.
    """)
    y_line, y_stub = _Z0 / z_line, _Z0 / z_stub
    theta, tangent = np.radians(line_deg), np.tan(np.radians(stub_deg))
    own, stub, mutual = -y_line / np.tan(theta), y_stub * tangent, y_line / np.sin(theta)
    q.answer(_ENTRY, own + stub, part="b11")
    q.slip("shorted", own - y_stub / tangent, "This looks like a shorted stub. This one is open.")
    q.slip("stub-only", stub, "The line adds to the diagonal too, unless it is a quarter wave.")
    q.slip("line-only", own, "That is the line's part. The stub hangs on the same port.")

    def diagonal(
        shorted: bool = False,
        stub_only: bool = False,
        line_only: bool = False,
        impedance: bool = False,
        not_normalized: bool = False,
        unit_admittances: bool = False,
        line_sign: bool = False,
        stub_sign: bool = False,
        tan_for_cot: bool = False,
        mutual_part: bool = False,
        degrees_for_radians: bool = False,
    ) -> float:
        y = np.ones(2) if unit_admittances else np.array([y_line, y_stub])
        y = (1 / y if impedance else y) / (_Z0 if not_normalized else 1)
        angles = (line_deg, stub_deg) if degrees_for_radians else np.radians([line_deg, stub_deg])
        line, end = np.tan(angles)
        line = 1 / np.sin(angles[0]) if mutual_part else -(line if tan_for_cot else 1 / line)
        end = -1 / end if shorted else end
        signs = (
            0 if stub_only else -1 if line_sign else 1,
            0 if line_only else -1 if stub_sign else 1,
        )
        return y @ (np.array([line, end]) * signs)

    q.slips(
        diagonal,
        impedance=_UPSIDE_DOWN,
        not_normalized=_SIEMENS,
        unit_admittances="This takes every line as 50 Ω. What is each one's $Y_c$?",
        line_sign="The line's part has the wrong sign. Is a short, shorted line an inductor?",
        stub_sign="The stub's part has the wrong sign. Is a short, open stub a capacitor?",
        tan_for_cot="This has a tangent for the line. For $B_{11}$, is port 2 open or shorted?",
        mutual_part="This puts the line's mutual part on the diagonal. Which part belongs there?",
    )
    q.answer(_ENTRY, mutual, part="b21")
    q.slip("impedance", mutual / y_line**2, _UPSIDE_DOWN)
    q.slip("sign", -mutual, "The sign is off. Both ports' currents count as flowing *in*.")

    def between(
        impedance: bool = False,
        not_normalized: bool = False,
        quarter_wave: bool = False,
        times_sine: bool = False,
        cosine_for_sine: bool = False,
        diagonal_part: bool = False,
        stub_added: bool = False,
        unit_admittance: bool = False,
        degrees_for_radians: bool = False,
    ) -> float:
        y = 1 if unit_admittance else 1 / y_line if impedance else y_line
        angle = line_deg if degrees_for_radians else theta
        trig = 1 if quarter_wave else np.cos(angle) if cosine_for_sine else np.sin(angle)
        b = -y / np.tan(angle) if diagonal_part else y * trig if times_sine else y / trig
        return (b + stub if stub_added else b) / (_Z0 if not_normalized else 1)

    q.slips(
        between,
        not_normalized=_SIEMENS,
        quarter_wave="This is $Y_c$ alone, as for a quarter wave. Where does the length enter?",
        times_sine=r"This multiplies by $\sin\theta$. Should a very short line couple weakly?",
        cosine_for_sine="This has a cosine. How does the voltage vary near a short?",
        diagonal_part="This is the line's diagonal part. Which part joins its two ports?",
        stub_added="This adds the stub. Can a stub on port 1 carry current to port 2?",
        unit_admittance="This takes the line as 50 Ω. What is its $Y_c$?",
    )
    q.hint("Parts that meet at a node add their admittances. Which entries can a stub reach?")
    q.step(r"The line has $Y_c = <<y_line>>$: $-Y_c\cot\theta = <<own>>$ on the diagonal.")
    q.step(
        r"The stub adds $Y_c\tan\theta = <<stub>>$ there. $B_{21}$ is the line's $Y_c/\sin\theta$."
    )


@problem("negative-entry", "A negative entry")
def negative_entry(q: Draft) -> None:
    b21 = q.between("b21", -2.4, -0.7, step=0.01)
    b11 = round(b21 * q.between("part", 0.5, 1.6, step=0.01) * q.pick("sign", [1, -1]), 2)
    q.give(b11=b11, b21=b21, z0=_Z0)
    q.prompt(r"""
        A symmetric three-port has $B_{11} = <<b11>>$ all along its diagonal, and $B_{21} = <<b21>>$
        everywhere else. Build it as a triangle of equal lines, with no stubs, for 50 Ω ports.
        Find their impedance and their shortest length.
    """)
    share = b11 / 2
    admittance = np.sqrt(b21**2 - share**2)
    short_deg = np.degrees(np.arccos(-share / b21))
    q.answer(Real("ohm"), _Z0 / admittance, part="impedance")
    q.slip(
        "admittance", _Z0 * admittance, r"This looks like $Z_0Y_c$. More admittance, fewer ohms."
    )
    q.slip("normalized", 1 / admittance, "This looks like $Z_c/Z_0$. Give it in ohms.")
    q.slip("quarter-wave", _Z0 / abs(b21), "That would do for an odd number of quarter waves only.")

    def impedance(
        admittance: bool = False,
        normalized: bool = False,
        whole_diagonal: bool = False,
        three_shares: bool = False,
        mutual_halved: bool = False,
        squares_added: bool = False,
        no_root: bool = False,
    ) -> float:
        d = b11 if whole_diagonal else b11 / 3 if three_shares else share
        m = b21 / 2 if mutual_halved else b21
        y = abs(m**2 + (d**2 if squares_added else -(d**2))) ** (1 if no_root else 0.5)
        return (y if admittance else 1 / y) * (1 if normalized else _Z0)

    shares = {
        "whole_diagonal": "This gives one line the whole diagonal. How many meet at a port?",
        "three_shares": "This shares the diagonal among three lines. How many meet at one port?",
    }
    q.slips(
        impedance,
        **shares,
        mutual_halved="This halves $B_{21}$ too. How many lines join ports 1 and 2?",
        squares_added=r"This has $m^2 + d^2$. Which combination removes $\theta$?",
        no_root="This uses $Y_c^2$. Is a root missing?",
    )
    reply = r"No line has a negative impedance. What else in $Y_c/\sin\theta$ can be negative?"
    q.slip("sign", -_Z0 / admittance, reply, redraw=False)
    q.answer(Angle(), 360 - short_deg, part="length_deg")

    def length_for(impedance: float) -> float:
        sine = _Z0 / impedance / b21
        return np.degrees(np.arctan2(sine, -np.sign(share / b21) * np.sqrt(1 - sine**2))) % 360

    q.follows(length_for)
    q.follows(lambda impedance: 270 + np.degrees(np.arctan(share * impedance / _Z0)))
    q.slip("short-line", short_deg, r"That gives the conjugate matrix. What sign has $\sin\theta$?")
    q.slip("share-sign", 180 + short_deg, r"Check the sign in $\cos\theta = -d/m$.")

    def length(
        short_line: bool = False,
        share_sign: bool = False,
        whole_diagonal: bool = False,
        three_shares: bool = False,
        arcsine: bool = False,
        radians_for_degrees: bool = False,
    ) -> float:
        d = b11 if whole_diagonal else b11 / 3 if three_shares else share
        angle = (np.arcsin if arcsine else np.arccos)(d / b21 if share_sign else -d / b21)
        angle = angle if short_line else 2 * np.pi - angle
        return angle if radians_for_degrees else np.degrees(angle)

    q.slips(
        length, **shares, arcsine="This looks like an arcsine. Divide $d$ by $m$: what is left?"
    )
    q.slip(
        "quarter-wave", 270, "That length puts nothing on the diagonal. What must?", redraw=False
    )
    q.hint("How many lines meet at each port? Each takes an equal share of the diagonal.")
    q.hint(r"A cosine leaves two angles. The sign of $B_{21}$ picks one.")
    q.step(r"Each line has $m = <<b21>>$ and $d = <<share>>$, so $Y_c = <<admittance>>$.")
    q.step(r"$\cos\theta = -d/m$, and $m < 0$ needs $\theta = 360^\circ - <<short_deg:deg>>$.")


def _circuit_figure(circuit: Circuit) -> Any:
    from rfcourse.explore.authoring import Panel, Scene

    from .._17_junctions.circuit import circuit_marks

    marks = circuit_marks("five-port", circuit)
    return Scene([Panel("circuit", marks, -1.45 - 1.2j, 3.5 + 1.35j, aspect=2.6)])


def _read_the_board(q: Draft) -> dict[str, list[int]]:
    """Ask about a drawn five-port, and return what the figure shows."""
    z_near, near_deg = q.between("z_near", 35, 70, step=5), q.between("near", 30, 75, step=5)
    z_far, far_deg = q.between("z_far", 80, 140, step=5), q.between("far", 200, 320, step=5)
    y_near, y_far = _Z0 / z_near, _Z0 / z_far
    circuit = Circuit(_polygon(5, 1, y_near, near_deg) + _polygon(5, 2, y_far, far_deg), 5)
    q.require(abs(_FIVE.eigenvalues(circuit.s()) + 1).min() > 0.05)
    q.prompt(r"""
        The figure shows a five-port for 50 Ω ports, with lengths at $f_0$. Lines that cross do not
        touch. Find the normalized $B_{11}$, and the angle of $s_1$, the reflection when all five
        ports are driven in phase.
    """)
    q.figure(
        lambda: _circuit_figure(circuit),
        q.text("""
            A pentagon of <<z_near:ohm>>, <<near_deg:deg>> lines, whose diagonals are
            <<z_far:ohm>>, <<far_deg:deg>> lines
        """),
    )
    b = susceptance(circuit.s())
    b11, b21, b31 = b[:3, 0]
    total = b[0].sum()
    q.answer(Real(tol=0.01), b11, part="b11")
    q.slip("one-of-each", b11 / 2, "Count the lines that end on port 1.")
    q.slip("ring-only", -2 * y_near / np.tan(np.radians(near_deg)), "The diagonals add to it too.")

    def diagonal(
        one_of_each: bool = False,
        ring_only: bool = False,
        diagonals_only: bool = False,
        five_of_each: bool = False,
        impedance: bool = False,
        not_normalized: bool = False,
        tan_for_cot: bool = False,
        short_diagonals: bool = False,
        row_sum: bool = False,
        degrees_for_radians: bool = False,
    ) -> float:
        y = np.array([y_near, y_far]) ** (-1 if impedance else 1) / (_Z0 if not_normalized else 1)
        lengths = np.array([near_deg, 360 - far_deg if short_diagonals else far_deg])
        theta = lengths if degrees_for_radians else np.radians(lengths)
        parts = -(np.tan(theta) ** (1 if tan_for_cot else -1))
        parts = parts + 1 / np.sin(theta) if row_sum else parts
        each = 1 if one_of_each else 5 if five_of_each else 2
        return y * parts @ [0 if diagonals_only else each, 0 if ring_only else each]

    q.slips(
        diagonal,
        diagonals_only="This has only the diagonals. What do the pentagon's sides add?",
        five_of_each="This counts all ten lines. How many of them end on port 1?",
        impedance=_UPSIDE_DOWN,
        not_normalized=_SIEMENS,
        tan_for_cot="This has tangents. For $B_{11}$, are the other ports open or shorted?",
        short_diagonals=r"The diagonals' part has the wrong sign. What is $\cot\theta$ there?",
        row_sum="This adds the mutual parts too. Which entries do they belong to?",
    )
    angle = -2 * np.degrees(np.arctan(total))
    q.answer(Angle(), angle, part="s1_deg")
    q.follows(lambda b11: -2 * np.degrees(np.arctan(b11 + 2 * b21 + 2 * b31)))
    q.slip("conjugate", -angle, r"Check the sign: $s = (1 - y)/(1 + y)$.")
    q.slip(
        "diagonal-only",
        -2 * np.degrees(np.arctan(b11)),
        r"$B_{11}$ alone holds with the other ports shorted. Here they are driven.",
    )

    def reflection(
        conjugate: bool = False,
        diagonal_only: bool = False,
        one_of_each: bool = False,
        near_only: bool = False,
        no_diagonal: bool = False,
        mutual_sign: bool = False,
        averaged: bool = False,
        half_angle: bool = False,
        y_for_z: bool = False,
        two_lines: bool = False,
        ring_only: bool = False,
        impedance: bool = False,
    ) -> float:
        y = np.array([y_near, y_far]) ** (-1 if impedance else 1) * [1, 0 if ring_only else 1]
        y, theta = y * (1 if two_lines else 2), np.radians([near_deg, far_deg])
        near, far = y / np.sin(theta) / (2 if one_of_each else 1)
        mutual = 0 if diagonal_only else near if near_only else near + far
        row = (0 if no_diagonal else -sum(y / np.tan(theta))) + (-mutual if mutual_sign else mutual)
        found = np.degrees(np.arctan(row / 5 if averaged else row)) * (1 if half_angle else 2)
        return (found if conjugate else -found) + (180 if y_for_z else 0)

    q.slips(
        reflection,
        one_of_each="This adds $B_{21}$ and $B_{31}$ once each. How many entries has a row?",
        near_only="This leaves out $B_{31}$. Do the diagonals carry no current?",
        no_diagonal="This leaves $B_{11}$ out of the row. Is port 1 not driven too?",
        mutual_sign="The mutual entries have the wrong sign. Every port's current flows *in*.",
        averaged="The currents into a port add. There is nothing to average.",
        half_angle="This is the angle of $1 - y$ alone. What does dividing by $1 + y$ do?",
        y_for_z="This looks like $(y - 1)/(y + 1)$. Is that the map for an admittance?",
        two_lines="This counts one line of each kind throughout. How many end on port 1?",
        ring_only="This has only the pentagon's sides. Do the diagonals carry no current?",
        impedance=_UPSIDE_DOWN,
    )
    q.hint("With equal voltages at all ports, the current into port 1 is the sum of a row of $Y$.")
    q.step(r"Two lines of each kind: $B_{11} = <<b11>>$, $B_{21} = <<b21>>$, $B_{31} = <<b31>>$.")
    q.step(r"Each port sees $y = j(B_{11} + 2B_{21} + 2B_{31})$, and the bracket is $<<total>>$.")
    q.step(r"$s_1 = (1 - y)/(1 + y)$.")
    return {"impedances": [z_near, z_far], "lengths_deg": [near_deg, far_deg]}


@problem("read-the-board", "Read the board", version=2)
def read_the_board(q: Draft) -> None:
    _read_the_board(q)
    q.give(z0=_Z0)


@problem("read-the-board", "Read the board")
def read_the_board_1(q: Draft) -> None:
    q.give(**_read_the_board(q))


def _ring_reflection(count: int, admittance: float, length_deg: float) -> complex:
    return complex(Circuit(_polygon(count, 1, admittance, length_deg), count).s()[0, 0])


@problem("any-ring", "Analyze any ring")
def any_ring(q: Draft) -> None:
    q.prompt(r"""
        Write `ring_reflection(count, admittance, length_deg)`, which returns $S_{11}$ of a ring of
        `count` equal lines with a port at every joint. `admittance` is normalized, `count` is at
        least 3, and the length is never a multiple of $180^\circ$. Use numpy alone.
    """)
    probes = [(3, 1.0, 60), (4, 0.7, 100), (5, 1.118, 68), (7, 1.5, 250)]
    q.answer(Function(probes), _ring_reflection)
    q.slip(
        "conjugate",
        lambda *ring: _ring_reflection(*ring).conjugate(),
        r"This is the conjugate. Check the signs of $-jY_c\cot\theta$ and $+jY_c/\sin\theta$.",
    )
    q.slip(
        "not-closed",
        lambda count, y, deg: Circuit(_polygon(count, 1, y, deg)[:-1], count).s()[0, 0],
        "This looks like a chain. One more line joins the last port to the first.",
    )
    q.slip("sign", lambda *ring: -_ring_reflection(*ring), r"Check the order in $I - Y$.")

    def analyzed(
        one_share: bool = False,
        one_neighbor: bool = False,
        mutual_sign: bool = False,
        distinct_only: bool = False,
        doubles_dropped: bool = False,
        diagonal_sign: bool = False,
        impedance: bool = False,
        no_j: bool = False,
        in_phase: bool = False,
        diagonal_only: bool = False,
        degrees_for_radians: bool = False,
    ) -> Any:
        def attempt(count: int, admittance: float, length_deg: float) -> complex:
            theta = length_deg if degrees_for_radians else np.radians(length_deg)
            steps = np.zeros(1) if in_phase else 2 * np.pi * np.arange(count) / count
            steps = steps[: count // 2 + 1] if distinct_only or doubles_dropped else steps
            mutual = (0 if diagonal_only else 1 if one_neighbor else 2) * np.cos(steps)
            own = (1 if one_share else 2) * np.cos(theta) * (1 if diagonal_sign else -1)
            b = (own - mutual if mutual_sign else own + mutual) / np.sin(theta)
            y = b * (1 / admittance if impedance else admittance) * (1 if no_j else 1j)
            return np.sum((1 - y) / (1 + y)) / (count if doubles_dropped else len(y))

        return attempt

    q.slips(
        analyzed,
        one_share="Each diagonal entry has one line's part. How many lines meet at a port?",
        one_neighbor="Each drive has one neighbor's mutual part. How many neighbors has a port?",
        mutual_sign="The mutual entries have the wrong sign. Every port's current flows *in*.",
        distinct_only="This averages only the distinct eigenvalues. How many drives see each?",
        doubles_dropped="This adds each distinct eigenvalue once. How many drives see each?",
        diagonal_sign=r"The diagonal has the wrong sign. Is a short, shorted line an inductor?",
        impedance="This treats `admittance` as an impedance.",
        no_j="This puts $B$ where $Y = jB$ belongs.",
        in_phase="This is the reflection with all ports driven in phase. And with one driven?",
        diagonal_only="This maps $Y_{11}$ alone. Does `/` divide matrices, or only their entries?",
    )
    q.hint("Start from a matrix of zeros, and let each line add its four entries.")
    q.hint("Or use the symmetric drives: $S_{11}$ is the average of their reflections.")
    q.step(r"""
        ```python
        def ring_reflection(count, admittance, length_deg):
            theta, steps = np.radians(length_deg), 2 * np.pi * np.arange(count) / count
            y = 2j * admittance * (np.cos(steps) - np.cos(theta)) / np.sin(theta)
            return np.mean((1 - y) / (1 + y))
        ```
    """)


@problem("fixed-length", "The layout is already drawn")
def fixed_length(q: Draft) -> None:
    s1_deg, s2_deg = q.between("s1_deg", -140, -40, step=2), q.between("s2_deg", 20, 130, step=2)
    line_deg = q.pick("line_deg", [50, 55, 60, 65, 70, 110, 115, 120, 125, 130])
    in_phase, rotating = -np.tan(np.radians([s1_deg, s2_deg]) / 2)
    b11, b21 = (in_phase + 2 * rotating) / 3, (in_phase - rotating) / 3
    theta = np.radians(line_deg)
    admittance = b21 * np.sin(theta)
    rest = b11 + 2 * b21 * np.cos(theta)
    q.require(0.35 < admittance < 2 and abs(rest) < 2)
    q.give(s1_deg=s1_deg, s2_deg=s2_deg, line_deg=line_deg, z0=_Z0)
    q.prompt(r"""
        A symmetric three-port must reflect $1\angle <<s1_deg:deg>>$ when driven in phase, and
        $1\angle <<s2_deg:deg>>$ when driven in steps of $120^\circ$, each to within $1^\circ$.
        Its 50 Ω ports are joined by a triangle of lines whose length is fixed at <<line_deg:deg>>.
        Each port also has a shorted 50 Ω stub across it. Choose the lines' impedance `z_line` and
        the stubs' length `stub_deg`.
    """)

    def judge(design: Any) -> tuple[bool, str]:
        if design.z_line <= 0:
            return False, "The impedance must be above zero."
        if design.stub_deg <= 0:
            return False, "The length must be above zero. A stub repeats itself every 180°."
        stubs = [(port, 0, 1, design.stub_deg) for port in (1, 2, 3)]
        s11, s21, _ = Circuit(_polygon(3, 1, _Z0 / design.z_line, line_deg) + stubs, 3).s()[0]
        angles = np.angle([s11 + 2 * s21, s11 - s21], deg=True)
        first, second = angles
        remark = q.text("Its two reflections are at <<first:.1f deg>> and <<second:.1f deg>>.")
        passed = abs(angles - [s1_deg, s2_deg]).max() <= 1
        if not passed and abs(design.z_line / z_line - 1) < 0.005:
            remark += " The lines are right, so look at the stubs."
        return passed, remark

    def stub_for(susceptance: float) -> float:
        return float(90 + np.degrees(np.arctan(susceptance)))

    form = {"z_line": Real("ohm", figures=4), "stub_deg": Real("deg", figures=4)}
    z_line = _Z0 / admittance
    q.answer(Design(judge, form=form), {"z_line": z_line, "stub_deg": stub_for(rest)})
    q.slip(
        "whole-diagonal",
        {"z_line": z_line, "stub_deg": stub_for(b11)},
        "The stub has the whole diagonal here, but the two lines already supply some of it.",
    )
    q.slip(
        "one-line",
        {"z_line": z_line, "stub_deg": stub_for((b11 + rest) / 2)},
        "This allows for one line's share of the diagonal. How many lines meet at a port?",
    )
    q.slip(
        "open-stub",
        {"z_line": z_line, "stub_deg": (stub_for(rest) + 90) % 180},
        "That length suits an open stub. These are shorted.",
    )

    def design(
        whole_diagonal: bool = False,
        one_line: bool = False,
        open_stub: bool = False,
        share_sign: bool = False,
        stub_sign: bool = False,
        quarter_wave: bool = False,
        over_sine: bool = False,
        admittance: bool = False,
        not_averaged: bool = False,
        counted_once: bool = False,
        whole_angle: bool = False,
        conjugate: bool = False,
    ) -> dict[str, float]:
        angles = np.radians([s1_deg, s2_deg]) / (1 if whole_angle else 2)
        one, two = np.tan(angles if conjugate else -angles)
        drives = 1 if not_averaged else 2 if counted_once else 3
        own, mutual = (one + (two if counted_once else 2 * two)) / drives, (one - two) / drives
        y = mutual * np.sin(theta) ** (0 if quarter_wave else -1 if over_sine else 1)
        lines = (0 if whole_diagonal else 1 if one_line else 2) * y / np.tan(theta)
        left = own - lines if share_sign else own + lines
        stub = stub_for(-left if stub_sign else left) + (90 if open_stub else 0)
        return {"z_line": _Z0 * y if admittance else _Z0 / y, "stub_deg": stub % 180}

    q.slips(
        design,
        share_sign="This adds the lines' share to the diagonal. What is left for the stub?",
        stub_sign="This stub has the opposite susceptance. What sign has a short, shorted one?",
        quarter_wave="This has $Y_c = B_{21}$, as for a quarter wave. How long are these lines?",
        over_sine=r"This divides $B_{21}$ by $\sin\theta$. Solve $m = Y_c/\sin\theta$ again.",
        admittance="The impedance looks like $Z_0Y_c$. More admittance, fewer ohms.",
        not_averaged="This sums the drives' susceptances. Is an entry their sum, or their average?",
        counted_once="This averages two drives. How many are there, and how many see $s_2$?",
        whole_angle=r"This has $\tan\psi$. Put $s = e^{j\psi}$ into $y = (1 - s)/(1 + s)$.",
        conjugate=r"Every susceptance has the wrong sign. What is $(1 - s)/(1 + s)$ for $s = j$?",
    )
    q.hint(r"An eigenvalue at the angle $\psi$ has $y = -j\tan(\psi/2)$. Average these to get $Y$.")
    q.hint(r"$B_{21}$ fixes the lines. The stub supplies what they leave of $B_{11}$.")
    q.step(r"The drives see susceptances $<<in_phase>>$ and $<<rotating>>$, the second one twice.")
    q.step(
        r"So $B_{11} = <<b11>>$, $B_{21} = <<b21>>$ and $Y_c = B_{21}\sin\theta = <<admittance>>$."
    )
    q.step(r"The stub needs $-\cot\theta_\text{stub} = B_{11} + 2Y_c\cot\theta = <<rest>>$.")


@problem("unequal-prism", "A prism to order", points=2)
def unequal_prism(q: Draft) -> None:
    fraction = q.between("fraction", 0.4, 0.9, step=0.001)
    q.give(fraction=fraction, z0=_Z0)
    q.prompt(r"""
        Design a six-port coupler that sends the fraction <<fraction>> of port 1's power to port 4,
        to within 0.005, with $|S_{11}|$ and $|S_{21}|$ under 0.02. It must be a prism for 50 Ω
        ports, with no stubs, and no line over $180^\circ$. Give the impedance and length of the six
        triangle edges, and of the three rungs. Ports 1 to 3 are one triangle, and a rung joins
        port 1 to port 4.
    """)

    def judge(design: Any) -> tuple[bool, str]:
        lengths = (design.edge_deg, design.rung_deg)
        if min(design.z_edge, design.z_rung, *lengths) <= 0:
            return False, "Impedances and lengths must be above zero."
        if max(lengths) > 180:
            return False, "No line may be over 180°, so no mutual entry of $B$ may be negative."
        edge, rung = (_Z0 / design.z_edge, design.edge_deg), (_Z0 / design.z_rung, design.rung_deg)
        lines = [(i + up, k + up, *edge) for i, k in _TRIANGLE for up in (0, 3)]
        sizes = abs(Circuit(lines + [(k, k + 3, *rung) for k in (1, 2, 3)], 6).s()[0])
        s11, s21, direct = sizes[0], sizes[1], sizes[3] ** 2
        remark = q.text(r"""
            It has $|S_{11}| = <<s11:.3f>>$ and $|S_{21}| = <<s21:.3f>>$, and port 4 gets
            <<direct:.3f>> of the power.
        """)
        isolated, split = max(s11, s21) < 0.02, abs(direct - fraction) <= 0.005
        if isolated and not split:
            remark += " It is a coupler, so only the angle between $s_1$ and $s_3$ is amiss."
            if abs(direct - fraction**2) < 0.005:
                remark += " Did you take the fraction as $|S_{41}|$? It is a power."
        return isolated and split, remark

    def prism(half_deg: float) -> dict[str, float]:
        s1, s3 = np.exp(1j * np.radians([-90 - half_deg, -90 + half_deg]))
        lines = synthesize(Symmetry("coupler").s([s1, -s1, s3, -s3])).lines
        edge, rung = lines[0], lines[2]
        return {
            "z_edge": edge.impedance(),
            "edge_deg": edge.length_deg,
            "z_rung": rung.impedance(),
            "rung_deg": rung.length_deg,
        }

    across = np.sqrt((1 - fraction) / 2)
    half_deg = np.degrees(np.arcsin(1.5 * across))
    ohms, degrees = Real("ohm", figures=4), Real("deg", figures=4)
    form = {"z_edge": ohms, "edge_deg": degrees, "z_rung": ohms, "rung_deg": degrees}
    right = prism(half_deg)
    q.answer(Design(judge, form=form), right)
    q.slip("equal-split", prism(60), "That is the equal-split prism. Move the eigenvalues first.")
    q.slip(
        "long-lines",
        right | {key: 360 - right[key] for key in ("edge_deg", "rung_deg")},
        "These are long lines. Would the conjugate matrix do as well?",
    )

    def design(
        fraction_as_amplitude: bool = False,
        fraction_for_the_rest: bool = False,
        one_port: bool = False,
        whole_angle: bool = False,
        two_shares: bool = False,
        share_sign: bool = False,
        admittance: bool = False,
        swapped: bool = False,
        quarter_waves: bool = False,
    ) -> dict[str, float]:
        power = fraction**2 if fraction_as_amplitude else fraction
        rest = (power if fraction_for_the_rest else 1 - power) / (1 if one_port else 2)
        h = np.arcsin(1.5 * np.sqrt(rest)) * (2 if whole_angle else 1)
        d = 0 if quarter_waves else -np.tan(h) / 3 / (2 if two_shares else 3)
        m = np.array([2 * np.tan(h) / 3, 1 / np.cos(h)])[:: -1 if swapped else 1]
        z = _Z0 * np.sqrt(m**2 - d**2) ** (1 if admittance else -1)
        theta = np.degrees(np.arccos(d / m if share_sign else -d / m))
        return dict(zip(form, (z[0], theta[0], z[1], theta[1]), strict=True))

    q.slips(
        design,
        fraction_as_amplitude="This takes the fraction as $|S_{41}|$. Is it not a power?",
        fraction_for_the_rest="This sends the fraction to ports 5 and 6. Which port should get it?",
        one_port="This gives port 5 all that is left. What about port 6?",
        whole_angle="The eigenvalues are twice too far apart. How long is a chord of that angle?",
        two_shares="Each line has half the diagonal here. How many lines meet at a port?",
        share_sign=r"The lengths are supplements. Check the sign in $\cos\theta = -d/m$.",
        admittance="The impedances look like $Z_0Y_c$. More admittance, fewer ohms.",
        swapped="Edges and rungs look swapped. Which of them joins port 1 to port 4?",
        quarter_waves="Quarter waves put nothing on the diagonal, and there are no stubs to do it.",
    )
    q.hint(r"With $s_2 = -s_1$ and $s_4 = -s_3$, $S_{51} = (s_1 - s_3)/3$. How far apart are they?")
    q.hint(r"""
        A prism has no line from 1 to 5. Turn the eigenvalues together until $B_{51} = 0$, checking
        with `junctions.susceptance`. In the lesson's prism, which angle lay midway between $s_1$
        and $s_3$?
    """)
    q.step(
        r"Put $s_1$ and $s_3$ an angle $2h$ apart. Then $|S_{51}| = \tfrac23\sin h = <<across>>$."
    )
    q.step(r"$B_{51} = 0$ with them at $-90^\circ \mp h$, where $h = <<half_deg:deg>>$.")
    q.step(r"Then $B_{11} = -\tfrac13\tan h$, $B_{21} = \tfrac23\tan h$ and $B_{41} = 1/\cos h$.")
    q.step("Give each of the three lines at a port a third of the diagonal.")


@problem("longer-lines", "The lines will not reach")
def longer_lines(q: Draft) -> None:
    q.prompt(r"""
        At 40 GHz the ring's $75.5^\circ$ lines are too short to fit between the connectors. One
        colleague suggests $284.5^\circ$, and another $435.5^\circ$. Explain what each choice does
        to $S$ at $f_0$, to a six-port's q-points, and to the bandwidth.
    """)
    q.answer(
        Explain(),
        "284.5° keeps cos θ and reverses sin θ, so Y changes sign and S becomes its conjugate: the "
        "ring is still matched, but its q-points mirror in the real axis. 435.5° adds a whole "
        "wavelength, and changes nothing at f0. Both narrow the band, roughly in proportion to the "
        "length, because the same change of frequency moves θ by more degrees.",
    )
    q.hint(r"What happens to $\cot\theta$ and $1/\sin\theta$ in each case?")
    q.step(r"$360^\circ - \theta$ changes the sign of both; $360^\circ + \theta$ of neither.")
