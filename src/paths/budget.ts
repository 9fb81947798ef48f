import type { Run } from '../base/run.js';

const SEARCHES_PER_POLL = 32;

/** Counts shortest-path searches, so that where a search stops does not depend on the machine. */
export class Budget {
  private sincePoll = 0;
  private stopped = false;

  constructor(
    public left: number,
    private readonly run?: Run,
  ) {}

  /** Charges for some searches, and says whether there was anything left to pay with. */
  spend(searches = 1): boolean {
    if (this.left <= 0 || this.interrupted(searches)) return false;
    this.left -= searches;
    return true;
  }

  /** For searches that are free of charge, but must still heed the clock. */
  interrupted(searches = 1): boolean {
    this.sincePoll += searches;
    if (this.sincePoll >= SEARCHES_PER_POLL) {
      this.sincePoll = 0;
      this.stopped = this.run?.shouldStop() ?? false;
    }
    return this.stopped;
  }
}
