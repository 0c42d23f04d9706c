// Wakes a page of the live site, from the data that _pages.py put in it.

import { wakeExercises } from "./exercises.js";
import { wakeQuestions } from "./questions.js";
import { wakeStills } from "./stills.js";

/** A figure takes its palette from the attribute that JupyterLab sets. */
function followTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const set = () => {
    const { theme } = document.body.dataset;
    const isDark = theme === "dark" || (theme !== "light" && system.matches);
    document.documentElement.dataset.jpThemeLight = `${!isDark}`;
  };
  system.addEventListener("change", set);
  new MutationObserver(set).observe(document.body, { attributeFilter: ["data-theme"] });
  set();
}

const data = JSON.parse(`${document.getElementById("rfcourse-live")?.textContent}`);
followTheme();
wakeStills(data.stills);
wakeQuestions(data.questions);
if (data.exercises) wakeExercises(data.exercises);
