/** The most that one design may hold. */
export const limits = {
  sources: 1000,
  conditions: 1000,
  stimuli: 5000,
  /** Of one panel, where `pairs` or `rounds` make more cells than there are stimuli. */
  cells: 5000,
  /** Of one source, in an adaptive test. */
  adaptiveConditions: 100,
  sessions: 500,
  trainingCells: 50,
  stabilisation: 20,
  repeats: 1000,
  catch: 1000,
  words: 500,
  questions: 20,
  /** Of one question. */
  options: 12,
  /** These three are in characters. */
  consentLength: 10_000,
  wordLength: 600,
  captionLength: 24,
};
