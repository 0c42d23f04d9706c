// The data of the live site's Predict questions, for the type checker.

/** From _site/_live/_questions.py. A choice has no table. */
interface QuestionData {
  selector: string;
  table: QuizTable | null;
}

/** Which reply a guess earns, if it could be read, and a sentence on how it was read. */
type Judgement = [reply: number | null, remark: string];

/** From homework/_quiz_table.py. Numbers are in the question's unit. */
interface QuizTable {
  unit: string;
  /** The guesses that earn each reply but the last. */
  targets: ({ re: number; im: number; radius: number } | null)[];
  /** What each unit after a number multiplies it by. */
  factors: Record<string, number>;
  /** Units that do not fit, by the remark that they earn. */
  refusals: Record<string, string[]>;
  /** What a bare π is read as, if it is read. */
  pi: number | null;
  /** Whether the polar form is read. */
  polar: boolean;
  /** What stands before and after the number in a remark. */
  echo: [string, string];
  /** Whole guesses that have been judged already. */
  texts: Record<string, Judgement>;
  /** The remark on words without a number. */
  words: string;
  /** The remark on an imaginary part, if the answer is real. */
  imaginary: string | null;
  /** For Python's questions.judge. */
  rules: object;
}

/** A typed number. It is `exact` if Python reads the very same floating-point numbers. */
interface Reading {
  re: number;
  im: number;
  ending: string;
  exact: boolean;
}
