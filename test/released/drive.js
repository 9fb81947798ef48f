// Runs the built command once for each line of arguments, in this one process, as starting Node for each is slow.
import { pathToFileURL } from 'node:url';

const [cli, ...lines] = process.argv.slice(2);
const write = process.stdout.write.bind(process.stdout);
const runs = [];
for (const line of lines) {
  let stdout = '';
  process.stdout.write = (text) => Boolean((stdout += text));
  process.argv = [process.execPath, cli, ...line.split(' ')];
  await import(`${pathToFileURL(cli).href}?run=${runs.length}`);
  runs.push({ status: process.exitCode ?? 0, stdout });
  process.exitCode = undefined;
}
write(JSON.stringify(runs));
