import { emptyLists, range, sum } from '../base/lists.js';
import type { Run } from '../base/run.js';
import type { Effort } from '../milp/effort.js';
import { fitsSolver, Model, termsOf, type Term, type Variable } from '../milp/model.js';
import { withSolver } from '../milp/solver.js';
import { Coloring, type Placement } from './coloring.js';
import type { Conflicts } from './conflicts.js';

const CLIQUE_EFFORT = 5e6;

/**
 * Decides whether the paths fit on the palette of `like`: a coloring if they do, false if they do not, and undefined if
 * the effort runs out. Only the core is modelled, with a variable for each section and color.
 */
export function decide(like: Coloring, conflicts: Conflicts, effort: Effort, run: Run): Coloring | false | undefined {
  const { paths, wavelengths } = like;
  const coloring = new Coloring(paths, wavelengths, like.palette);
  const { core, rest } = conflicts.coreFor(like.palette);
  const fibers = [...new Set(core.flatMap((path) => paths[path].route))];
  const colors = range(like.palette.length).filter((color) =>
    fibers.some((fiber) => like.palette[color] <= wavelengths[fiber]),
  );
  const clique = conflicts.clique(core, effort.atMost(CLIQUE_EFFORT));
  if (clique.length > colors.length) return false;
  const open = core.filter((path) => !paths[path].given);
  const sections = open.flatMap((path) => paths[path].sections);
  const variables = colors.length * sections.length;
  const nonzeros = colors.length * sum(sections.map(({ from, to }) => to - from + 2));
  if (!effort.affords(variables) || !fitsSolver({ variables, rows: variables, nonzeros })) return undefined;

  // Where all colors are alike, the clique may as well take the first ones in order.
  const alike = fibers.every((fiber) => colors.every((color) => coloring.isFree(fiber, color)));
  const model = new Model();
  const users = new Map(fibers.map((fiber) => [fiber, emptyLists<Variable>(like.palette.length)]));
  const choices = open.map((path) => {
    const { route } = paths[path];
    const flow = emptyLists<Term>(route.length + 1);
    const own = paths[path].sections.flatMap(({ from, to }) => {
      const crossed = route.slice(from, to);
      const due = alike
        ? colors.filter((_, at) => clique[at]?.path === path && from <= clique[at].from && clique[at].from < to)
        : [];
      const allowed = colors.filter(
        (color) => due.every((one) => one === color) && crossed.every((f) => coloring.isFree(f, color)),
      );
      return allowed.map((color) => {
        const variable = model.binary('takes');
        for (const fiber of crossed) users.get(fiber)?.[color].push(variable);
        flow[from].push([variable, 1]);
        flow[to].push([variable, -1]);
        return { from, to, color, variable };
      });
    });
    flow
      .slice(0, -1)
      .forEach((terms, hop) => (hop === 0 || terms.length > 0) && model.equal('chain', terms, Number(hop === 0)));
    return own;
  });
  for (const some of [...users.values()].flat()) if (some.length > 1) model.atMost('once', termsOf(some), 1);
  const { status, values } = withSolver(model, run, (solver) => effort.solve(solver, { phase: 'prove' }));
  if (!values) return status === 'infeasible' ? false : undefined;
  open.forEach((path, at) =>
    coloring.place(path, choices[at].filter(({ variable }) => values[variable] > 0.5) satisfies Placement),
  );
  return rest.every((path) => coloring.fit(path)) ? coloring : undefined;
}
