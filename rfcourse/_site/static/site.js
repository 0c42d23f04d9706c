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

  // A picture that is shown much smaller than it was drawn opens to its full size, and pans.
  const REDUCED = 0.75;
  const pictures = /** @type {NodeListOf<HTMLImageElement>} */ (
    document.querySelectorAll("article p > img[width]:only-child")
  );

  function offerEnlarging() {
    for (const picture of pictures) {
      const room = picture.parentElement?.clientWidth ?? 0;
      const reduced = room < REDUCED * Number(picture.getAttribute("width"));
      if (reduced && !picture.style.width && !picture.closest(".rfcourse-figure")) {
        picture.classList.add("reduced");
        picture.tabIndex = 0;
      } else {
        picture.classList.remove("reduced", "enlarged");
        picture.removeAttribute("tabindex");
      }
    }
  }

  /** @param {HTMLImageElement} picture @param {number} across where it was tapped, from 0 to 1 */
  function toggle(picture, across) {
    const frame = picture.parentElement;
    if (!frame?.matches("p") || !picture.matches(".reduced")) return;
    picture.classList.toggle("enlarged");
    frame.scrollLeft = across * picture.width - frame.clientWidth / 2;
  }

  for (const picture of pictures) {
    const frame = picture.parentElement;
    frame?.addEventListener("click", (event) => {
      const { left, width } = picture.getBoundingClientRect();
      toggle(picture, (event.clientX - left) / width);
    });
    picture.addEventListener("keydown", (event) => event.key === "Enter" && toggle(picture, 0));
  }
  offerEnlarging();
  addEventListener("resize", offerEnlarging);
})();
