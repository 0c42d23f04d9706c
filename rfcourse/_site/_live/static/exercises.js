export function wakeExercises() {}
