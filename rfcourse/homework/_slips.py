"""The usual slips, and what a teacher says to each."""

USUAL_SLIPS = {
    "degrees-for-radians": "This looks like degrees where radians belong. Python's `sin`, `tan` "
    "and `exp` all take radians.",
    "radians-for-degrees": "This looks like an angle in radians. The question asks for degrees.",
    "10-log": r"This looks like $10\log_{10}$ of an amplitude ratio. Power goes as amplitude "
    "squared: what does that do to the factor in front?",
    "20-log": r"This looks like $20\log_{10}$ of a power ratio. The 20 is for amplitudes, and "
    "already includes the squaring.",
    "natural-log": "This looks like the natural logarithm. Decibels use base 10: `np.log10`, "
    "not `np.log`.",
    "loss-sign": "This looks like the right size with the wrong sign. A loss is quoted as a "
    "positive number of decibels when less comes out than went in.",
    "sign": "This looks like the right size with the wrong sign. Check the order of each "
    "subtraction.",
    "conjugate": "This looks like the complex conjugate of the answer. Follow the sign of each "
    r"$j$: with $e^{+j\omega t}$, an inductor is $+jX$ and a delay is a negative phase.",
    "y-for-z": "This looks like admittance and impedance changing places, which is half a turn "
    "of the chart. Which of the two do you have, and which does the formula want?",
    "not-normalized": "This looks like an impedance in ohms where a normalized one belongs. "
    "Divide by $Z_0$ first.",
    "still-normalized": "This looks like the normalized value. Bring $Z_0$ back in to give it "
    "its unit.",
    "wrong-way": "This looks like the right amount of turning in the wrong direction. Moving "
    "toward the source delays the reflection: which way round the chart is that?",
    "one-way": r"This looks like $\beta\ell$ in place of $2\beta\ell$. The reflected wave "
    "travels the line twice, there and back.",
    "free-space-wavelength": "This looks like the wavelength in free space. Waves are slower in "
    r"the dielectric, so the wavelength is shorter by $\sqrt{\varepsilon_r}$.",
    "f-for-omega": r"This looks like $f$ where $\omega = 2\pi f$ belongs.",
    "amplitude-for-power": "This looks like a ratio of amplitudes. Power goes as its square.",
    "power-for-amplitude": "This looks like a ratio of powers. The amplitude is its square root.",
    "peak-for-rms": "This looks like a factor of two between peak and rms values. Which kind of "
    "amplitude does the question give?",
    "reciprocal": "This looks like the reciprocal of the answer. Is a ratio upside down?",
    "transposed": "This looks like the transpose. The first index is where the wave comes out, "
    "and the second is where it goes in.",
    "wrong-order": "This looks like the right steps in the wrong order. Which one acts first?",
    "even-odd-swapped": "This looks like the even and odd modes changing places. In the even "
    "mode both lines are at the same voltage.",
}
