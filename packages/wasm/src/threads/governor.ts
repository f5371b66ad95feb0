/** Milliseconds of rounds, as are all times here. */
const TRIAL = 6;
/** A helper wakes, and data move between caches, before a trial counts. */
const SETTLING = 1.5;
const [SHORTEST_SPELL, LONGEST_SPELL] = [30, 1000];
/** A round this long gains from helpers even if they are often kept waiting. */
const LONG_ROUND = 20;
/** Helpers must save this share of the time, since they take a core from others. */
const LEAST_GAIN = 0.08;

/**
 * Decides whether rounds are shared. On a busy machine, or between cores with no common cache, sharing can be slower
 * than working alone. So it keeps to one way for a spell, times the other on the same rounds, and takes the faster.
 * Rounds are told apart by their `work`.
 */
export class Governor {
  private sharing = true;
  private spell = SHORTEST_SPELL;
  private elapsed = 0;
  private readonly usual = new Map<number, { total: number; count: number }>();
  /** What the rounds of the trial took, and what they take in the usual way. */
  private readonly trial = { taken: 0, usual: 0 };

  shares(work: number): boolean {
    const usual = this.usualTime(work);
    if (usual === undefined ? work > 1e6 * LONG_ROUND : usual > LONG_ROUND) return true;
    return this.elapsed < this.spell ? this.sharing : !this.sharing;
  }

  record(work: number, time: number): void {
    const usual = this.usualTime(work);
    const intoTrial = this.elapsed - this.spell;
    this.elapsed += Math.min(time, LONG_ROUND);
    if (intoTrial < 0) {
      const times = this.usual.get(work) ?? { total: 0, count: 0 };
      times.total += time;
      times.count++;
      this.usual.set(work, times);
    } else if (intoTrial >= SETTLING) {
      if (usual !== undefined && usual <= LONG_ROUND) {
        this.trial.taken += time;
        this.trial.usual += usual;
      }
      if (intoTrial + time >= SETTLING + TRIAL) this.decide();
    }
  }

  private usualTime(work: number): number | undefined {
    const times = this.usual.get(work);
    return times && times.total / times.count;
  }

  private decide(): void {
    const { trial } = this;
    const [shared, alone] = this.sharing ? [trial.usual, trial.taken] : [trial.taken, trial.usual];
    const sharing = shared <= (1 - LEAST_GAIN) * alone;
    this.spell = sharing === this.sharing ? Math.min(2 * this.spell, LONGEST_SPELL) : SHORTEST_SPELL;
    this.sharing = sharing;
    this.elapsed = trial.taken = trial.usual = 0;
    this.usual.clear();
  }
}
