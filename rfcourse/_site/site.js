// After a search, Sphinx marks the words that it found. Inside a formula that would break the TeX.
document.addEventListener("DOMContentLoaded", () => {
  for (const math of document.querySelectorAll(".math")) math.classList.add("nohighlight");
});
