// Small helps for reading. This is no module, which a file could not load.
(() => {
  // After a search, Sphinx marks the words that it found. Inside a formula that would break the TeX.
  for (const math of document.querySelectorAll(".math")) math.classList.add("nohighlight");

  // What a search found may lie in a fold of the section that it leads to.
  const sought = new URLSearchParams(location.search).get("highlight")?.split(" ") ?? [];
  const section = document.getElementById(location.hash.slice(1));
  for (const fold of section?.querySelectorAll(":scope > details") ?? []) {
    const text = fold.textContent?.toLowerCase() ?? "";
    if (sought.length && sought.every((word) => text.includes(word))) fold.setAttribute("open", "");
  }

  // A picture that is shown much smaller than it was drawn opens to a legible size, and pans.
  const REDUCED = 0.75;
  const frames = [...document.querySelectorAll("article p")].filter(
    (frame) =>
      !frame.textContent?.trim() &&
      frame.querySelector(":scope > :is(img[width], picture):only-child"),
  );

  /** @param {Element} frame @param {HTMLImageElement} image */
  function isReduced(frame, image) {
    const narrow = frame.querySelector("source");
    if (narrow && matchMedia(narrow.media).matches) return narrow.matches(".small-type > *");
    return !image.style.width && frame.clientWidth < REDUCED * Number(image.getAttribute("width"));
  }

  function offerEnlarging() {
    for (const frame of frames) {
      const image = frame.querySelector("img");
      if (image && isReduced(frame, image)) {
        frame.classList.add("reduced");
        frame.setAttribute("tabindex", "0");
      } else {
        frame.classList.remove("reduced", "enlarged");
        frame.removeAttribute("tabindex");
      }
    }
  }

  /** @param {Element} frame @param {number} across where it was tapped, from 0 to 1 */
  function toggle(frame, across) {
    if (!frame.matches(".reduced")) return;
    frame.classList.toggle("enlarged");
    frame.scrollLeft = across * frame.scrollWidth - frame.clientWidth / 2;
  }

  for (const frame of /** @type {HTMLElement[]} */ (frames)) {
    frame.addEventListener("click", (event) => {
      const { left, width } = frame.getBoundingClientRect();
      toggle(frame, (event.clientX - left) / width);
    });
    frame.addEventListener("keydown", (event) => event.key === "Enter" && toggle(frame, 0));
  }
  offerEnlarging();
  addEventListener("resize", offerEnlarging);
})();
