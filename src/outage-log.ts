/** Logs when something that requests depend on fails and when it is back, not once a request. */
export class OutageLog {
  #isDown = false;

  constructor(
    private readonly subject: string,
    private readonly log: (line: string) => void,
  ) {}

  down(problem: string): void {
    if (!this.#isDown) this.log(`${this.subject} ${problem}`);
    this.#isDown = true;
  }

  up(): void {
    if (this.#isDown) this.log(`${this.subject} answers again.`);
    this.#isDown = false;
  }
}
