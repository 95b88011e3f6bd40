/** A waiting search must still notice its time-out. */
const LONGEST_MS = 100;

/** Lets a thread's messages and signals in between two stretches of work. */
export class Doze {
  wake: () => void = () => {};

  take(hasWork: boolean): Promise<void> {
    return new Promise((resume) => {
      if (hasWork) return void setImmediate(resume);
      const timer = setTimeout(resume, LONGEST_MS);
      this.wake = () => {
        clearTimeout(timer);
        resume();
      };
    });
  }
}
