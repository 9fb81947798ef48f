// A TypeDoc plugin that groups the API reference by task, going by the folder that each export comes from.
import { Comment, CommentTag, Converter, ReflectionKind } from 'typedoc';

/**
 * In the order of the reference. The last group whose pattern fits the file wins.
 * @type {[string, RegExp][]}
 */
const GROUPS = [
  ['Reading and writing networks', /src\/(formats|network)\//],
  ['Routing', /src\/(mapping|milp)\/|network\/(risks|limits|backups)/],
  ['Auditing routes', /src\/analysis\//],
  ['Upgrading the plant', /src\/upgrade\//],
  ['Traffic', /src\/traffic\/|formats\/traffic/],
  ['Capacity and wavelengths', /src\/(capacity|wavelengths)\/|analysis\/plan/],
  ['The report', /src\/report\//],
  ['Errors, options and the pool', /src\/(base|kernel|runtime)\//],
  ['Paths, cuts and test networks', /src\/(paths|generators)\//],
  ["The dissertation's methods", /src\/(mapping\/smart|study|trees)\//],
];

/** @param {import('typedoc').Application} app */
export function load(app) {
  app.on('bootstrapEnd', () => app.options.setValue('groupOrder', [...GROUPS.map(([title]) => title), '*']));
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    const main = project.getChildrenByKind(ReflectionKind.Module).find(({ name }) => name === 'crosslayer');
    for (const item of main?.children ?? []) {
      // A promise form stands with its blocking form.
      const blocking =
        main?.getChildByName([`${item.name}Sync`]) ?? main?.getChildByName([item.name.replace(/Async$/, '')]);
      const file = project.getSymbolIdFromReflection(blocking ?? item)?.packagePath ?? '';
      const title = GROUPS.findLast(([, pattern]) => pattern.test(file))?.[0];
      if (!title) app.logger.warn(`${item.name}, from ${file}, fits no group in scripts/api-groups.js.`);
      else
        (item.signatures?.[0].comment ?? (item.comment ??= new Comment())).blockTags.push(
          new CommentTag('@group', [{ kind: 'text', text: title }]),
        );
    }
  });
}
