// Results narrow on their status. This is compiled, and never run.
import * as c from 'crosslayer';

declare const network: c.NetworkInput;

const conflicts: c.Conflict[] = [];

{
  const { result } = c.mapSync(network);
  if (result.status === 'infeasible') conflicts.push(result.conflict);
}
{
  const { result } = await c.map(network);
  if (result.status === 'infeasible') conflicts.push(result.conflict);
}
{
  const { result } = c.provisionSync(network);
  if (result.status === 'infeasible') conflicts.push(result.conflict);
}
{
  const { result } = await c.provision(network);
  if (result.status === 'infeasible') conflicts.push(result.conflict);
}
{
  const { result } = c.protectionTreesSync(network);
  if (result.status === 'infeasible') conflicts.push(result.conflict);
}
{
  const { result } = await c.protectionTrees(network);
  if (result.status === 'infeasible') conflicts.push(result.conflict);
}

const routed = c.mapSync(network);
if (routed.result.status === 'infeasible') conflicts.push(routed.result.conflict);
const { status, conflict } = routed.result;
if (status === 'infeasible') conflicts.push(conflict);

// @ts-expect-error: there may be no conflict.
conflicts.push(routed.result.conflict);
// @ts-expect-error: `unknown` has none.
if (routed.result.status !== 'survivable') conflicts.push(routed.result.conflict);
// @ts-expect-error: it is not `any`.
if (routed.result.status === 'infeasible') void routed.result.conflict.noSuchKey;

export function why(result: c.Narrowed<c.MapResult>): string {
  switch (result.status) {
    case 'survivable':
    case 'unknown':
      return result.algorithm;
    case 'infeasible':
      return result.conflict.message;
  }
}
why(routed.result);
