export function wakeQuestions() {}
