import type { Scenario } from '../../network/risks.js';
import type { Audit } from '../audit.js';
import { avoidable, type Loss } from './loss.js';
import { Leaders, mostAvoidableFirst, ScenarioLosses, worstFirst } from './scenario-losses.js';

/** The loss in a sample of scenarios, which may hold one many times. */
export class DrawnLoss {
  private readonly losses: ScenarioLosses;
  private readonly leaders: Leaders;
  private readonly sum = { total: 0, plant: 0 };
  private avoidable = 0;

  constructor(
    private readonly audit: Audit,
    examples: number,
  ) {
    this.losses = new ScenarioLosses(audit, audit.routes, audit.classes);
    this.leaders = new Leaders(examples, audit.threat.avoidableOnly ? mostAvoidableFirst : worstFirst);
  }

  readonly add = (fatal: readonly Scenario[]): void => {
    for (const drawn of this.losses.of(fatal)) {
      this.sum.total += drawn.loss.total;
      this.sum.plant += drawn.loss.plant;
      if (avoidable(drawn.loss) > 0) this.avoidable++;
      if (avoidable(drawn.loss) > 0 || !this.audit.threat.avoidableOnly) this.leaders.offer(drawn);
    }
  };

  worst(): Scenario[] {
    return this.leaders.ranked().map(({ scenario }) => scenario);
  }

  figures(samples: number): { meanLoss: Loss; avoidable: number } {
    const [total, plant] = [this.sum.total, this.sum.plant].map((pairs) => pairs / Math.max(1, samples));
    return { meanLoss: { total, plant }, avoidable: this.avoidable };
  }
}
