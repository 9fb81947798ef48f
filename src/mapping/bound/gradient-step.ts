/** Least total length, where each link's shares add up to 1 and no row's load passes its room. */
export interface FlatProgram {
  /** Where each link's choices start, and each choice's terms. */
  readonly firstChoice: Int32Array;
  readonly firstTerm: Int32Array;
  /** For each term. */
  readonly rows: Int32Array;
  readonly weights: Float64Array;
  /** For each choice. `moved` is working memory. */
  readonly lengths: Float64Array;
  readonly shares: Float64Array;
  readonly moved: Float64Array;
  /** For each link, how far its shares move for a difference in cost. */
  readonly linkSteps: Float64Array;
  /** For each row. Its step is how far its toll moves for an excess of load, and `load` is working memory. */
  readonly rowSteps: Float64Array;
  readonly room: Float64Array;
  readonly load: Float64Array;
}

/** One step of the shares and then of the tolls, which it also adds to `totals`. */
export function iterate(program: FlatProgram, tolls: Float64Array, totals: Float64Array): void {
  const { linkSteps, rowSteps, room, load } = program;
  for (let link = 0; link < linkSteps.length; link++) moveShares(program, link, tolls);
  for (let row = 0; row < room.length; row++) {
    tolls[row] = Math.max(0, tolls[row] + rowSteps[row] * (load[row] - room[row]));
    totals[row] += tolls[row];
    load[row] = 0;
  }
}

function moveShares(program: FlatProgram, link: number, tolls: Float64Array): void {
  const { firstChoice, firstTerm, rows, weights, lengths, shares, moved, load } = program;
  const first = firstChoice[link];
  const end = firstChoice[link + 1];
  let least = Infinity;
  for (let choice = first; choice < end; choice++) {
    let cost = lengths[choice];
    for (let term = firstTerm[choice]; term < firstTerm[choice + 1]; term++) cost += weights[term] * tolls[rows[term]];
    moved[choice] = cost;
    if (cost < least) least = cost;
  }
  for (let choice = first; choice < end; choice++) {
    moved[choice] = shares[choice] - program.linkSteps[link] * (moved[choice] - least);
  }
  const level = waterLevel(moved, first, end);
  for (let choice = first; choice < end; choice++) {
    const share = Math.max(0, moved[choice] - level);
    // The tolls answer to where the shares are heading, which damps their swing.
    const ahead = 2 * share - shares[choice];
    shares[choice] = share;
    if (ahead === 0) continue;
    for (let term = firstTerm[choice]; term < firstTerm[choice + 1]; term++) load[rows[term]] += weights[term] * ahead;
  }
}

/** The level above which the values add up to 1, by Michelot's method. One of them is at least 0. */
function waterLevel(values: Float64Array, first: number, end: number): number {
  for (let level = -1; ;) {
    let total = 0;
    let count = 0;
    for (let at = first; at < end; at++) {
      if (values[at] <= level) continue;
      total += values[at];
      count++;
    }
    const next = (total - 1) / count;
    if (!(next > level)) return level;
    level = next;
  }
}
