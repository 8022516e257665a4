import { explain } from '../api/failures';

/** Data from the server, with the states that `<load-state>` shows. Of two loads under way, the later one counts. */
export class Loadable<Value> {
  value: Value | null = null;
  error = '';
  private turn = 0;

  constructor(private readonly fetchValue: () => Promise<Value>) {}

  async load(): Promise<void> {
    const turn = ++this.turn;
    this.error = '';
    try {
      const value = await this.fetchValue();
      if (turn === this.turn) this.value = value;
    } catch (error) {
      if (turn === this.turn) this.error = explain(error);
    }
  }

  clear(): void {
    this.turn += 1;
    this.value = null;
    this.error = '';
  }
}
