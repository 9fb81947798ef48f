// A routing service on the loopback interface. Start it with `node examples/server.js [PORT]`, then:
//   curl --data-binary @examples/backbone.json http://127.0.0.1:8080/map
import { createServer } from 'node:http';
import { configurePool, CrosslayerError, map, parseNetworkAsync, poolInfo, provision, verify } from 'crosslayer';

const OPERATIONS = new Map(Object.entries({ '/map': map, '/verify': verify, '/provision': provision }));
const STATUS = {
  INVALID_INPUT: 400,
  INVALID_OPTION: 400,
  LIMIT: 413,
  PRECONDITION: 422,
  QUEUE_FULL: 503,
  TIME_LIMIT: 504,
};
const MOST_BYTES = 8 * 2 ** 20;

configurePool({ maxQueue: 100 });

async function readBody(request) {
  const chunks = [];
  let size = 0;
  for await (const chunk of request) if ((size += chunk.length) <= MOST_BYTES) chunks.push(chunk);
  if (size > MOST_BYTES) throw new CrosslayerError('LIMIT', `The body may have at most ${MOST_BYTES} bytes.`);
  return Buffer.concat(chunks);
}

async function answer(request, signal) {
  const [path, query] = request.url.split('?');
  if (request.method === 'GET' && path === '/health') return [200, poolInfo()];
  const operation = request.method === 'POST' && OPERATIONS.get(path);
  if (!operation) return [404, { message: 'POST a network to /map, /verify or /provision.' }];

  const document = await parseNetworkAsync(await readBody(request), { fileName: 'body', signal });
  // The client chooses only this option. Others, such as exportModel, would let it write files.
  const failures = Number(new URLSearchParams(query).get('failures') ?? 1);
  return [200, await operation(document, { failures, timeLimit: 10, threads: 1, signal })];
}

function explain(error) {
  const status = error instanceof CrosslayerError && STATUS[error.code];
  if (status) return [status, { code: error.code, message: error.message, path: error.path }];
  // A client that hangs up, during its upload or later, is no fault of the service.
  if (!['ABORTED', 'ECONNRESET'].includes(error.code)) console.error(error);
  return [500, { message: 'The request failed.' }];
}

const server = createServer(async (request, response) => {
  // A client that hangs up frees its worker.
  const hangUp = new AbortController();
  response.on('close', () => hangUp.abort());
  const [status, body] = await answer(request, hangUp.signal).catch(explain);
  response.writeHead(status, { 'content-type': 'application/json' });
  response.end(JSON.stringify(body, (_, value) => (typeof value === 'bigint' ? String(value) : value)));
});

server.listen(Number(process.argv[2] ?? 8080), '127.0.0.1', () => {
  console.log(`Listening on http://127.0.0.1:${server.address().port}`);
});
