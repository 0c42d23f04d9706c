// Fits formulas and tables to a narrow screen. This is no module, which a file could not load.
//
// MathJax 3 cannot break a line. So a formula that is too wide is shown by a copy of its drawing,
// in which the symbols are moved onto several lines. Its TeX is never touched.
(() => {
  /**
   * A symbol, or a fraction, root or matrix, with its box in pixels. `joint` says how bad a break
   * before it is.
   * @typedef {{node: SVGGraphicsElement, box: DOMRect, joint: number}} Atom
   * @typedef {{atoms: Atom[], left: number}} Line
   */
  const [ROW, CLAUSE, RELATION, SUM, INNER_SUM, NEVER] = [0, 1, 2, 3, 4, 5];
  /** A formula shrinks this far to avoid a worse break, and to `LEAST_TYPE` pixels if it must. */
  const MODEST = 0.85;
  const LEAST_TYPE = 12;
  const RELATIONS = /^[=<>≤≥≈≃≅≡≠∝∼≪≫→↦⇒⇔⟶⟹⟺]$/;
  const SIGNS = /^[+−±∓×⋅]$/;
  const WRAPPERS = /^(math|mstyle|mrow|TeXAtom|mtable|mtr|mtd|menclose)$/;

  const kind = (/** @type {Element} */ node) => node.getAttribute("data-mml-node") ?? "";
  const inner = (/** @type {Element} */ node) =>
    /** @type {SVGGraphicsElement[]} */ ([...node.children].filter(kind));
  const width = (/** @type {Atom[]} */ atoms) =>
    Math.max(...atoms.map(({ box }) => box.right)) - atoms[0].box.left;

  /** @param {Element} node */
  function operator(node) {
    const codes = kind(node) === "mo" ? [...node.querySelectorAll("[data-c]")] : [];
    return String.fromCodePoint(...codes.map((c) => Number(`0x${c.getAttribute("data-c")}`)));
  }

  /** The outermost node with several parts, and the frame that `\boxed` draws around it. */
  function unwrap(/** @type {Element} */ root) {
    let node = root;
    let frame = null;
    while (inner(node).length === 1 && WRAPPERS.test(kind(inner(node)[0]))) {
      const [next] = inner(node);
      const drawn = [...next.children].filter((child) => !kind(child));
      const isBox = kind(next) === "menclose" && drawn.length === 1 && drawn[0].matches("rect");
      if (drawn.length && (frame || !isBox)) break;
      frame ??= drawn[0] ?? null;
      node = next;
    }
    return { node, frame };
  }

  /** The parts of each row. A table with more columns than `aligned` has is not taken apart. */
  function rows(/** @type {Element} */ node) {
    if (kind(node) === "mtr")
      return inner(node).length > 2 ? [[node]] : [inner(node).flatMap(inner)];
    if (kind(node) !== "mtable") return [inner(node)];
    const cells = inner(node).map(inner);
    const opens = (/** @type {Element} */ cell) =>
      inner(cell).some((part) => RELATIONS.test(operator(part)));
    const isAligned = cells.every((row) => row.length === 1 || (row.length === 2 && opens(row[1])));
    return isAligned ? cells.map((row) => row.flatMap(inner)) : [[node]];
  }

  /** @param {Element[]} nodes @param {number} em */
  function atomsOf(nodes, em) {
    /** @type {Atom[]} */
    const atoms = [];
    let [depth, bars, relations, spaced, before] = [0, 0, 0, false, ""];
    for (const node of /** @type {SVGGraphicsElement[]} */ (nodes)) {
      if (!node.querySelector("use, path, text, rect")) {
        spaced = true;
        continue;
      }
      const [box, sign, last] = [node.getBoundingClientRect(), operator(node), atoms.at(-1)];
      const outside = !depth && bars % 2 === 0;
      let joint = NEVER;
      if (!last) joint = ROW;
      else if (outside && spaced && box.left - last.box.right > 0.95 * em) {
        [joint, relations] = [CLAUSE, 0];
      } else if (outside && RELATIONS.test(sign)) {
        // A name is not left alone on its line: its "=" stays with it.
        if (relations++ || box.left - atoms[0].box.left > 5 * em) joint = RELATION;
      } else if (outside && RELATIONS.test(before) && relations === 1) joint = SUM;
      else if (SIGNS.test(sign) && /^[)\]}|]?$/.test(before)) joint = outside ? SUM : INNER_SUM;
      else if (before === ",") joint = outside ? SUM : INNER_SUM;
      depth = Math.max(0, depth + Number(/^[([{⟨]$/.test(sign)) - Number(/^[)\]}⟩]$/.test(sign)));
      bars += Number(/^[|‖∥]$/.test(sign || operator(node.querySelector("g:only-child") ?? node)));
      atoms.push({ node, box, joint });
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
    if (joint === NEVER || width(atoms) <= room) return [atoms];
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
      const runsOn = line[0].joint > CLAUSE || RELATIONS.test(operator(line[0].node));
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
    const joint = [CLAUSE, RELATION, SUM].find((each) => scaleFor(each) >= MODEST) ?? INNER_SUM;
    const scale = Math.max(least, Math.min(joint > RELATION ? MODEST : 1, scaleFor(joint)));
    const limit = room / scale - 2 * margin + 0.01;
    const lines = all.flatMap((row) => wrap(row, limit, CLAUSE));
    const span = Math.max(limit, ...lines.map(width));
    const placed = arrange(lines, span, em);
    const inset = Math.min(...placed.map(({ left }) => left));
    const parents = new Map(lines.flat().map(({ node }) => [node, node.parentElement]));
    const matrices = new Map(
      [...parents].map(([node, parent]) => [node, /** @type {any} */ (parent).getScreenCTM()]),
    );
    let y = margin;
    for (const { atoms, left } of placed) {
      const top = Math.min(...atoms.map(({ box }) => box.top));
      const dx = outer.left + margin + left - inset - atoms[0].box.left;
      const dy = outer.top + y - top;
      for (const { node } of atoms) {
        const { a, d } = matrices.get(node);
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
    const punctuation = formula.closest(".unbroken") ? 10 : 1;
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
    const isWide = (/** @type {HTMLElement} */ table) =>
      table.offsetWidth > (table.parentElement?.clientWidth ?? 0) + 1;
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

  /** Keep a stop or a comma on the line of the formula before it. */
  function keepPunctuation(/** @type {Element} */ article) {
    for (const math of article.querySelectorAll("span.math")) {
      const next = math.nextSibling;
      const marks = next instanceof Text && /^[.,;:?!)]+/.exec(next.data);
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
