// The search page. `_search.py` writes the index. This is no module, which a file could not load.
(() => {
  /**
   * @typedef {{id: string, title: string, prose: string[], code: string[], terms: string[]}} Section
   * @typedef {{path: string, kind: keyof typeof KINDS, sections: Section[]}} Page
   * @typedef {{start: number, end: number}} Span
   * @typedef {{page: Page, section: Section, score: number}} Result
   */
  const given = /** @type {any} */ (window);
  /** @type {Page[]} */
  const pages = given.searchIndex;
  const stemmer = new given.Stemmer();

  const KINDS = {
    lesson: { label: "Lesson", weight: 1 },
    manual: { label: "Reference", weight: 0.7 },
    exercise: { label: "Exercises", weight: 0.35 },
    solution: { label: "Solutions", weight: 0.3 },
    api: { label: "API", weight: 0.3 },
  };
  const FILLERS = new Set(
    "a an and are can do does for how i in is it my of on the to what why with".split(" "),
  );
  const FORMULA = /⟦([^‖]*)‖([^⟧]*)⟧/g;
  const EXCERPT = { before: 70, length: 230 };
  const MOST_RESULTS = 40;
  /** A lesson with this score does more than mention the words. */
  const TEACHES = 2;

  /** @template T @param {(key: string) => T} make */
  function remembered(make) {
    /** @type {Map<string, T>} */
    const known = new Map();
    return (/** @type {string} */ key) =>
      known.get(key) ?? /** @type {T} */ (known.set(key, make(key)).get(key));
  }

  const stem = remembered((word) => /** @type {string} */ (stemmer.stemWord(word)));
  const fold = remembered((word) => word.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase());

  /** The words of a text, without case or accents. A formula's TeX has none. */
  const tokens = remembered((text) =>
    [...text.matchAll(/‖[^⟦⟧]*⟧|([\p{L}\p{N}\p{M}]+)/gu)]
      .filter((found) => found[1])
      .map(({ 0: word, index }) => ({ word: fold(word), start: index, end: index + word.length })),
  );

  /**
   * Where a text has these words in a row, however they are joined: six-port, six port, sixport.
   * @param {string} text @param {string[]} words @param {boolean} [begun] the last is unfinished
   */
  function find(text, words, begun = false) {
    const all = words.length ? tokens(text) : [];
    const joined = words.join("");
    const [root, opening] = [stem(joined), joined.slice(0, 1)];
    /** @type {Span[]} */
    const spans = [];
    for (let first = 0; first < all.length; first++) {
      if (!all[first].word.startsWith(opening)) continue;
      let run = "";
      let alike = true;
      for (const [place, { word, end }] of all.slice(first, first + words.length + 1).entries()) {
        if (!joined.startsWith(run) && !alike) break;
        run += word;
        alike &&= place < words.length && stem(word) === stem(words[place]);
        const same = (alike && place === words.length - 1) || stem(run) === root;
        if (same || (begun && !place && run.startsWith(joined))) {
          spans.push({ start: all[first].start, end });
          first += place;
          break;
        }
      }
    }
    return spans;
  }

  /** What is sought: the whole phrase, and failing that each of its words. */
  class Query {
    /** @param {string} text @param {boolean} begun */
    constructor(text, begun) {
      const all = tokens(text).map(({ word }) => word);
      const telling = all.filter((word) => !FILLERS.has(word));
      this.words = telling.length ? telling : all;
      this.phrase = all.slice(
        all.indexOf(this.words[0]),
        all.lastIndexOf(this.words.at(-1) ?? "") + 1,
      );
      this.begun = begun;
    }

    /** @param {string} text */
    whole(text) {
      return find(text, this.phrase, this.begun);
    }

    /** @param {string} text */
    parts(text) {
      return this.words.map((word) => find(text, [word], this.begun));
    }

    /** 1 for each time that a text has the phrase, or less if it has the words apart. */
    count(/** @type {string} */ text) {
      const apart = () => this.words.length > 1 && this.parts(text).every((spans) => spans.length);
      return this.whole(text).length || (apart() ? 0.4 : 0);
    }

    /** From 0 to 1: how nearly a name or a heading is the phrase and nothing else. */
    names(/** @type {string} */ text) {
      const telling = tokens(text).filter(({ word }) => !FILLERS.has(word) && !/^\d+$/.test(word));
      const spans = this.whole(text);
      const inside = telling.filter((at) =>
        spans.some((s) => s.start <= at.start && at.end <= s.end),
      );
      return spans.length ? 0.4 + (0.6 * inside.length) / (telling.length || 1) : this.count(text);
    }
  }

  const sum = (/** @type {number[]} */ numbers) => numbers.reduce((a, b) => a + b, 0);

  /** How much a section says of the query. Bold type is how a lesson introduces a term. */
  function weigh(/** @type {Section} */ section, /** @type {Query} */ query) {
    const prose = sum(section.prose.map((text) => query.count(text)));
    const code = sum(section.code.map((text) => query.whole(text).length));
    const term = Math.max(0, ...section.terms.map((text) => query.names(text) ** 2));
    return { mentions: prose + 0.2 * Math.min(code, 3), term, heading: query.names(section.title) };
  }

  /** A page counts once, by its best section. Each entry of the API counts by itself. */
  function rank(/** @type {Query} */ query) {
    /** @type {Result[]} */
    const results = [];
    /** @type {Page | undefined} The first lesson that puts it in bold. */
    let introduction;
    for (const page of pages) {
      const name = query.names(page.path.replace(/^.*\/|\.html$/g, ""));
      const groups = page.kind === "api" ? page.sections.map((each) => [each]) : [page.sections];
      for (const sections of groups) {
        const found = sections.map((section) => weigh(section, query));
        const term = Math.max(...found.map((each) => each.term));
        const heading = Math.max(0, ...found.slice(1).map((each) => each.heading));
        const title = Math.max(found[0].heading, page.kind === "api" ? 0 : name);
        if (page.kind === "lesson" && term > 0.6) introduction ??= page;
        const mentions = Math.log2(1 + sum(found.map((each) => each.mentions)));
        let score =
          mentions + 6 * title ** 2 + 2 * heading + (page === introduction ? 5 : 1.5) * term;
        // A page explains a word where it first uses it, after its introduction.
        const opening = found.findIndex((each, at) => at && each.mentions >= 1);
        let scores = found.map(
          (each, at) =>
            Math.log2(1 + each.mentions) +
            2 * each.heading +
            4 * each.term +
            (at === opening ? 1 : 0),
        );
        if (!score && query.words.length > 1) {
          const parts = sections.map((each) => query.parts([each.title, ...each.prose].join(" ")));
          scores = parts.map((each) => Math.min(...each.map((spans) => spans.length)));
          score = 0.1 * Math.log2(1 + sum(scores));
        }
        const isAllAbout = title > 0.65 && term < 0.4;
        const section = sections[isAllAbout ? 0 : scores.indexOf(Math.max(...scores))];
        const lead = page.kind === "lesson" && score >= TEACHES ? 3 : 0;
        if (score) results.push({ page, section, score: score * KINDS[page.kind].weight + lead });
      }
    }
    return results.sort((a, b) => b.score - a.score);
  }

  /** An entry's own name puts it first. If that is a plain word too, a lesson on it goes before. */
  function search(/** @type {string} */ text) {
    let query = new Query(text, false);
    let results = rank(query);
    if (!results.length) {
      query = new Query(text, true);
      results = rank(query);
    }
    const name = text.replace(/\(\)?$/, "");
    const entries = results.filter(
      ({ page, section }) =>
        page.kind === "api" && `.${section.title}`.toLowerCase().endsWith(`.${name.toLowerCase()}`),
    );
    const others = results.filter((result) => !entries.includes(result));
    const isCode = /[_.(]|[a-z][A-Z]/.test(text);
    const minor = (/** @type {Result} */ { section }) =>
      Number(section.title.split(".").length > 3);
    entries.sort((a, b) => minor(a) - minor(b));
    others.splice(!isCode && others[0]?.score >= TEACHES ? 1 : 0, 0, ...entries);
    return { query, results: others };
  }

  /** @param {string} tag @param {string} style @param {(Node | string)[]} children */
  function element(tag, style, ...children) {
    const made = Object.assign(document.createElement(tag), { className: style });
    made.append(...children);
    return made;
  }

  /** @param {string} text @param {Query} query */
  function matches(text, query) {
    const whole = query.whole(text);
    return whole.length ? whole : query.parts(text).flat();
  }

  /** A text's words and formulas, each with its length in print and whether it matches. */
  function pieces(/** @type {string} */ text, /** @type {Span[]} */ spans) {
    return [...text.matchAll(/⟦[^⟧]*⟧|[\p{L}\p{N}\p{M}]+|./gsu)].map(({ 0: piece, index }) => {
      const [, words, tex] = [...piece.matchAll(FORMULA)][0] ?? [];
      const hit = spans.some(({ start, end }) => start < index + piece.length && index < end);
      return { text: tex === "" ? "…" : piece, tex, hit, length: (words ?? piece).length };
    });
  }

  /** @param {ReturnType<typeof pieces>} shown */
  function nodes(shown) {
    return shown.map(({ text, tex, hit }) => {
      const node = tex ? element("span", "math", `\\(${tex}\\)`) : text;
      return hit ? element("mark", "", node) : node;
    });
  }

  /** The passage of a section that best shows the query, cut to a few lines. */
  function excerpt(/** @type {Result} */ { page, section }, /** @type {Query} */ query) {
    const isWords = (/** @type {string} */ text) => !/^⟦[^⟧]*‖⟧$/.test(text);
    const prose = section.prose.filter(isWords);
    const term = section.terms.find((each) => query.count(each));
    const named = page.kind === "api" && query.count(section.title);
    const text =
      (named ? prose[0] : undefined) ??
      prose.find((each) => term && each.includes(term)) ??
      prose.find((each) => query.count(each)) ??
      prose.find((each) => matches(each, query).length) ??
      section.code.find((each) => query.count(each)) ??
      prose[0] ??
      page.sections.flatMap((each) => each.prose).find(isWords) ??
      "";
    const all = pieces(text, matches(text, query));
    /** Go about `length` characters from a piece, and on to a space. */
    const reach = (/** @type {number} */ from, /** @type {number} */ step, length = 0) => {
      let at = from;
      for (let left = length; all[at] && (left > 0 || all[at].text !== " "); at += step) {
        left -= all[at].length;
      }
      return at;
    };
    const start =
      reach(
        all.findIndex(({ hit }) => hit),
        -1,
        EXCERPT.before,
      ) + 1;
    const end = reach(start, 1, EXCERPT.length);
    const shown = [
      start ? "… " : "",
      ...nodes(all.slice(start, end)),
      end < all.length ? " …" : "",
    ];
    const marked = all.filter(({ hit, tex, length }) => hit && tex === undefined && length > 2);
    const words = new Set(marked.map((piece) => piece.text.toLowerCase()));
    return {
      node: element(
        "p",
        "excerpt",
        ...(section.code.includes(text) ? [element("code", "", ...shown)] : shown),
      ),
      words: words.size ? [...words] : query.words.filter((word) => word.length > 2),
    };
  }

  /** @param {Result} result @param {Query} query */
  function item(result, query) {
    const { page, section } = result;
    const isTop = section === page.sections[0];
    const titles = page.kind === "api" || isTop ? [section] : [page.sections[0], section];
    const link = element(
      "a",
      "",
      ...nodes(pieces(titles.map((each) => each.title).join(" › "), [])),
    );
    const { node, words } = excerpt(result, query);
    const path = page.path.split("/").map(encodeURIComponent).join("/");
    const marks = words.length ? `?highlight=${encodeURIComponent(words.join(" "))}` : "";
    link.setAttribute("href", `${path}${marks}${isTop ? "" : `#${section.id}`}`);
    const made = element(
      "li",
      "",
      element("span", "kind", KINDS[page.kind].label),
      " ",
      link,
      node,
    );
    made.normalize();
    return made;
  }

  const text = (new URLSearchParams(location.search).get("q") ?? "").trim();
  for (const box of document.querySelectorAll("input[name=q]")) box.setAttribute("value", text);
  if (text) {
    const { query, results } = search(text);
    const shown = results.slice(0, MOST_RESULTS);
    const some = shown.length < results.length ? `The best ${shown.length} of ` : "";
    const count = `${some}${results.length} ${results.length === 1 ? "result" : "results"}.`;
    const status = results.length ? count : "Nothing was found. Try fewer words, or other ones.";
    document.querySelector("#search-results")?.append(...shown.map((each) => item(each, query)));
    document.querySelector("#search-status")?.append(status);
  }
})();
