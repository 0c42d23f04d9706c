// What _site/_live/_exercises.py and _page/_exercises.py tell the page's exercises.

/** One field of an answer, or a group of them. `wanted` and the options' descriptions are HTML. */
interface AnswerField {
  name: string;
  label: string;
  wanted: string;
  type: "line" | "text" | "choice" | "group" | "none";
  options?: [string, string][];
  fields?: AnswerField[];
  columns?: number;
}

/** A question and its form. */
interface ProblemView {
  title: string;
  worth: string;
  question: string;
  givens: [string, string][];
  needsGivens: boolean;
  need: "" | "aid" | "data" | "code";
  fields: AnswerField[];
  isDragged: boolean;
  hints: number;
  hasSolution: boolean;
  hasOthers: boolean;
}

/** The numbers of a problem's cells. */
interface ProblemCells {
  question: number | null;
  explorer: number | null;
  checks: { cell: number }[];
}

interface ExerciseSheet {
  arguments: object;
  seed: string;
  /** By "set/problem", each version with the practice numbers, the oldest first. */
  problems: [string, [number, ProblemView][]][];
  layout: {
    start: number;
    student: { isPractice: boolean };
    progress: number | null;
    problems: Record<string, ProblemCells>;
    routine: number[];
    personal: number[];
  };
}

interface ExercisesData {
  file: string;
  bundle: string | null;
  sheet: ExerciseSheet | null;
}

/** What the page around a problem does for it. */
interface ExercisePage {
  data: ExercisesData;
  sheet: ExerciseSheet;
  student: string;
  changed(): void;
  /** Hears that Python is not running. */
  stop(error: Error): void;
}

/** Whose numbers, of which problem. */
interface ProblemNumbers {
  seed: string;
  key: string;
  student: string;
  version: number;
  attempt: number;
}

/** What the browser keeps for one set of numbers: see docs/homework.md. */
interface KeptWork {
  format: number;
  drafts: Record<string, string>;
  checked: Record<string, string>;
  figure: object | null;
  checkedFigure: object | null;
  record: object | null;
  hints: number;
  solution: boolean;
  attempt: number;
  lastAttempt: number;
}

interface ShownItem {
  html?: string;
  trouble?: string;
  /** A data address. */
  image?: string;
  figure?: Adopted;
  alt?: string;
}

interface ProblemStanding {
  done: boolean;
  unread: boolean;
  words: string;
}

interface OpenedProblem {
  view: ProblemView;
  standing: ProblemStanding;
  lost: "" | "moved" | "damaged" | "drag";
  figure: ShownItem[];
  reply: ShownItem[];
  hints: ShownItem[];
  solution: ShownItem[];
  explorer?: Adopted;
}
