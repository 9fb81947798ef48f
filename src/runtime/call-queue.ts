import { STOP } from '../base/run.js';
import type { Call } from './call.js';
import { isLight } from './payloads.js';

/** A place in a ring, alone until it is inserted. */
class Place {
  previous: Place = this;
  next: Place = this;

  constructor(readonly call?: Call) {}
}

/**
 * The calls that wait for a worker, in order. One that is abandoned leaves at once. It is a linked list, because the
 * outgrown tables of a busy Set keep all that passed through it alive until the next full collection.
 */
export class CallQueue {
  size = 0;
  /** Follows the last call, and comes before the first. */
  private readonly end = new Place();

  add(call: Call): void {
    this.insert(call, this.end);
  }

  /** Puts calls before all others. */
  putBack(calls: readonly Call[]): void {
    const first = this.end.next;
    for (const call of calls) if (call.stop !== STOP.abandon) this.insert(call, first);
  }

  /** The first call, and if its payload is light up to `most` such calls. */
  take(most: number): Call[] {
    const calls: Call[] = [];
    for (let place = this.end.next; place.call; place = this.end.next) {
      if (calls.length > 0 && !(calls.length < most && isLight(calls[0].input) && isLight(place.call.input))) break;
      calls.push(place.call);
      this.remove(place);
    }
    return calls;
  }

  private insert(call: Call, next: Place): void {
    const place = new Place(call);
    [place.previous, place.next] = [next.previous, next];
    place.previous.next = next.previous = place;
    this.size++;
    call.onStop = () => call.stop === STOP.abandon && this.remove(place);
  }

  private remove(place: Place): void {
    place.previous.next = place.next;
    place.next.previous = place.previous;
    place.previous = place.next = place;
    this.size--;
    if (place.call) place.call.onStop = undefined;
  }
}
