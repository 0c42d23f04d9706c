// Wakes a page of the live site, from the data that _pages.py put in it.

import { wakeExercises } from "./exercises.js";
import { wakeQuestions } from "./questions.js";

const data = JSON.parse(`${document.getElementById("rfcourse-live")?.textContent}`);
wakeQuestions(data.questions);
if (data.exercises) wakeExercises(data.exercises);
