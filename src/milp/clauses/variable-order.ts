/** Each conflict counts this much more than the one before. */
const GROWTH = 1 / 0.92;
const RESCALE_ABOVE = 1e100;

/** The variables by how often recent conflicts involved them (VSIDS), in a binary heap. */
export class VariableOrder {
  private readonly activity: number[] = [];
  /** Each variable's place in the heap, or -1. */
  private readonly place: number[] = [];
  private readonly heap: number[] = [];
  private increment = 1;

  addVariable(): void {
    this.activity.push(0);
    this.insert(this.place.push(-1) - 1);
  }

  insert(variable: number): void {
    if (this.place[variable] < 0) this.siftUp(this.heap.push(variable) - 1, variable);
  }

  /** Removes the most active variable. -1 if there is none. */
  pop(): number {
    const { heap, activity, place } = this;
    const last = heap.pop();
    if (last === undefined) return -1;
    const top = heap.length > 0 ? heap[0] : last;
    place[top] = -1;
    if (top === last) return top;
    let hole = 0;
    for (let child = 1; child < heap.length; child = 2 * hole + 1) {
      if (child + 1 < heap.length && activity[heap[child + 1]] > activity[heap[child]]) child++;
      if (activity[heap[child]] <= activity[last]) break;
      place[(heap[hole] = heap[child])] = hole;
      hole = child;
    }
    place[(heap[hole] = last)] = hole;
    return top;
  }

  bump(variable: number): void {
    this.activity[variable] += this.increment;
    if (this.place[variable] >= 0) this.siftUp(this.place[variable], variable);
  }

  decay(): void {
    this.increment *= GROWTH;
    if (this.increment < RESCALE_ABOVE) return;
    for (let variable = 0; variable < this.activity.length; variable++) this.activity[variable] /= RESCALE_ABOVE;
    this.increment /= RESCALE_ABOVE;
  }

  private siftUp(start: number, variable: number): void {
    const { heap, activity, place } = this;
    let hole = start;
    while (hole > 0 && activity[heap[(hole - 1) >> 1]] < activity[variable]) {
      place[(heap[hole] = heap[(hole - 1) >> 1])] = hole;
      hole = (hole - 1) >> 1;
    }
    place[(heap[hole] = variable)] = hole;
  }
}
