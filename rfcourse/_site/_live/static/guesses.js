// Judges the usual forms of a typed number as homework/_quiz.py does, and leaves it all others.
// The arithmetic is in the parser's order, so that both agree even at the edge of a tolerance.

const DECIMAL = String.raw`(?:\d+(?:[.,]\d+)?|\.\d+)`;
const POWER = String.raw`[eE]| ?[*x] ?10\^`;
const NUMBER = String.raw`${DECIMAL}(?:(?:${POWER})[+-]?\d{1,2})?`;
const SIGN = "([+-]?) ?";
const OVER = `(?: ?/ ?(${DECIMAL}))?`;
const ENDING = String.raw` ?([^\d\s]*)`;
const IMAGINARY = String.raw`(?:[ij](?: ?\*? ?(${NUMBER}))?|(${NUMBER}) ?\*? ?[ij])`;
/** A margin, as a part of a value, far wider than two machines' sines and roots differ. */
const DOUBT = 1e-12;

/** NaN if a comma in it could group thousands. @param {string} text */
function number(text = "1") {
  const [digits, exponent = "0"] = text.split(new RegExp(POWER));
  if (/^[1-9]\d{0,2},\d{3}$/.test(digits)) return Number.NaN;
  return Number(digits.replace(",", ".")) * Number(`1e${exponent}`);
}

/** @param {string} sign @param {string} [text] */
const signed = (sign, text) => (sign === "-" ? -number(text) : number(text));

/** @param {number} re @param {number} im @param {string} ending @returns {Reading} */
const reading = (re, im, ending = "", exact = true) => ({ re, im, ending, exact });

/** @type {[string, (parts: string[], table: QuizTable) => Reading | undefined][]} */
const FORMS = [
  [
    `${SIGN}(${NUMBER})${OVER}${ENDING}`,
    ([sign, above, below, ending]) => reading(signed(sign, above) / number(below), 0, ending),
  ],
  [
    `(?:${SIGN}(${NUMBER}) ?(?=[+-]))?${SIGN}${IMAGINARY}(?:(?: |(?=Ω))([^\\d\\s]+))?`,
    ([sign, re = "0", imaginarySign, after, before, ending]) =>
      reading(signed(sign, re), signed(imaginarySign, after ?? before), ending),
  ],
  [
    String.raw`([+-]?)(\d+)? ?(?:λ|lambda) ?/ ?(\d+)`,
    ([sign, above, below]) => reading(signed(sign, above) / number(below), 0, "λ"),
  ],
  [
    String.raw`${SIGN}(?:(${DECIMAL}) ?\*? ?)?(?:π|pi)${OVER}( rad)?`,
    ([sign, above, below, radians], { pi }) => {
      const multiple = signed(sign, above) / number(below);
      if (radians) return reading(multiple * Math.PI, 0, "rad", false);
      return pi === null ? undefined : reading(multiple * pi, 0, "", false);
    },
  ],
  [
    String.raw`(${DECIMAL}) ?[∠<@] ?${SIGN}(\d{1,3}(?:\.\d+)?) ?(?:°|deg|degrees)(?: ([^\d\s]+))?`,
    ([size, sign, degrees, ending], { polar }) => {
      if (!polar) return;
      const [radius, angle] = [number(size), signed(sign, degrees) * (Math.PI / 180)];
      return reading(radius * Math.cos(angle), radius * Math.sin(angle), ending, false);
    },
  ],
];

/** Five figures, as _format.py writes them. @param {number} x */
function figures(x) {
  // Python rounds an exact half to the even digit, and JavaScript rounds it up.
  const tie = x.toExponential(99).match(/^(-?\d\.\d{3}[02468])50+(e.*)/);
  const rounded = Number(tie ? tie[1] + tie[2] : x.toPrecision(5));
  const plain = x === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(x) < 1e6);
  return plain ? `${rounded}` : rounded.toExponential().replace("+", "");
}

/** @param {number} re @param {number} im */
function written(re, im) {
  const noise = 1e-11 * Math.hypot(re, im);
  const [x, y] = [re, im].map((part) => (Math.abs(part) > noise ? part : 0));
  const imaginary = `j${figures(Math.abs(y))}`;
  let text = figures(x);
  if (y && x) text += ` ${y < 0 ? "-" : "+"} ${imaginary}`;
  else if (y) text = y < 0 ? `-${imaginary}` : imaginary;
  return text.replaceAll("-", "−");
}

/** @param {QuizTable} table @param {Reading} read @returns {Judgement | undefined} */
function judgeReading(table, { re, im, ending, exact }) {
  if (!(Math.hypot(re, im) < 1e50)) return;
  if (!Object.hasOwn(table.factors, ending)) {
    const refusal = Object.entries(table.refusals).find(([, units]) => units.includes(ending));
    return refusal && [null, refusal[0]];
  }
  const x = re * table.factors[ending];
  let y = im * table.factors[ending];
  if (table.imaginary) {
    if (Math.abs(y) > 1e-6 * Math.abs(x) + 1e-20) return [null, table.imaginary];
    if (Math.abs(y) > DOUBT * Math.abs(x)) return;
    y = 0;
  }
  /** @param {number} scale */
  const echo = (scale) => table.echo.join(written(x * scale, y * scale));
  if (!exact && echo(1 - DOUBT) !== echo(1 + DOUBT)) return;
  for (const [reply, target] of table.targets.entries()) {
    if (!target) continue;
    const [across, up] = [x - target.re, y - target.im];
    const excess = Math.hypot(across, up) - target.radius;
    const sure = exact && (across === 0 || up === 0);
    if (!sure && Math.abs(excess) <= DOUBT * (target.radius + Math.hypot(x, y))) return;
    if (excess <= 0) return [reply, echo(1)];
  }
  return [table.targets.length, echo(1)];
}

/** Whether no part of the text could stand for a number, as j and pi do. @param {string} text */
function isWords(text) {
  const mathematics = /^(?:j|i\b|inf|about|approx)|pi|exp|ej| (?:at|angle) /i;
  return /^[a-z?!' ]+$/i.test(text) && !mathematics.test(text);
}

/**
 * What Python would make of a guess, or undefined if only Python can tell.
 * @param {QuizTable} table
 * @param {string} guess
 * @returns {Judgement | undefined}
 */
export function judge(table, guess) {
  if (guess.length > 60) return;
  let text = guess
    .replace(/[ \t\u00a0\u2009\u202f]+/g, " ")
    .replace(/^ | $/g, "")
    .replace(/[−–—]/g, "-")
    .replace(/[×·]/g, "*");
  if (Object.hasOwn(table.texts, text)) return table.texts[text];
  if (isWords(text)) return [null, table.words];
  text = text
    .replace(/^(?:[A-Za-zΓ]\w{0,9} ?)?[=≈~] ?|^[Aa]bout /, "")
    .replace(/([^ .…])\.$/, "$1");
  if (!table.unit) text = text.replace(/ ?: ?1$/, "");
  const readings = FORMS.flatMap(([pattern, read]) => {
    const parts = text.match(new RegExp(`^${pattern}$`));
    return (parts && read(parts.slice(1), table)) ?? [];
  });
  return readings.map((read) => judgeReading(table, read)).find(Boolean);
}
