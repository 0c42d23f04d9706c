// Fits formulas and tables to a narrow screen. This is no module, which a file could not load.
//
// MathJax 3 cannot break a line. So a formula that is too wide is shown by a copy of its drawing,
// in which the symbols are moved onto several lines. Its TeX is never touched.
(() => {
  /**
   * A symbol, or a fraction, root or matrix, with its box in pixels. `joint` says how bad a break
   * before it is.
   * @typedef {{node: Element, box: DOMRect, joint: number}} Atom
   * @typedef {{atoms: Atom[], left: number}} Line
   */
  // From the best place for a break to the worst. Each bracket around a sum makes it one worse.
  const [ROW, QQUAD, QUAD, RELATION, SUM, NEVER] = [0, 1, 2, 3, 4, 9];
  /** A formula shrinks this far to avoid a worse break, and to `LEAST_TYPE` pixels if it must. */
  const MODEST = 0.85;
  const LEAST_TYPE = 12;
  const RELATIONS = /^[=<>≤≥≈≃≅≡≠∝∼≪≫→↦⇒⇔⟶⟹⟺]$/;
  const SIGNS = /^[+−±∓×⋅]$/;
  const WRAPPERS = /^(math|mstyle|mrow|TeXAtom|mtable|mtr|mtd|menclose)$/;

  const kind = (/** @type {Element} */ node) => node.getAttribute("data-mml-node") ?? "";
  /** @type {(node: Element) => Element[]} */
  const inner = (node) =>
    [...node.children]
      .filter((child) => child.matches("g"))
      .flatMap((g) => (kind(g) ? g : inner(g)));
  const isBlank = (/** @type {Element} */ node) => !node.querySelector("use, path, text, rect");
  const width = (/** @type {Atom[]} */ atoms) =>
    Math.max(...atoms.map(({ box }) => box.right)) - atoms[0].box.left;

  /** The operator or bracket that a node is, with or without scripts. @type {(node: Element) => string} */
  function operator(node) {
    const parts = inner(node);
    const isWrapped = kind(node) === "TeXAtom" && parts.length === 1;
    if (isWrapped || /^m(sub|sup|subsup)$/.test(kind(node))) return operator(parts[0]);
    const codes = kind(node) === "mo" ? [...node.querySelectorAll("[data-c]")] : [];
    return String.fromCodePoint(...codes.map((c) => Number(`0x${c.getAttribute("data-c")}`)));
  }

  /** The outermost node with several parts, and the frame that `\boxed` draws around it. */
  function unwrap(/** @type {Element} */ root) {
    let node = root;
    let frame = null;
    while (inner(node).length === 1 && WRAPPERS.test(kind(inner(node)[0]))) {
      const [next] = inner(node);
      const drawn = [...next.children].filter((child) => !child.matches("g"));
      const isBox = kind(next) === "menclose" && drawn.length === 1 && drawn[0].matches("rect");
      if (drawn.length && (frame || !isBox)) break;
      frame ??= drawn[0] ?? null;
      node = next;
    }
    return { node, frame };
  }

  /** The parts of each equation. A table is taken apart only if it is laid out as `aligned` is. */
  function rows(/** @type {Element} */ node) {
    if (!/^(mtable|mtr)$/.test(kind(node))) return [inner(node)];
    const pairs = (kind(node) === "mtr" ? [node] : inner(node))
      .map(inner)
      .flatMap((cells) => cells.flatMap((_, at) => (at % 2 ? [] : [cells.slice(at, at + 2)])));
    const isEquation = (/** @type {Element[]} */ [left, right]) => {
      if (!right) return left.parentElement?.children.length === 1;
      const first = inner(right).find((part) => !isBlank(part));
      return isBlank(left) || (first && RELATIONS.test(operator(first)));
    };
    return pairs.every(isEquation) ? pairs.map((pair) => pair.flatMap(inner)) : [[node]];
  }

  /** @type {(nodes: Element[], em: number) => Atom[]} */
  function atomsOf(nodes, em) {
    /** @type {Atom[]} */
    const atoms = [];
    let [depth, bars, relations, start, spaced, before] = [0, 0, 0, 0, false, ""];
    for (const node of nodes) {
      if (isBlank(node)) {
        spaced = true;
        continue;
      }
      const [box, sign, last] = [node.getBoundingClientRect(), operator(node), atoms.at(-1)];
      const outside = !depth && bars % 2 === 0;
      const gap = last ? (box.left - last.box.right) / em : 0;
      let joint = NEVER;
      if (!last) joint = ROW;
      else if (outside && spaced && gap > 0.95) joint = gap > 1.9 ? QQUAD : QUAD;
      else if (outside && RELATIONS.test(sign)) {
        // A name is not left alone on its line: its "=" stays with it.
        if (relations || box.left - start > 5 * em) joint = RELATION;
      } else if (outside && RELATIONS.test(before) && last.joint === NEVER) joint = SUM;
      else if (before === "," || (SIGNS.test(sign) && /^[)\]}|]?$/.test(before))) {
        joint = SUM + depth + (bars % 2);
      }
      if (joint <= QUAD) [relations, start] = [0, box.left];
      relations += Number(outside && RELATIONS.test(sign));
      depth = Math.max(0, depth + Number(/^[([{⟨]$/.test(sign)) - Number(/^[)\]}⟩]$/.test(sign)));
      bars += Number(/^[|‖∥]$/.test(sign));
      // What stands between \left and \right may be broken, as what stands in plain brackets may.
      const parts = kind(node) === "mrow" ? atomsOf(inner(node), em) : [{ node, box, joint }];
      atoms.push(
        ...parts.map((part, at) => ({
          ...part,
          joint: at ? Math.max(part.joint, SUM) + 1 + depth : joint,
        })),
      );
      [spaced, before] = [false, sign];
    }
    return atoms;
  }

  /** @param {Atom[]} atoms @param {number} worst */
  function split(atoms, worst) {
    /** @type {Atom[][]} */
    const pieces = [];
    for (const atom of atoms) {
      if (!pieces.length || atom.joint <= worst) pieces.push([]);
      pieces.at(-1)?.push(atom);
    }
    return pieces;
  }

  /**
   * Fill lines with pieces as with words. Only a piece that is too long is broken further.
   * @param {Atom[]} atoms @param {number} room @param {number} joint
   * @returns {Atom[][]}
   */
  function wrap(atoms, room, joint) {
    if (joint >= NEVER || width(atoms) <= room) return [atoms];
    /** @type {Atom[][]} */
    const lines = [];
    let isOpen = false;
    for (const piece of split(atoms, joint)) {
      const last = lines.at(-1);
      if (last && isOpen && width([...last, ...piece]) <= room) last.push(...piece);
      else lines.push(...wrap(piece, room, joint + 1));
      isOpen = width(piece) <= room;
    }
    return lines;
  }

  /**
   * Center each statement. One that runs on goes on under its first relation, if there is room.
   * @param {Atom[][]} lines @param {number} room @param {number} em
   * @returns {Line[]}
   */
  function arrange(lines, room, em) {
    /** @type {Atom[][][]} */
    const statements = [];
    for (const line of lines) {
      const sign = operator(line[0].node);
      const runsOn = line[0].joint > QUAD || RELATIONS.test(sign) || sign === "+";
      if (!runsOn || !statements.length) statements.push([]);
      statements.at(-1)?.push(line);
    }
    return statements.flatMap((own) => {
      const relation = own[0].find(({ node }) => RELATIONS.test(operator(node)));
      const under = relation ? relation.box.left - own[0][0].box.left : em;
      const indents = own.map((line, number) => {
        const wanted = under + (RELATIONS.test(operator(line[0].node)) ? 0 : em);
        return number ? Math.max(0, Math.min(wanted, room - width(line))) : 0;
      });
      const whole = Math.max(...own.map((line, number) => indents[number] + width(line)));
      return own.map((atoms, number) => ({ atoms, left: (room - whole) / 2 + indents[number] }));
    });
  }

  /** @param {Element} node @param {Record<string, number | string>} values */
  function set(node, values) {
    for (const [name, value] of Object.entries(values)) node.setAttribute(name, String(value));
  }

  /** Break and shrink a drawing that is in the page. Say whether it then fits the `room`. */
  function reflow(/** @type {SVGSVGElement} */ svg, /** @type {number} */ room) {
    const [outer, view] = [svg.getBoundingClientRect(), svg.viewBox.baseVal];
    const unit = outer.width / view.width;
    const em = 1000 * unit;
    const least = Math.min(1, LEAST_TYPE / em);
    const { node, frame } = unwrap(svg.querySelector("[data-mml-node=math]") ?? svg);
    const margin = frame ? 0.45 * em : 0.05 * em;
    const all = rows(node)
      .map((row) => atomsOf(row, em))
      .filter((row) => row.length);
    const scaleFor = (/** @type {number} */ joint) =>
      room / (2 * margin + Math.max(...all.flatMap((row) => split(row, joint)).map(width)));
    const isWhole = all.flat().length < 2 || (all.length > 1 && room / outer.width >= MODEST);
    if (isWhole) {
      const scale = Math.max(least, room / outer.width);
      set(svg, { width: outer.width * scale, height: outer.height * scale });
      return outer.width * scale <= room + 0.5;
    }
    const joint = [QUAD, RELATION, SUM].find((each) => scaleFor(each) >= MODEST) ?? NEVER - 1;
    const scale = Math.max(least, Math.min(joint > RELATION ? MODEST : 1, scaleFor(joint)));
    const limit = room / scale - 2 * margin + 0.01;
    const lines = all.flatMap((row) => wrap(row, limit, QQUAD));
    const span = Math.max(limit, ...lines.map(width));
    const placed = arrange(lines, span, em);
    const inset = Math.min(...placed.map(({ left }) => left));
    const parentOf = (/** @type {any} */ node) =>
      /** @type {DOMMatrix} */ (node.parentNode.getScreenCTM());
    const matrices = lines.map((line) => line.map(({ node }) => parentOf(node)));
    let y = margin;
    for (const [row, { atoms, left }] of placed.entries()) {
      const top = Math.min(...atoms.map(({ box }) => box.top));
      const dx = outer.left + margin + left - inset - atoms[0].box.left;
      const dy = outer.top + y - top;
      for (const [place, { node }] of atoms.entries()) {
        const { a, d } = matrices[row][place];
        const own = node.getAttribute("transform") ?? "";
        set(node, { transform: `translate(${dx / a},${dy / d}) ${own}` });
      }
      y += Math.max(...atoms.map(({ box }) => box.bottom)) - top + 0.6 * em;
    }
    const [wide, high] = [span - 2 * inset + 2 * margin, y - 0.6 * em + margin];
    if (frame) {
      const edge = 34;
      svg.append(frame);
      set(frame, { x: view.x + edge, y: view.y + edge, stroke: "currentColor" });
      set(frame, { width: wide / unit - 2 * edge, height: high / unit - 2 * edge });
    }
    set(svg, { viewBox: `${view.x} ${view.y} ${wide / unit} ${high / unit}` });
    set(svg, { width: wide * scale, height: high * scale });
    svg.style.verticalAlign = "middle";
    return wide * scale <= room + 0.5;
  }

  /** The block whose lines hold a formula. A table is as wide as its cells need. */
  function blockOf(/** @type {Element} */ formula) {
    let block = formula.parentElement ?? document.body;
    while (/^(inline|contents)/.test(getComputedStyle(block).display) && block.parentElement) {
      block = block.parentElement;
    }
    return block;
  }

  function roomFor(/** @type {Element} */ formula) {
    const block = blockOf(formula);
    const { paddingLeft, paddingRight } = getComputedStyle(block);
    const marks = formula.closest(".unbroken")?.lastChild?.textContent ?? "";
    const punctuation = 1 + 8 * marks.length;
    return block.clientWidth - parseFloat(paddingLeft) - parseFloat(paddingRight) - punctuation;
  }

  /** A table that is too wide becomes a list of its rows, in which each cell names its column. */
  function stack(/** @type {HTMLTableElement} */ table) {
    const headings = table.tHead?.rows[0].cells ?? [];
    for (const cell of table.querySelectorAll("td")) {
      const heading = headings[cell.cellIndex];
      if (cell.querySelector(".column") || !heading?.textContent?.trim()) continue;
      const label = Object.assign(document.createElement("span"), { className: "column" });
      label.append(...(heading.firstElementChild ?? heading).cloneNode(true).childNodes);
      cell.prepend(label);
    }
    table.classList.add("stacked");
  }

  /** @param {Element} article */
  function fit(article) {
    const all = (/** @type {string} */ selector) => [...article.querySelectorAll(selector)];
    for (const copy of all("svg.fitted")) copy.remove();
    for (const each of all(".stacked, .too-wide")) each.classList.remove("stacked", "too-wide");
    const tables = /** @type {HTMLTableElement[]} */ (all(".table-wrapper > table"));
    const isWide = (/** @type {Element} */ { parentElement: frame }) =>
      frame && frame.scrollWidth > frame.clientWidth;
    tables.filter(isWide).forEach(stack);
    const formulas = all("mjx-container").map((formula) => {
      const svg = /** @type {SVGSVGElement | null} */ (formula.querySelector(":scope > svg"));
      return {
        formula,
        svg,
        room: roomFor(formula),
        needs: svg?.getBoundingClientRect().width ?? 0,
      };
    });
    for (const { formula, svg, room, needs } of formulas) {
      if (!svg || room <= 0 || needs <= room + 1) continue;
      // One with an equation number has no fixed drawing.
      let fits = false;
      if (svg.hasAttribute("viewBox")) {
        const copy = /** @type {SVGSVGElement} */ (svg.cloneNode(true));
        copy.classList.add("fitted");
        svg.before(copy);
        fits = reflow(copy, room);
      }
      formula.classList.toggle("too-wide", !fits);
    }
  }

  /** Keep a unit, a stop or a comma on the line of the formula before it. */
  function keepPunctuation(/** @type {Element} */ article) {
    for (const math of article.querySelectorAll("span.math")) {
      const next = math.nextSibling;
      const marks = next instanceof Text && /^ (Ω|dB)[.,;:?!)]*|^[.,;:?!)]+/.exec(next.data);
      if (!marks) continue;
      const both = Object.assign(document.createElement("span"), { className: "unbroken" });
      next.deleteData(0, marks[0].length);
      math.before(both);
      both.append(math, marks[0]);
    }
  }

  const article = document.querySelector("article");
  if (!article) return;
  keepPunctuation(article);
  fit(article);

  // Fit again whenever a formula is typeset, or its room changes or comes into being.
  /** @type {WeakMap<Element, number>} */
  const widths = new WeakMap();
  const sizes = new ResizeObserver((entries) => {
    const changed = entries.filter(({ target }) => widths.get(target) !== target.clientWidth);
    for (const { target } of changed) widths.set(target, target.clientWidth);
    if (changed.length) requestAnimationFrame(() => fit(article));
  });
  const watch = (/** @type {Element} */ block) => {
    widths.set(block, block.clientWidth);
    sizes.observe(block);
  };
  const seen = new WeakSet();
  const formulas = article.getElementsByTagName("mjx-container");
  watch(article);
  new MutationObserver((changes) => {
    const added = changes.flatMap(({ addedNodes }) => [...addedNodes]);
    const hasFormula = (/** @type {Node} */ node) =>
      node instanceof HTMLElement &&
      (node.matches("mjx-container") || node.querySelector("mjx-container"));
    if (!added.some(hasFormula) || [...formulas].every((each) => seen.has(each))) return;
    fit(article);
    for (const formula of formulas) {
      seen.add(formula);
      watch(blockOf(formula));
    }
  }).observe(article, { childList: true, subtree: true });
})();
